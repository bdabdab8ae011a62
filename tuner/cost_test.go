package tuner_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner"
)

func limitedStudy(t *testing.T, protocol tuner.Protocol, limit float64) tuner.Study {
	t.Helper()
	return tuner.Study{
		Set: load(t, domains.STP, "3x3", "random:40"), Heuristic: "md", W: 2 * solver.One,
		Trials: 30, Seed: 1, Protocol: protocol, MaxCostRatio: limit,
	}
}

// costRatioAt measures a λ on a study's set, apart from the tuner's bookkeeping.
func costRatioAt(t *testing.T, study tuner.Study, lambda solver.Lambda) float64 {
	t.Helper()
	solutions, err := tuner.Solve(t.Context(), []tuner.Batch{
		{Set: study.Set, Heuristic: study.Heuristic, Params: solver.Params{W: study.W, Lambda: lambda}},
		{Set: study.Set, Heuristic: study.Heuristic, Params: solver.Params{W: solver.One}},
	}, tuner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var totals [2]float64
	for i, batch := range solutions {
		for _, found := range batch {
			totals[i] += float64(found.Cost)
		}
	}
	return totals[0] / totals[1]
}

func isOverLimit(trial studies.Trial) bool { return trial.Cause == studies.OverCostLimit }

func TestTheWinnerMeetsTheCostLimit(t *testing.T) {
	const limit = 1.04
	for _, protocol := range []tuner.Protocol{tuner.Fast, tuner.Paper, tuner.Quick} {
		study, db := limitedStudy(t, protocol, limit), openDB(t)
		if protocol == tuner.Quick {
			study.Trials = 60
		}
		summary := tune(t, db, 1, study)
		stored := summary.Studies[0]
		winner := bestOf(t, stored)
		if want := costRatioAt(t, study, winner.Lambda); want > limit || math.Abs(winner.CostRatio-want) > 1e-12 {
			t.Errorf("%s: the winner %+v has a cost ratio of %v", protocol, winner, want)
		}
		if !slices.ContainsFunc(stored.Trials, isOverLimit) {
			t.Errorf("%s: the limit has rejected nothing", protocol)
		}
		resumed, half := openDB(t), study
		half.Trials = 9
		_, _ = tuner.Tune(t.Context(), resumed, []tuner.Study{half}, tuner.Options{Jobs: 3}) // it may have no answer
		if trialsOf(tune(t, resumed, 3, study)) != trialsOf(summary) {
			t.Errorf("%s: a resumed study with three jobs has other trials", protocol)
		}
		if got := studies.Table(summary.Studies)[0].Origin.MaxCostRatio; got != limit {
			t.Errorf("%s: the table has the limit %v", protocol, got)
		}
		study.MaxCostRatio = 0
		_, err := tuner.Tune(t.Context(), db, []tuner.Study{study}, tuner.Options{})
		if err == nil || !strings.Contains(err.Error(), "max-cost-ratio") {
			t.Errorf("%s: without the limit, the error is %v", protocol, err)
		}
	}
}

func TestAConfirmedWinnerMeetsTheCostLimit(t *testing.T) {
	for seed := range int64(4) {
		study := limitedStudy(t, tuner.Fast, 1.04)
		study.Seed = seed
		winner := bestOf(t, tune(t, openDB(t), 2, confirming(t, study, 3)).Studies[0])
		if ratio := costRatioAt(t, study, winner.Lambda); ratio > study.MaxCostRatio {
			t.Errorf("seed %d: the winner %+v has a cost ratio of %v", seed, winner, ratio)
		}
	}
}

func TestACostLimitThatNothingMeets(t *testing.T) {
	for _, protocol := range []tuner.Protocol{tuner.Fast, tuner.Quick} {
		study := limitedStudy(t, protocol, 1.001)
		study.Range = &tuner.Range{Max: solver.One / 4}
		summary, err := tuner.Tune(t.Context(), openDB(t), []tuner.Study{study}, tuner.Options{})
		if !errors.Is(err, tuner.ErrIncomplete) {
			t.Fatalf("%s: error %v", protocol, err)
		}
		stored := summary.Studies[0]
		nearest, _ := stored.NearestToCostLimit()
		for _, want := range []string{"no trial meets", stored.Kind().Describe(nearest.Values()), "lower W"} {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%s: the error %q lacks %q", protocol, err, want)
			}
		}
		searches := 0
		for _, trial := range stored.Trials {
			searches += trial.Instances
		}
		if all := study.Trials * len(study.Set.Instances); searches > all*2/3 {
			t.Errorf("%s: %d searches, of %d without a race", protocol, searches, all)
		}
	}
}

