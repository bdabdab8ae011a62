package main

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/report"
	"github.com/lambdatune/lambdatune/studies/table"
)

var reportCommand = command{
	name: "report", summary: "write a web page with tables and plots",
	about: `Writes one self-contained page: a map of the gain, the tuned values, the stored test results,
each study's trials, and the commands that repeat them. It takes every kind of study, finished or not.`,
	example: "lambdatune report -o report.html --plots figures",
	define: func(flags *pflag.FlagSet) action {
		var r reportFlags
		r.chosen.defineStored(flags)
		flags.Func("label", "show the studies with this `name` (default: those with none); repeat it to set several side by side", func(text string) error {
			r.labels = append(r.labels, text)
			return nil
		})
		r.db.define(flags)
		r.out.definePath(flags)
		flags.StringVar(&r.plots, "plots", "", "also write each map as SVG, and each plot as SVG and PDF, into this `folder`")
		return r.run
	},
}

type reportFlags struct {
	chosen selection
	labels []string
	db     database
	out    output
	plots  string
}

func (r *reportFlags) run(ctx context.Context, c console) error {
	if err := r.out.prepare(r.db.path); err != nil {
		return err
	}
	var all []studies.Study
	var scores []studies.Score
	err := withDB(ctx, r.db.path, studies.ReadOnly, func(db *studies.DB) (err error) {
		if all, err = db.Studies(ctx); err == nil {
			scores, err = db.Scores(ctx)
		}
		return err
	})
	if err != nil {
		return err
	}
	if all, err = r.choose(all); err != nil {
		return err
	}
	scores = slices.DeleteFunc(scores, func(s studies.Score) bool {
		return len(r.chosen.weights) > 0 && !slices.Contains(r.chosen.weights, s.W)
	})
	if r.plots != "" {
		if err := writePlots(r.plots, report.Overviews(all, scores), report.Figures(all)); err != nil {
			return err
		}
	}
	return r.out.write(c, func(w io.Writer) error { return report.Write(w, all, scores) })
}

// choose takes the selected studies of every kind, label by label.
func (r *reportFlags) choose(all []studies.Study) (chosen []studies.Study, err error) {
	if r.labels == nil {
		r.labels = []string{""}
	}
	for _, r.chosen.label = range slices.Compact(slices.Sorted(slices.Values(r.labels))) {
		some, err := choose(all, func(s studies.Study) table.Cell {
			if s.Label == r.chosen.label {
				return s.As(kind.Single)
			}
			return s.Cell
		}, &r.chosen, r.db.path)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, some...)
	}
	return chosen, nil
}

func writePlots(folder string, overviews []report.Overview, figures []report.Figure) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, overview := range overviews {
		if err := replaceFile(filepath.Join(folder, overview.Name+".svg"), overview.SVG()); err != nil {
			return err
		}
	}
	for _, figure := range figures {
		for ending, render := range map[string]func() ([]byte, error){".svg": figure.SVG, ".pdf": figure.PDF} {
			content, err := render()
			if err == nil {
				err = replaceFile(filepath.Join(folder, figure.Name+ending), content)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
