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
	about: `Lists trials. A complete trial ran on the whole tuning set, and its value is its mean
expansions; a pruned trial's value is an estimate. "instances" and "expansions" are what it spent.
Under the protocol quick, a value is a mean of capped searches, and compares within its stage.
The format optuna is a journal file for Optuna's plots and dashboard.`,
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
