package main

import (
	"cmp"
	"context"
	"io"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
)

var trialsCommand = command{
	name: "trials", summary: "list the trials of the stored studies",
	about: `Lists each study's trials, with the values that they tried. A complete trial ran on the whole tuning
set, and its "value" is its mean. A pruned trial was dropped early, so its value is an estimate. "instances" and
"expansions" are what a trial spent. Under --protocol quick, searches are capped, so compare values only within
a stage. --format optuna writes a journal for Optuna's plots and dashboard.`,
	example: "lambdatune trials --domain hanoi -w 2",
	define: func(flags *pflag.FlagSet) action {
		var (
			chosen cellFlags
			db     database
			out    output
		)
		chosen.defineStored(flags)
		chosen.defineStudies(flags)
		db.define(flags)
		out.defineShown(flags, optunaJournal)
		return func(ctx context.Context, c console) error {
			cells, err := chosen.cells()
			if err = cmp.Or(err, out.prepare(db.path)); err != nil {
				return err
			}
			found, err := cells.Studies(ctx, db.path)
			if err != nil {
				return err
			}
			if out.format == optunaJournal {
				return out.write(c, func(w io.Writer) error { return studies.WriteOptunaJournal(w, found) })
			}
			return out.showRecords(c, terminal.Width.Trials, studies.TrialRecords(found))
		}
	},
}
