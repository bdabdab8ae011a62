package tuner_test

import (
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
)

func comparison(t *testing.T) tuner.Comparison {
	t.Helper()
	return tuner.Comparison{Set: load(t, domains.STP, "3x3", "random:60:2"), Heuristic: "md", W: 3 * solver.One, Contenders: []studies.Contender{
		{Policy: studies.Tuned, Lambda: solver.Both(1000)}, {Policy: "W", Lambda: solver.Both(3 * solver.One)},
	}}
}

func TestScoresAreMeansOverTheSet(t *testing.T) {
	c := comparison(t)
	scores, err := tuner.Test(t.Context(), openDB(t), []tuner.Comparison{c}, tuner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range scores {
		want := meanAt(t, tuner.Study{Set: c.Set, Heuristic: c.Heuristic, W: c.W}, s.Lambda)
		if s.Solved != 60 || s.MeanExpansions != want || !(s.MeanCostRatio > 1 && s.MeanCostRatio < 3) {
			t.Errorf("%+v, want a mean of %v", s, want)
		}
	}
}

func TestALimitCountsTheSameWithStoredResults(t *testing.T) {
	c, db := comparison(t), openDB(t)
	var runs [3]studies.Score
	for i, limit := range []int64{100, 0, 100} {
		c.Limit = limit
		scores, err := tuner.Test(t.Context(), db, []tuner.Comparison{c}, tuner.Options{})
		if err != nil {
			t.Fatal(err)
		}
		runs[i] = scores[1]
	}
	if runs[0].Solved == 60 || runs[1].Solved != 60 || runs[2].Solved != runs[0].Solved || runs[2].MeanExpansions != runs[0].MeanExpansions {
		t.Errorf("scores %+v", runs)
	}
}

func TestACostOutsideTheBoundIsAnError(t *testing.T) {
	for _, stated := range []float64{1, 1000} {
		c := comparison(t)
		c.Set.Instances[7].Optimum = &instances.Optimum{Cost: stated}
		if _, err := tuner.Test(t.Context(), openDB(t), []tuner.Comparison{c}, tuner.Options{}); err == nil || !strings.Contains(err.Error(), c.Set.Instances[7].String()) {
			t.Errorf("stated optimum %v: error %v", stated, err)
		}
	}
}

func TestTheTuningSetCannotBeTestedOn(t *testing.T) {
	db, study, c := openDB(t), smallStudies(t)[0], comparison(t)
	tune(t, db, 1, study)
	c.W, c.Contenders = study.W, c.Contenders[:1]
	c.Set.Instances = append(c.Set.Instances, study.Set.Instances[3])
	_, testErr := tuner.Test(t.Context(), db, []tuner.Comparison{c}, tuner.Options{})
	study.TestSet = c.Set
	_, tuneErr := tuner.Tune(t.Context(), db, []tuner.Study{study}, tuner.Options{})
	for _, err := range []error{testErr, tuneErr} {
		if err == nil || !strings.Contains(err.Error(), study.Set.Instances[3].String()) {
			t.Errorf("error %v, want one that names the shared instance", err)
		}
	}
}

func TestEverySizeInASetMustSuitTheHeuristic(t *testing.T) {
	set := load(t, domains.Hanoi, "7", "random:3")
	comparison := tuner.Comparison{Set: set, Heuristic: "pdb-5+2", W: solver.One}
	if err := comparison.Validate(); err != nil {
		t.Fatal(err)
	}
	set.Instances = append(set.Instances, load(t, domains.Hanoi, "8", "random:1").Instances...)
	if err := comparison.Validate(); err == nil || !strings.Contains(err.Error(), "the instance has 8") {
		t.Errorf("error %v", err)
	}
}

func TestTheSetThatConfirmedTheWinnerCannotBeTestedOn(t *testing.T) {
	db, study, c := openDB(t), smallStudies(t)[0], comparison(t)
	// No name loads this set again, so only the database can know its instances.
	fresh := *c.Set
	fresh.Name = "made in Go"
	study.Confirm = &tuner.Confirm{Set: &fresh, Budget: 0.1}
	winner, _ := tune(t, db, 1, study).Studies[0].Winner()
	c.W, c.Contenders = study.W, []studies.Contender{{Policy: studies.Tuned, Lambda: winner.Lambda}}
	_, err := tuner.Test(t.Context(), db, []tuner.Comparison{c}, tuner.Options{})
	if err == nil || !strings.Contains(err.Error(), `confirmed on "made in Go"`) {
		t.Errorf("error %v, want one that names the set", err)
	}
}

func TestTheShippedValuesCannotBeTestedOnTheirTuningSet(t *testing.T) {
	c := tuner.Comparison{
		Set: load(t, domains.Pancake, "", instances.Tuning), Heuristic: "gap", W: 2 * solver.One,
		Contenders: []studies.Contender{{Policy: studies.Builtin}},
	}
	if _, err := tuner.Test(t.Context(), openDB(t), []tuner.Comparison{c}, tuner.Options{}); err == nil || !strings.Contains(err.Error(), "overlap") {
		t.Errorf("error %v", err)
	}
}
