package main

import (
	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/selection"
	"github.com/lambdatune/lambdatune/tuner/internal/sets"
	"github.com/lambdatune/lambdatune/tuner/internal/words"
)

// cellFlags is the flags that choose cells.
type cellFlags struct {
	table.Filter
	size string
	// files has the reading flags, of which --graph and --moves select too.
	files *tuner.Sets
}

func (s *cellFlags) defineDomain(flags *pflag.FlagSet) {
	flags.Var(many(&s.Domains, parseWord[string]),
		"domain", words.Join(domains.All(), ", ")+", or all (the paper's six)")
	flags.StringVar(&s.size, "size", "",
		"the board, like 3x6, or the number of pancakes or disks (default: the file's, else the paper's)")
}

func (s *cellFlags) define(flags *pflag.FlagSet) {
	s.defineDomain(flags)
	flags.Var(many(&s.Heuristics, parseWord[string]), "heuristic",
		"md or md-4 (tiles); gap or gap-K (pancake); pdb-A+B (hanoi); octile or manhattan (grids); euclid, geo, "+
			"landmarks-K or zero (graph) (default: all, or one that suits the graph)")
	flags.VarP(many(&s.Weights, parseWeight), "weight", "w",
		"the bounds W, like 1.5,2: a path costs at most W times the optimum (default: all)")
}

// defineStored is define for a command that reads no instances.
func (s *cellFlags) defineStored(flags *pflag.FlagSet) {
	s.define(flags)
	flags.Lookup("size").Usage = "the board, like 3x6, or the number of pancakes or disks (default: all)"
	s.files = new(tuner.Sets)
	defineGraph(flags, &s.files.Reading, "use the studies of the graph in this file (default: all graphs)")
	defineMoves(flags, &s.files.Reading, "use the studies of grids with this many moves (default: both)")
}

// takesOne rewords the help of a list flag, for a command that needs a single value.
func takesOne(flags *pflag.FlagSet, name, help string) {
	flag := flags.Lookup(name)
	flag.Usage, flag.Value = help, single{flag.Value}
}

type single struct{ pflag.Value }

func (single) Type() string { return "value" }

// defineFamily adds the flags that choose among the studies of one row and W.
func (s *cellFlags) defineFamily(flags *pflag.FlagSet) {
	flags.BoolVar(&s.PerDirection, "per-direction", false, "use the studies with a forward and a backward λ")
	s.defineLabel(flags, "use the studies with this label (default: those with none)")
}

// defineStudies is defineFamily for a command that takes one kind of study.
func (s *cellFlags) defineStudies(flags *pflag.FlagSet) {
	s.defineAlgorithm(flags, "use the studies that tune this algorithm")
	s.defineFamily(flags)
}

func (s *cellFlags) defineAlgorithm(flags *pflag.FlagSet, help string) {
	s.Tunes = solver.WBAE
	flags.Var(choice(&s.Tunes, solver.WBAE, solver.XBAE), "algorithm", help)
}

func (s *cellFlags) defineLabel(flags *pflag.FlagSet, help string) {
	flags.Var(one(&s.Label, "name", parseLabel), "label", help)
}

func parseLabel(text string) (string, error) { return text, tuner.CheckLabel(text) }

// cells returns what the parsed flags select.
func (s *cellFlags) cells() (selection.Cells, error) {
	filter := s.filter()
	return selection.New(filter, s.files, sets.Reading(s.files.Reading), s.files.Opaque)
}

// filter also settles the moves that a heuristic implies, so it comes before any set is loaded.
func (s *cellFlags) filter() table.Filter {
	if s.files.Reading.Moves == "" && !s.files.Opaque {
		s.files.Reading.Moves = selection.ImpliedMoves(s.Filter)
	}
	if s.size != "" {
		s.Sizes = []string{s.size}
	}
	return s.Filter
}
