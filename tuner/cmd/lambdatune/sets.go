package main

import (
	"cmp"
	"errors"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/domains/graph"
	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

// setFlags is the flags that choose and load instances.
type setFlags struct {
	spec instances.Spec
	tuner.Sets
}

func (s *setFlags) define(flags *pflag.FlagSet, chosen *cellFlags, fallback string) {
	chosen.files = &s.Sets
	flags.Var(one(&s.spec, "set", parseWord[instances.Spec]), "instances",
		"a file or folder of instances, or a built-in set: tuning[:N], test, random:N[:SEED] (default: "+fallback+")")
	defineReading(flags, &s.Reading)
	defineData(flags, &s.Data)
}

// tell sends the notes on the sets to the console.
func (s *setFlags) tell(c console) *tuner.Sets {
	s.Say = c.note
	return &s.Sets
}

func defineData(flags *pflag.FlagSet, data *benchmarks.Folder) {
	flags.Var(one(data, "folder", parseWord[benchmarks.Folder]), "data",
		"where the benchmark files are kept (default: $LAMBDATUNE_DATA, else your cache folder)")
}

// defineReading adds the flags that decide how files are read.
func defineReading(flags *pflag.FlagSet, r *tuner.Reading) {
	flags.Var(choice(&r.Diagonal, grid.OneAndAHalf, grid.Sqrt2), "diagonal",
		"the cost of a diagonal step (default: 1.5, as in the paper)")
	defineMoves(flags, r, "a cell's neighbours: 8 go with the heuristic octile, 4 with manhattan (default: 8)")
	flags.Var(one(&r.Maps, "folder", filepath.Abs), "maps",
		"where to look for a scenario's maps first; for grid with random:N, the maps to draw from")
	flags.Var(choice(&r.Layout.Goal, instances.BlankFirst, instances.BlankLast), "goal",
		"where the blank lies in a tile puzzle's goal, if the file does not say")
	flags.Var(choice(&r.Layout.Listing, instances.TileInCell, instances.CellOfTile), "listing",
		"whether a tile puzzle lists the tile in each cell, or the cell of each tile")
	flags.Var(choice(&r.Layout.FirstPeg, instances.Peg0, instances.Peg1), "first-peg",
		"the number of the first peg, in a file that gives a peg per disk")
	defineGraph(flags, r, "the file of --domain graph: DIMACS .gr, .cedge or a list of edges, also gzipped")
	flags.Var(one(&r.Graph.Coordinates, "file", absolute), "coordinates",
		"the positions of the graph's nodes, for the heuristics euclid and geo: DIMACS .co, .cnode or a list")
}

func defineMoves(flags *pflag.FlagSet, r *tuner.Reading, help string) {
	flags.Var(choice(&r.Moves, grid.FourMoves, grid.EightMoves), "moves", help)
}

func defineGraph(flags *pflag.FlagSet, r *tuner.Reading, help string) {
	flags.Var(one(&r.Graph.Edges, "file", absolute), "graph", help)
	flags.Var(one(&r.Graph.Direction, "bool", parseDirection), "directed",
		"read each line as a one-way arc, or with =false as two-way (default: as the file says, else two-way)")
	flags.Lookup("directed").NoOptDefVal = string(describe.Directed)
	addColumns := func(text string) (describe.Columns, error) {
		more, err := parseWord[describe.Columns](text)
		return r.Graph.Columns.With(more), cmp.Or(err, graph.CheckColumns(more))
	}
	flags.Var(one(&r.Graph.Columns, "list", addColumns), "columns",
		"the columns of a graph's files, by name or number, like source=A,target=B,cost=C; may be repeated")
}

func parseDirection(text string) (describe.Direction, error) {
	directed, err := strconv.ParseBool(text)
	if err != nil {
		return "", errors.New("choose true or false")
	}
	return describe.Direction(strconv.FormatBool(directed)), nil
}

// absolute keeps an empty value from standing for the working folder.
func absolute(path string) (string, error) {
	if _, err := parseWord[string](path); err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

// splitFlags is the flags that divide one set into a tuning and a test part.
type splitFlags struct {
	share float64
	seed  int64
}

func (s *splitFlags) define(flags *pflag.FlagSet, seedUsage string) {
	flags.Var(one(&s.share, "share", parseShare), "split",
		"divide --instances at random: this share, like 0.5, to tune on and the rest to test on")
	s.seed = 1
	flags.Var(one(&s.seed, "int", within[int64](0, math.MaxInt64)), "seed", seedUsage)
}

func parseShare(text string) (float64, error) {
	number, isPercent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(number, 64)
	if isPercent {
		share /= 100
	}
	if err != nil || !(share > 0 && share < 1) {
		return 0, errors.New("give a share between 0 and 1, like 0.5")
	}
	return share, nil
}

func (s splitFlags) parts(whole instances.Spec) (tuning, test instances.Spec, err error) {
	if whole == "" {
		return "", "", usage.Errorf("--split needs --instances, the set to divide")
	}
	tuning, test = whole.Split(s.share, uint64(s.seed))
	return tuning, test, nil
}
