package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// appendixRun is one run of the program's commands on the paper's database. A command
// that fails is noted and the next one runs, so that one cell cannot cost the hours after it.
type appendixRun struct {
	*lab
	// chosen has the cells' λ*, cheap cells first.
	chosen table.Table
	// source is the flag for tuned values that are not the database's.
	source   string
	failures []error
}

// appendix tunes and tests the chosen cells of Appendix F, and writes the tables
// and the report. Every step resumes, and takes cheap cells first.
func (l *lab) appendix(ctx context.Context) ([]sheet.Sheet, error) {
	r := appendixRun{lab: l}
	r.tune(ctx, lambdaTrials, kind.Single, l.cells)
	var err error
	if r.chosen, err = table.Parse("the output of tune", []byte(r.tune(ctx, lambdaConfirm, kind.Single, "--confirm "+l.cells))); err != nil {
		return nil, errors.Join(append(r.failures, ctx.Err(), err)...)
	}
	slices.SortStableFunc(r.chosen, func(a, b table.Entry) int { return cmp.Compare(a.Origin.MeanExpansions, b.Origin.MeanExpansions) })
	r.testLambdas(ctx)
	r.testPairs(ctx, r.tunePairs(ctx))
	r.tune(ctx, xbaeTrials, kind.XBAE, l.cells)
	r.tune(ctx, xbaeConfirm, kind.XBAE, "--confirm "+l.cells)
	r.testXBAE(ctx)
	r.testPWXD(ctx)
	r.write(ctx, "report", "appendix-f.html")
	sheets, err := l.comparison(ctx)
	return sheets, errors.Join(append(r.failures, err)...)
}

// search runs a command that searches, logs what it took, and returns its output.
func (r *appendixRun) search(ctx context.Context, p phase, words string) string {
	if ctx.Err() != nil {
		return ""
	}
	r.progressf("lambdatune %s", words)
	done, err := follow(ctx, r.progress, r.program, append(strings.Fields(words), "--memory", "20GiB", "--db", r.paperDB())...)
	r.failures = append(r.failures, err, r.logUsage(p, done.usage))
	return done.stdout
}

// write has a command write a file of the output folder.
func (r *appendixRun) write(ctx context.Context, words, file string) {
	if ctx.Err() == nil {
		_, err := execute(ctx, r.program, append(strings.Fields(words), "--db", r.paperDB(), "-o", filepath.Join(r.out, file))...)
		r.failures = append(r.failures, err)
	}
}

// tune returns the tuned cells as JSON, and exports all that the database has of their kind.
func (r *appendixRun) tune(ctx context.Context, p phase, k kind.Kind, flags string) string {
	tuned := r.search(ctx, p, strings.Join(slices.Concat([]string{"tune --format json"}, k.Flags(), []string{flags}), " "))
	r.write(ctx, "export "+strings.Join(k.Flags(), " "), exportedTables[k])
	return tuned
}

var exportedTables = map[kind.Kind]string{
	kind.Single: "appendix-f.json", kind.PerDirection: "appendix-f-per-direction.json", kind.XBAE: "appendix-f-xbae.json",
}

// tunePairs takes Hanoi and pancakes at W from 1.1 to 2, and returns those cells.
func (r *appendixRun) tunePairs(ctx context.Context) table.Table {
	paired := slices.DeleteFunc(r.chosen.Select(table.Filter{Domains: []string{string(domains.Hanoi), string(domains.Pancake)}}),
		func(e table.Entry) bool { return e.W < solver.Round(1.1) || e.W > 2*solver.One })
	for _, flags := range rowFlags(paired) {
		r.tune(ctx, pairTuning, kind.PerDirection, "--confirm "+flags)
	}
	return paired
}

// rowFlags selects just these cells, with one set of flags per row.
func rowFlags(cells table.Table) (all []string) {
	for _, row := range cells.Rows() {
		flags := fmt.Sprintf("--domain %s --heuristic %s", row.Domain, row.Heuristic)
		for _, w := range cells.Select(table.Filter{Domains: []string{row.Domain}, Heuristics: []string{row.Heuristic}}).Weights() {
			flags += " -w " + w.String()
		}
		all = append(all, flags)
	}
	return all
}
