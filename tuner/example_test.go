package tuner_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
)

// Tune λ in one cell, and test it against λ = W on other instances.
func Example() {
	ctx, w := context.Background(), solver.Round(1.5)
	folder := must(os.MkdirTemp("", "lambdatune"))
	defer func() { _ = os.RemoveAll(folder) }()
	db := must(studies.Open(ctx, filepath.Join(folder, "studies.db"), studies.ReadWrite))
	defer func() { _ = db.Close() }()

	var loader instances.Loader
	tuning, test := must(loader.Load(domains.Pancake, instances.Tuning)), must(loader.Load(domains.Pancake, instances.Test))
	summary := must(tuner.Tune(ctx, db, []tuner.Study{{Set: tuning, TestSet: test, Heuristic: "gap-1", W: w, Seed: 1}}, tuner.Options{}))
	best, _ := summary.Studies[0].Best()

	scores := must(tuner.Test(ctx, db, []tuner.Comparison{{Set: test, Heuristic: "gap-1", W: w, Contenders: []studies.Contender{
		{Policy: studies.Tuned, Lambda: best.Lambda},
		{Policy: "W", Lambda: solver.Both(w)},
	}}}, tuner.Options{}))
	fmt.Printf("λ* = %s takes %.0f expansions, λ = W %.0f: %s\n", best.Lambda, scores[0].MeanExpansions, scores[1].MeanExpansions, scores[1].Verdict())
	// Output: λ* = 0.0000 takes 65 expansions, λ = W 2552: λ* is better
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
