package main

import (
	"cmp"
	"context"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

var exportCommand = command{
	name: "export", summary: "write the tuned values as a table",
	about: `Writes the tuned values. Text and LaTeX are laid out like the paper's Appendix F. CSV and JSON
have a row per cell, say where each value came from, and can be read back with --table. The format cpp is a
C++ header.`,
	example: "lambdatune export --table published --domain hanoi --format csv",
	define: func(flags *pflag.FlagSet) action {
		var (
			chosen cellFlags
			from   sourceFlags
			out    output
		)
		chosen.defineStored(flags)
		chosen.defineStudies(flags)
		from.defineTable(flags)
		from.define(flags)
		out.defineShown(flags, cppHeader)
		return func(ctx context.Context, c console) error {
			cells, err := chosen.cells()
			if err = cmp.Or(err, out.prepare(from.path)); err != nil {
				return err
			}
			entries, err := from.source(c).Select(ctx, cells)
			if err != nil {
				return err
			}
			for _, name := range cells.Absent(entries) {
				c.notef("warning: there is no λ* for %s", name)
			}
			if out.format == sheet.LaTeX || out.format == cppHeader { // they have no place for it
				sayKnown(c, entries)
			}
			if out.format == sheet.LaTeX {
				from.source(c).SayBasis(entries...)
			}
			return out.writeTable(c, entries)
		}
	},
}

func sayKnown(c console, entries table.Table) {
	for _, e := range entries {
		if e.Origin != nil && e.Origin.Confirmed.Known != "" {
			c.notef("note: %s: %s", e.Cell, e.Origin.Confirmed.Known)
		}
	}
}
