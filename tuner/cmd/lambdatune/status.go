package main

import (
	"cmp"
	"context"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/selection"
	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
)

var statusCommand = command{
	name: "status", summary: "list the stored studies, and how far each has come",
	about: `Lists the studies of every kind and label. A study is finished, running, or stopped: interrupted,
failed, or waiting for its turn in a run of tune.`,
	example: "lambdatune status --domain hanoi",
	define: func(flags *pflag.FlagSet) action {
		var (
			chosen    cellFlags
			db        database
			out       output
			algorithm solver.Algorithm
		)
		chosen.defineStored(flags)
		chosen.defineLabel(flags, "list only the studies with this label (default: all)")
		flags.Var(choice(&algorithm, solver.WBAE, solver.XBAE), "algorithm",
			"list only the studies that tune this algorithm (default: all)")
		db.define(flags)
		out.defineShown(flags)
		return func(ctx context.Context, c console) error {
			cells, err := chosen.cells()
			if err = cmp.Or(err, out.prepare(db.path)); err != nil {
				return err
			}
			var labels []string
			if flags.Changed("label") {
				labels = []string{chosen.Label}
			}
			return withDB(ctx, db.path, studies.ReadOnly, func(open *studies.DB) error {
				all, err := open.Studies(ctx)
				if err == nil && len(all) > 0 {
					all, err = cells.OfAnyKind(all, labels, db.path)
				}
				if err == nil && len(all) > 0 && algorithm != "" {
					all, err = selection.OfAlgorithm(all, algorithm, db.path)
				}
				if err != nil {
					return err
				}
				return out.showRecords(c, terminal.Width.Status, open.StatusRecords(all))
			})
		}
	},
}
