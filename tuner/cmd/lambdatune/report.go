package main

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/report"
	"github.com/lambdatune/lambdatune/tuner/internal/outfile"
)

var reportCommand = command{
	name: "report", summary: "write a web page with tables and plots",
	about: `Writes one self-contained page: a map of the gain, the tuned values, the stored test results,
each study's trials, and the commands that repeat them. It takes every kind of study, finished or not.`,
	example: "lambdatune report -o report.html --plots figures --tables tables",
	define: func(flags *pflag.FlagSet) action {
		var r reportFlags
		r.chosen.defineStored(flags)
		flags.Func("label",
			"show the studies with this `name` (default: those with none); repeat it to set several side by side",
			func(text string) error {
				r.labels = append(r.labels, text)
				return nil
			})
		r.db.define(flags)
		r.out.definePath(flags)
		flags.StringVar(&r.plots, "plots", "",
			"also write each map as SVG, and each plot as SVG and PDF, into this `folder`")
		flags.StringVar(&r.tables, "tables", "",
			"write each table for a paper, as LaTeX and CSV, into this `folder`, and the page only if -o is given")
		return r.run
	},
}

type reportFlags struct {
	chosen cellFlags
	labels []string
	db     database
	out    output
	plots  string
	tables string
}

func (r *reportFlags) run(ctx context.Context, c console) error {
	cells, err := r.chosen.cells()
	if err = cmp.Or(err, r.out.prepare(r.db.path)); err != nil {
		return err
	}
	var all []studies.Study
	var scores []studies.Score
	err = withDB(ctx, r.db.path, studies.ReadOnly, func(db *studies.DB) (err error) {
		if all, err = db.Studies(ctx); err == nil {
			scores, err = db.Scores(ctx)
		}
		return cmp.Or(err, db.ReadSweeps(ctx, all))
	})
	if err != nil {
		return err
	}
	if r.labels == nil {
		r.labels = []string{""}
	}
	if all, scores, err = cells.WithScores(all, scores, r.labels, r.db.path); err != nil {
		return err
	}
	if r.plots != "" {
		figures := append(report.Figures(all), report.ScoreFigures(all, scores)...)
		if err := outfile.Plots(r.plots, report.Overviews(all, scores), figures); err != nil {
			return err
		}
	}
	if r.tables != "" {
		if err := r.writeTables(c, all, scores, cells.Weights); err != nil || r.out.path == "" {
			return err
		}
	}
	return r.out.write(c, func(w io.Writer) error { return report.WriteAll(w, all, scores) })
}

func (r *reportFlags) writeTables(c console, all []studies.Study, scores []studies.Score, ws []solver.Decimal) error {
	tables, err := report.Tables(all, scores, ws...)
	if err != nil {
		return err
	}
	if len(tables) == 0 {
		return errors.New("--tables: the selected studies have no result and no test yet; " +
			"run `lambdatune tune`, and then `lambdatune test`")
	}
	if err := outfile.Tables(r.tables, tables); err != nil {
		return err
	}
	c.notef("note: tables written to %s, each as .tex and .csv: %d", r.tables, len(tables))
	return nil
}