func TestACostLimitNeedsCostsAndSense(t *testing.T) {
	study := limitedStudy(t, tuner.Fast, 1.05)
	study.Runner = formula(func(tuner.Call) float64 { return 1 })
	_, err := tuner.Tune(t.Context(), openDB(t), []tuner.Study{study}, tuner.Options{})
	if err == nil || !strings.Contains(err.Error(), "the runner reported none") {
		t.Errorf("error %v", err)
	}
	for _, limit := range []float64{0.05, -1, math.NaN(), math.Inf(1)} {
		if limitedStudy(t, tuner.Fast, limit).Validate() == nil {
			t.Errorf("the limit %v is accepted", limit)
		}
	}
}

func TestARunnerWithoutCostsMakesNoRunsForOptima(t *testing.T) {
	c := comparison(t)
	c.Runner = formula(func(call tuner.Call) float64 {
		if call.W != c.W {
			t.Errorf("a run at W = %s", call.W)
		}
		return 1
	})
	scores, err := tuner.Test(t.Context(), openDB(t), []tuner.Comparison{c}, tuner.Options{})
	if err != nil || !math.IsNaN(scores[0].MeanCostRatio) {
		t.Errorf("scores %+v, error %v", scores, err)
	}
}

// tradeOff is a runner whose paths get shorter, and whose searches longer, as λ rises.
type tradeOff struct {
	formula
	// excess is how far its paths are over the optimum at λ = 0.
	excess float64
}

func (tradeOff) TakesLimit() bool { return false }

func (r tradeOff) Answer(_ context.Context, call tuner.Call) (tuner.Answer, error) {
	share, cost := call.Lambda.Forward.Float()/call.W.Float(), float64(10+call.Position)
	if call.W > solver.One {
		cost *= 1 + r.excess*(1-share)
	}
	return tuner.Answer{Measures: map[kind.Measure]float64{kind.Expansions: 100 + 500*share, kind.Cost: cost}}, nil
}

func TestTheSamplerFindsTheEdgeOfARunnersCostLimit(t *testing.T) {
	study := limitedStudy(t, tuner.Fast, 1.1)
	study.Runner, study.Trials = tradeOff{excess: 0.4}, 50
	winner := bestOf(t, tune(t, openDB(t), 2, study).Studies[0])
	if lambda := winner.Lambda.Forward.Float(); lambda < 1.5 || lambda > 1.65 {
		t.Errorf("the winner is %+v, want a λ just above 1.5", winner)
	}
}

func TestARunnersCostsAreRatedAndChecked(t *testing.T) {
	c := comparison(t)
	test := func(excess float64, optima tuner.Optima) ([]studies.Score, error) {
		c.Runner, c.Optima = tradeOff{excess: excess}, optima
		return tuner.Test(t.Context(), openDB(t), []tuner.Comparison{c}, tuner.Options{})
	}
	scores, err := test(0.3, "")
	if err != nil || !(math.Abs(scores[0].MeanCostRatio-1.29) < 1e-9) || scores[1].MeanCostRatio != 1 {
		t.Errorf("scores %+v, error %v", scores, err)
	}
	if _, err := test(3, ""); err == nil || !strings.Contains(err.Error(), "not between the optimum") {
		t.Errorf("paths beyond the bound: error %v", err)
	}
	if scores, err := test(3, tuner.NoOptima); err != nil || !math.IsNaN(scores[0].MeanCostRatio) {
		t.Errorf("without optima: scores %+v, error %v", scores, err)
	}
}
