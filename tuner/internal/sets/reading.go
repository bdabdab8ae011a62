package sets

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/instances"
)

// Reading is tuner.Reading.
type Reading struct {
	Diagonal grid.Diagonal
	Maps     string
	Layout   instances.Layout
	Graph    describe.GraphFiles
	Lines    instances.Lines
	Moves    grid.Moves
}

// readingField is a field of a Reading, with its flag and any closed choice of values.
type readingField struct {
	flag    string
	value   *string
	choices []string
}

func field[T ~string](flag string, value *string, choices ...T) readingField {
	f := readingField{flag: flag, value: value}
	for _, choice := range choices {
		f.choices = append(f.choices, string(choice))
	}
	return f
}

func (r *Reading) fields() []readingField {
	return []readingField{
		field("diagonal", (*string)(&r.Diagonal), grid.OneAndAHalf, grid.Sqrt2),
		field("moves", (*string)(&r.Moves), grid.FourMoves, grid.EightMoves),
		field[string]("maps", &r.Maps),
		field("goal", (*string)(&r.Layout.Goal), instances.BlankFirst, instances.BlankLast),
		field("listing", (*string)(&r.Layout.Listing), instances.TileInCell, instances.CellOfTile),
		field("first-peg", (*string)(&r.Layout.FirstPeg), instances.Peg0, instances.Peg1),
		field[string]("graph", &r.Graph.Edges),
		field[string]("coordinates", &r.Graph.Coordinates),
		field("directed", (*string)(&r.Graph.Direction), describe.Directed, describe.Undirected),
		field[string]("columns", (*string)(&r.Graph.Columns)),
		field("runner-lines", (*string)(&r.Lines), instances.WholeLines, instances.IraceLines),
	}
}

// Flags returns the command-line flags that give r.
func (r Reading) Flags() []string {
	var words []string
	for _, f := range r.fields() {
		if *f.value != "" {
			words = append(words, "--"+f.flag+"="+*f.value)
		}
	}
	return words
}

// places returns the part of r that says where files are, and not how to read them.
func (r Reading) places() Reading {
	return Reading{Maps: r.Maps, Graph: describe.GraphFiles{Edges: r.Graph.Edges, Coordinates: r.Graph.Coordinates}}
}

// over returns the reading that stored flags give, with r's own on top. Its columns add to
// the stored ones, so that naming those of a file of pairs leaves the graph as it was read.
func (r Reading) over(stored []string) (merged Reading, err error) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	for _, f := range merged.fields() {
		flags.Func(f.flag, "", func(text string) error {
			if f.choices != nil {
				text = strings.ToLower(text)
				if !slices.Contains(f.choices, text) {
					return fmt.Errorf("choose one of %s", strings.Join(f.choices, ", "))
				}
			}
			*f.value = text
			return nil
		})
	}
	if err := flags.Parse(stored); err != nil {
		return merged, err
	}
	r.Graph.Columns = merged.Graph.Columns.With(r.Graph.Columns)
	err = flags.Parse(r.Flags())
	return merged, err
}
