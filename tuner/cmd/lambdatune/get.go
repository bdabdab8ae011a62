package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

var getCommand = command{
	name: "get", summary: "print the tuned values of one cell, for scripts",
	about: `Prints one λ* and nothing else. With --per-direction it prints the forward and the backward λ
on one line, and with --algorithm xbae all five values, as the flags that solve takes. --format json
prints one object, with every value by name. Leave out the heuristic and the size if there is only one.`,
	example: "lambdatune get --table published --domain stp --heuristic md -w 1.5",
	define: func(flags *pflag.FlagSet) action {
		g := getFlags{format: sheet.Text}
		g.chosen.defineStored(flags)
		takesOne(flags, "domain", "the domain")
		takesOne(flags, "heuristic", "the heuristic (default: the only one stored for the domain)")
		takesOne(flags, "weight", "the bound W")
		g.chosen.defineStudies(flags)
		g.from.defineInterpolate(flags)
		g.from.defineTable(flags)
		g.from.define(flags)
		flags.Var(choice(&g.format, sheet.Text, sheet.JSON), "format", "the form of the output")
		return g.run
	},
}

type getFlags struct {
	chosen cellFlags
	from   sourceFlags
	format sheet.Format
}

func (g *getFlags) run(ctx context.Context, c console) error {
	cells, err := g.chosen.cells()
	if err != nil {
		return err
	}
	if len(cells.Weights) != 1 || len(cells.Domains) != 1 || len(cells.Heuristics) > 1 {
		return usage.Errorf("get prints one value; give one --domain, one -w and at most one --heuristic")
	}
	entry, interpolated, err := g.from.source(c).One(ctx, cells)
	if err != nil {
		return err
	}
	if g.format == sheet.JSON {
		return writeObject(c.out, entry, interpolated)
	}
	k, values := entry.Kind(), entry.Values()
	line := k.Words(values)
	if k.Wide() || values.Own != (kind.Own{}) {
		line = k.Arguments(values)
	}
	_, err = fmt.Fprintln(c.out, strings.Join(line, " "))
	return err
}

// writeObject writes an entry's cell and values as one JSON object, under the names that export gives them.
func writeObject(w io.Writer, e table.Entry, interpolated bool) error {
	state := sheet.Record{"interpolated": sheet.Bool(interpolated)}
	if e.Origin != nil {
		state["incomplete"] = sheet.String(e.Origin.Incomplete)
	}
	k, values := e.Kind().Plain(), e.Values()
	object := sheet.Sheet{Columns: append([]string{
		"domain", "size", "heuristic", "w", "algorithm", "per_direction", "label", "lambda", "lambda_backward",
	}, kind.FurtherColumns(k)...)}
	for name := range values.Own.All() {
		if !slices.Contains(object.Columns, name) {
			object.Columns = append(object.Columns, name)
		}
	}
	object.Columns = append(object.Columns, "interpolated", "incomplete")
	object.AddRecord(e.Cell.Record(), k.Record(values), state)
	var array strings.Builder
	if err := sheet.Write(&array, sheet.JSON, object); err != nil {
		return err
	}
	_, err := fmt.Fprintln(w, strings.Trim(array.String(), "[] \n"))
	return err
}
