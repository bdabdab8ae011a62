// Appendix tunes the cells of the paper's Appendix F, ships the result as the table
// "builtin", and measures what its values gain.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

type appendix struct {
	harness.Env
	// cells are the flags that select cells.
	cells string
	// failures are noted and the next command runs, so that one cell cannot cost the hours after it.
	failures []error
}

func main() {
	var a appendix
	pflag.StringVar(&a.cells, "cells", "--domain all", "the flags that select cells of Appendix F")
	harness.Main(&a.Env, map[string]harness.Experiment{
		"tune": a.tune, "ship": a.ship, "builtin": a.builtin,
		"published": a.published, "interpolation": a.interpolation,
	})
}

// db keeps the studies, and all searches on the published test sets.
func (a *appendix) db() string { return a.Path("appendix-f.db") }

// run runs a command that searches, and returns its output.
func (a *appendix) run(ctx context.Context, words string) string {
	if ctx.Err() != nil {
		return ""
	}
	a.Logf("lambdatune %s", words)
	args := append(strings.Fields(words), "--memory", "20GiB", "--db", a.db())
	printed, _, err := harness.Follow(ctx, a.Progress, a.Program, args...)
	a.failures = append(a.failures, err)
	return printed
}

// tune tunes, confirms and tests the chosen cells. Every step resumes.
func (a *appendix) tune(ctx context.Context) ([]sheet.Sheet, error) {
	chosen, err := table.Parse("the output of tune", []byte(a.run(ctx, "tune --confirm --format json "+a.cells)))
	if err != nil {
		return nil, errors.Join(append(a.failures, ctx.Err(), err)...)
	}
	for _, flags := range rowFlags(slices.DeleteFunc(slices.Clone(chosen), lacksPerDirection)) {
		a.run(ctx, "tune --confirm --per-direction "+flags)
	}
	a.run(ctx, "tune --confirm --algorithm xbae "+a.cells)
	all, err := studies.ReadAll(ctx, a.db())
	if err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(all, unconfirmed)
	sheets, err := a.test(ctx, "", within(studies.Table(all), chosen))
	_, _, errReport := harness.Run(ctx, a.Program, "report", "--db", a.db(), "-o", a.Path("appendix-f.html"))
	return append(sheets, effort(all)), errors.Join(err, errReport)
}

// builtin tests the shipped values, so the figures need no database of the runs that tuned them.
func (a *appendix) builtin(ctx context.Context) ([]sheet.Sheet, error) {
	printed, _, err := harness.Run(ctx, a.Program, strings.Fields("export --table builtin --format json "+a.cells)...)
	if err != nil {
		return nil, err
	}
	chosen, err := table.Parse("the output of export", []byte(printed))
	if err != nil {
		return nil, err
	}
	return a.test(ctx, "--table builtin", within(slices.Concat(table.Builtin(), table.BuiltinXBAE()), chosen))
}

// test runs the tuned values and their rivals, and compares them. source is the flag that
// leads the program to those values. The cheap cells go first.
func (a *appendix) test(ctx context.Context, source string, tuned table.Table) ([]sheet.Sheet, error) {
	test, single := "test --optimum none "+source, tuned.Select(table.Filter{})
	slices.SortStableFunc(single, func(a, b table.Entry) int {
		return cmp.Compare(a.Origin.MeanExpansions, b.Origin.MeanExpansions)
	})
	for _, flags := range rowFlags(single) { // a whole row keeps every core busy
		a.run(ctx, test+" --algorithm xbae,wbae --lambda tuned,published "+flags)
	}
	for _, e := range single {
		cell := cellFlags(e.Cell)
		rivals := fmt.Sprintf(" --lambda tuned,published %s %s", contenderFlags(paper.Best(e.Cell)), cell)
		a.run(ctx, test+" --algorithm xbae,wbae"+rivals)
		if _, err := tuned.Lookup(e.As(kind.PerDirection)); err == nil {
			a.run(ctx, test+" --algorithm wbae --per-direction"+rivals)
		}
		shape := forwardPWXD(e.W).Shape
		a.run(ctx, fmt.Sprintf("test --optimum none --algorithm xbae --lambda 0 --gamma %s --omega %s"+
			" --share %s --turn %s --max-expansions %.0f %s",
			shape.Gamma, shape.Omega, shape.Share, shape.Turn, pwXDLimit(e), cell))
	}
	sheets, err := a.compare(ctx, tuned)
	return sheets, errors.Join(append(a.failures, err)...)
}

