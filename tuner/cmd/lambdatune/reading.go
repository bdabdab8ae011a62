package main

import (
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/instances"
)

// reading is the flags that decide how files are read. A study stores them.
type reading struct {
	diagonal grid.Diagonal
	maps     string
	layout   instances.Layout
}

func (r *reading) define(flags *pflag.FlagSet) {
	flags.Var(choice(&r.diagonal, grid.OneAndAHalf, grid.Sqrt2), "diagonal", "cost of a diagonal grid step (default 1.5, as in the paper)")
	flags.Var(one(&r.maps, "folder", filepath.Abs), "maps", "where to look for a scenario's maps first")
	flags.Var(choice(&r.layout.Goal, instances.BlankFirst, instances.BlankLast), "goal", "the goal of a file's tile puzzles, where it states none")
	flags.Var(choice(&r.layout.Listing, instances.TileInCell, instances.CellOfTile), "listing", "what the numbers of a file's tile puzzles are")
	flags.Var(choice(&r.layout.FirstPeg, instances.Peg0, instances.Peg1), "first-peg", "the number of the first peg, in a file that gives a peg per disk")
}

// words returns the flags that give r.
func (r reading) words() []string {
	var defined reading
	flags := newFlagSet()
	defined.define(flags)
	defined = r
	var words []string
	flags.VisitAll(func(flag *pflag.Flag) {
		if text := flag.Value.String(); text != flag.DefValue {
			words = append(words, "--"+flag.Name+"="+text)
		}
	})
	return words
}

// over returns the reading that stored flags give, with r's own on top.
func (r reading) over(stored []string) (reading, error) {
	var merged reading
	flags := newFlagSet()
	merged.define(flags)
	err := flags.Parse(append(stored[:len(stored):len(stored)], r.words()...))
	return merged, err
}
