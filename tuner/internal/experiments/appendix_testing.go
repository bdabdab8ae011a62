package main

import (
	"context"
	"fmt"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

func (r *appendixRun) testLambdas(ctx context.Context) {
	r.testByRow(ctx, "--lambda tuned,published")
	for _, e := range r.chosen {
		r.testAgainstThePaper(ctx, "--algorithm wbae", e.Cell)
	}
}

func (r *appendixRun) testPairs(ctx context.Context, paired table.Table) {
	for _, e := range paired {
		r.testAgainstThePaper(ctx, "--algorithm wbae --per-direction", e.Cell)
	}
}

func (r *appendixRun) testXBAE(ctx context.Context) {
	r.testByRow(ctx, "--algorithm xbae")
	for _, e := range r.chosen {
		r.testAgainstThePaper(ctx, "--algorithm xbae,wbae", e.Cell)
	}
}

// testByRow keeps every core busy. The commands per cell then find its searches stored.
func (r *appendixRun) testByRow(ctx context.Context, contenders string) {
	for _, cells := range rowFlags(r.chosen) {
		r.search(ctx, tests, fmt.Sprintf("test --optimum none %s %s %s", r.source, contenders, cells))
	}
}

// testAgainstThePaper runs tuned values, the published λ* and the algorithms that the
// paper prints as best. Of those that search alike, `test` runs one.
func (r *appendixRun) testAgainstThePaper(ctx context.Context, ours string, cell table.Cell) {
	words := fmt.Sprintf("test %s %s --lambda %s,%s %s%s", r.source, ours, studies.Tuned, studies.Published, contenderFlags(paper.Best(cell)), cellFlags(cell))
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
