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
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// appendixRun is one run of the program's commands on the paper's database. A command
// that fails is noted and the next one runs, so that one cell cannot cost the hours after it.
type appendixRun struct {
	*lab
	// chosen has the cells' λ*, cheap cells first.
	chosen   table.Table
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
	r.tuneAndTestPairs(ctx)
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

// testLambdas starts with one command for all cells, as that keeps every core busy.
// The commands per cell find those searches stored.
func (r *appendixRun) testLambdas(ctx context.Context) {
	r.search(ctx, tests, "test --optimum none --lambda tuned,published "+r.cells)
	for _, e := range r.chosen {
		r.testAgainstThePaper(ctx, "--algorithm wbae", e.Cell)
	}
}

func (r *appendixRun) testXBAE(ctx context.Context) {
	r.search(ctx, tests, "test --optimum none --algorithm xbae "+r.cells)
	for _, e := range r.chosen {
		r.testAgainstThePaper(ctx, "--algorithm xbae,wbae", e.Cell)
	}
}

// tuneAndTestPairs takes Hanoi and pancakes at W from 1.1 to 2.
func (r *appendixRun) tuneAndTestPairs(ctx context.Context) {
	chosen := slices.DeleteFunc(r.chosen.Select(table.Filter{Domains: []string{string(domains.Hanoi), string(domains.Pancake)}}),
		func(e table.Entry) bool { return e.W < solver.Round(1.1) || e.W > 2*solver.One })
	for _, row := range chosen.Rows() {
		flags := fmt.Sprintf("--confirm --domain %s --heuristic %s", row.Domain, row.Heuristic)
		for _, w := range chosen.Select(table.Filter{Domains: []string{row.Domain}, Heuristics: []string{row.Heuristic}}).Weights() {
			flags += " -w " + w.String()
		}
		r.tune(ctx, pairTuning, kind.PerDirection, flags)
	}
	for _, e := range chosen {
		r.testAgainstThePaper(ctx, "--algorithm wbae --per-direction", e.Cell)
	}
}

// testAgainstThePaper runs tuned values, the published λ* and the algorithms that the
// paper prints as best. Of those that search alike, `test` runs one.
func (r *appendixRun) testAgainstThePaper(ctx context.Context, ours string, cell table.Cell) {
	words := fmt.Sprintf("test %s --lambda %s,%s %s%s", ours, studies.Tuned, studies.Published, contenderFlags(paper.Best(cell)), cellFlags(cell))
	if !r.affordsOptima(cell) {
		words += " --optimum none"
	}
	r.search(ctx, tests, words)
}

// affordsOptima reports whether the optimal costs come cheap. They are found with the domain's
// strongest heuristic at λ = W = 1, which is also the paper's best search in that cell.
func (r *appendixRun) affordsOptima(cell table.Cell) bool {
	const cheap = 100_000
	cell.Heuristic, cell.W = domains.Name(cell.Domain).Heuristics(cell.Size)[0], solver.One
	_, err := r.chosen.Lookup(cell)
	return err == nil || paper.Effort(cell) < cheap
}

// testPWXD stores searches but no scores, since `test` takes XBAE* with one set of values.
func (r *appendixRun) testPWXD(ctx context.Context) {
	for _, e := range r.chosen {
		shape := forwardPWXD(e.W).Shape
		r.search(ctx, pwXDTests, fmt.Sprintf("test --optimum none --algorithm xbae --lambda 0 --gamma %s --omega %s --share %s --turn %s --max-expansions %.0f%s",
			shape.Gamma, shape.Omega, shape.Share, shape.Turn, pwXDLimit(e), cellFlags(e.Cell)))
	}
}
