//go:build integration

package main

import (
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// inventAppendix fills the database with made-up studies, of the number and size that all of
// Appendix F has: 99 of λ*, 99 of XBAE* and 30 per direction, each confirmed and tested.
func (w workplace) inventAppendix() {
	w.Helper()
	db, err := studies.Open(w.Context(), filepath.Join(w.folder, "lambdatune.db"), studies.ReadWrite)
	if err != nil {
		w.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	var scores []studies.Score
	winners := map[table.Cell]kind.Values{}
	for _, e := range table.Builtin() {
		cells := []table.Cell{e.Cell}
		if e.Kind() == kind.Single {
			cells = append(cells, e.As(kind.XBAE))
		}
		for _, cell := range cells {
			mean := math.Pow(10, 2+6*random.Float64())
			winners[cell] = w.inventStudy(db, cell, mean, random)
			scores = append(scores, inventScores(cell, winners, mean, random)...)
		}
	}
	if err := errors.Join(db.SaveScores(w.Context(), scores), db.Close()); err != nil {
		w.Fatal(err)
	}
}

// inventStudy returns the values of the first trial, which wins.
func (w workplace) inventStudy(db *studies.DB, cell table.Cell, mean float64, random *rand.Rand) kind.Values {
	w.Helper()
	k := cell.Kind()
	s := studies.Study{Cell: cell, Setup: studies.Setup{Protocol: "fast", Seed: 1, Max: cell.W}, TuningSet: "tuning", Wanted: k.Trials()}
	registered := db.Register(w.Context(), []studies.Plan{{Study: s}})
	s, err := db.Study(w.Context(), cell)
	err = errors.Join(registered, err)
	confirmation := studies.Confirmation{Trials: k.Trials(), Budget: 10, Outcome: studies.BudgetSpent, Mean: mean}
	for i := 0; err == nil && i < k.Trials(); i++ {
		trial := studies.Trial{Number: i, State: studies.Pruned, Value: mean * (1 + float64(i)*random.Float64()/20), Expansions: 10 * mean, Method: 2}
		if i%10 == 0 {
			trial.State = studies.Complete
			confirmation.Finalists = append(confirmation.Finalists, studies.Finalist{Number: i, Instances: 3200, Ratio: 0.99, High: 1.04})
		}
		point := []float64{random.Float64(), random.Float64(), random.Float64(), random.Float64(), float64(i % 3)}
		err = db.AddTrial(w.Context(), &s, trial.With(kind.Cube{Kind: k, Region: s.Region()}.Values(point)))
	}
	if err = errors.Join(err, db.SetConfirmation(w.Context(), &s, confirmation)); err != nil {
		w.Fatal(err)
	}
	return s.Trials[0].Values()
}

// inventScores caps λ = 0 below every other mean, so that it would be the best if it counted.
func inventScores(cell table.Cell, winners map[table.Cell]kind.Values, mean float64, random *rand.Rand) []studies.Score {
	ours := studies.Score{
		Cell: cell, Contender: studies.Contender{Algorithm: cell.Kind().Algorithm(), Policy: studies.Tuned}.With(winners[cell]),
		TestSet: "test", Bound: solver.GCD, Instances: 1200, Solved: 1200, MeanExpansions: mean, MeanCostRatio: 1.1, MeanSeconds: mean / 1e7,
		Ratio: studies.Interval{Estimate: math.NaN()},
	}
	rivals := []studies.Contender{{Algorithm: solver.WA}, {Algorithm: solver.WBiA}}
	for _, policy := range append(studies.FixedPolicies(), studies.Published) {
		rivals = append(rivals, studies.Contender{Algorithm: solver.WBAE, Policy: policy})
	}
	ratio := 0.8 + 0.3*random.Float64()
	if cell.Kind().Wide() {
		ratio = 0.25 + random.Float64()
		rivals = append(rivals, studies.Contender{Algorithm: solver.WBAE, Policy: studies.Tuned}.With(winners[cell.As(kind.Single)]))
	}
	scores := []studies.Score{ours}
	for _, rival := range rivals {
		s := ours
		s.Contender, s.MeanExpansions, s.Ratio = rival, mean/ratio, studies.Interval{Estimate: ratio, Low: 0.95 * ratio, High: 1.05 * ratio}
		if rival.Policy == "0" && cell.Domain == "heavy-stp" {
			s.Solved, s.MeanExpansions, s.Ratio = 100, mean/100, ours.Ratio
		}
		scores, ratio = append(scores, s), 0.9*ratio
	}
	return scores
}
