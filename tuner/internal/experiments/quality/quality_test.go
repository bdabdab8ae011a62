package main

import (
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
)

// recorded is a cache that knows the expansions of 1,000 instances, at λ = 0, 0.0001, 0.0002 and so on.
func recorded(rows ...func(position int) float64) *searchCache {
	c := &searchCache{set: &instances.Set{Instances: make([]instances.Instance, 1000)}, known: map[search]float64{}}
	for lambda, expansions := range rows {
		for position := range c.set.Instances {
			c.known[search{solver.Decimal(lambda), position}] = expansions(position)
		}
	}
	return c
}

func level(expansions float64) func(int) float64 { return func(int) float64 { return expansions } }

func TestTheBestValueMayStartBadly(t *testing.T) {
	badStart := func(position int) float64 {
		if position == 0 {
			return 3000
		}
		return 90
	}
	c := recorded(level(100), badStart, level(110), level(1e6))
	if best, err := c.best(t.Context(), []solver.Decimal{0, 1, 2, 3}); err != nil || best != 1 {
		t.Errorf("the best λ is %s, want 0.0001; error %v", best, err)
	}
	for _, loser := range []solver.Decimal{2, 3} {
		if ratio, err := c.ratio(t.Context(), 0, loser, negligible); err != nil || ratio != 0 {
			t.Errorf("λ = %s was not dropped early: the ratio is %g; error %v", loser, ratio, err)
		}
	}
}

func TestAWrongBoundIsNoticed(t *testing.T) {
	c := recorded(level(103), level(100))
	for bound, want := range map[float64]bool{1.01: true, 1.05: false} {
		study := studies.Study{
			Trials:       []studies.Trial{{Lambda: solver.Both(0)}, {Number: 1, Lambda: solver.Both(1)}},
			Confirmation: &studies.Confirmation{Finalists: []studies.Finalist{{High: 1}, {Number: 1, High: bound}}},
		}
		if wrong, err := boundIsWrong(t.Context(), study, c); err != nil || wrong != want {
			t.Errorf("a bound of %g on an excess of 1.03 is wrong: %t; error %v", bound, wrong, err)
		}
	}
}

func TestTuningSetsAvoidTheTestSet(t *testing.T) {
	set, err := cell{domain: domains.Hanoi}.tuningSet(&instances.Loader{Size: "8"}, 102)
	if err != nil {
		t.Fatal(err)
	}
	if want := instances.Spec("random:100:1000102"); set.Name != want {
		t.Errorf("the set is %s, want %s: the first draw holds a test instance", set.Name, want)
	}
}