func unconfirmed(s studies.Study) bool { return !s.Confirmation.Ended() }

// lacksPerDirection is false for Hanoi and pancakes at W from 1.1 to 2.
func lacksPerDirection(e table.Entry) bool {
	domain := domains.Name(e.Domain)
	return domain != domains.Hanoi && domain != domains.Pancake || e.W < solver.Round(1.1) || e.W > 2*solver.One
}

// within returns the entries, of any kind, whose cell is among the chosen.
func within(all, chosen table.Table) table.Table {
	return slices.DeleteFunc(all, func(e table.Entry) bool {
		return !slices.ContainsFunc(chosen, func(c table.Entry) bool { return c.Row == e.Row && c.W == e.W })
	})
}

func inRow(row table.Row) table.Filter {
	return table.Filter{Domains: []string{row.Domain}, Heuristics: []string{row.Heuristic}}
}

// rowFlags selects just these cells, with one set of flags per row.
func rowFlags(cells table.Table) (all []string) {
	for _, row := range cells.Rows() {
		flags := fmt.Sprintf("--domain %s --heuristic %s", row.Domain, row.Heuristic)
		for _, w := range cells.Select(inRow(row)).Weights() {
			flags += " -w " + w.String()
		}
		all = append(all, flags)
	}
	return all
}

func cellFlags(cell table.Cell) string { return rowFlags(table.Table{{Cell: cell}})[0] }

// contenderFlags has `test` run what the paper ran for the results.
func contenderFlags(results []paper.Result) string {
	var flags []string
	for _, r := range results {
		flags = append(flags, "--algorithm", string(r.Algorithm))
		if r.Policy != "" {
			flags = append(flags, "--lambda", string(r.Policy))
		}
	}
	return strings.Join(flags, " ")
}

// forwardPWXD is Chen and Sturtevant's one-directional search, as a point of XBAE*'s region.
func forwardPWXD(w solver.Decimal) solver.Params {
	shape := solver.Shape{Gamma: solver.One, Omega: 2*w - solver.One, Share: solver.One, Turn: solver.Fixed}
	return solver.Params{Algorithm: solver.XBAE, W: w, Shape: shape}
}

// pwXDLimit is where a search of pwXD stops. It rests on the paper and the tuning set alone.
// One direction is hopeless where the paper's WA* is printed as 2M or more, or did not finish.
func pwXDLimit(lambdaStar table.Entry) float64 {
	const hopeless, timesTuningMean, otherwise = 1.5e6, 3, 50e6
	for _, r := range paper.In(lambdaStar.Cell) {
		if r.Algorithm == solver.WA && r.Mean() < hopeless {
			return otherwise
		}
	}
	return timesTuningMean * lambdaStar.Origin.MeanExpansions
}

// effort sums what the studies spent. A pass is one run of their tuning sets at their best trials' values.
func effort(confirmed []studies.Study) sheet.Sheet {
	s := sheet.Sheet{
		Title: "Billions of expansions spent", Columns: []string{"study", "cells", "trials", "--confirm", "a pass"},
	}
	for _, k := range []kind.Kind{kind.Single, kind.PerDirection, kind.XBAE} {
		var cells int
		var trials, confirming, pass float64
		for _, study := range confirmed {
			if best, _ := study.Best(); study.Kind() == k {
				cells++
				trials += study.Spent()
				confirming += study.Confirmation.Spent
				pass += best.Value * float64(best.Instances)
			}
		}
		s.Add(sheet.String(k), sheet.Int(cells),
			sheet.Fixed(trials/1e9, 2), sheet.Fixed(confirming/1e9, 2), sheet.Fixed(pass/1e9, 2))
	}
	return s
}
