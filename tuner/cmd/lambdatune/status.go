package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
)

var statusCommand = command{
	name: "status", summary: "list the stored studies, and how far each has come",
	about: `Lists the studies of every kind and label. A study is finished, running, or stopped: interrupted,
failed, or waiting for its turn in a run of tune.`,
	example: "lambdatune status --domain hanoi",
	define: func(flags *pflag.FlagSet) action {
		var (
			chosen selection
			db     database
			out    output
		)
		chosen.defineStored(flags)
		chosen.defineLabel(flags, "list only the studies with this label (default: all)")
		db.define(flags)
		out.defineShown(flags)
		return func(ctx context.Context, c console) error {
			if err := out.prepare(db.path); err != nil {
				return err
			}
			return withDB(ctx, db.path, studies.ReadOnly, func(open *studies.DB) error {
				all, err := open.Studies(ctx)
				if err != nil {
					return err
				}
				if len(all) > 0 {
					anyLabel := !flags.Changed("label")
					all, err = choose(all, func(s studies.Study) table.Cell {
						if anyLabel || s.Label == chosen.label {
							return table.Cell{Row: s.Row, W: s.W, Label: chosen.label}
						}
						return s.Cell
					}, &chosen, db.path)
				}
				if err != nil {
					return err
				}
				return out.showRecords(c, terminal.Width.Status, open.StatusRecords(all))
			})
		}
	},
}
