package main

import (
	"errors"
	"slices"
	"testing"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
	"github.com/lambdatune/lambdatune/studies/table"
)

func TestJudgingInstancesAreNew(t *testing.T) {
	b := benchmark{cells: []string{"pancake gap-2 1", "pancake gap-2 1.1"}, seeds: []int{1, 2}, instances: 20}
	cases, err := b.cases()
	if errors.Is(err, benchmarks.ErrMissing) {
		t.Skip(err)
	}
	if err != nil || len(cases) != 8 || cases[0].pass() >= cases[7].pass() {
		t.Fatalf("the cases are %v; error %v", cases, err)
	}
	b.draw++
	otherDraw, err := b.cases()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		seen, err := setsSeen(&instances.Loader{}, table.Table{c.shipped})
		if err != nil || seen[0].Fingerprint() != c.shipped.Origin.Fingerprint {
			t.Fatalf("%s: the shipped values were tuned on another set; error %v", c, err)
		}
		for _, set := range append(seen, otherDraw[0].judging) {
			if err := c.judging.CheckHeldOut(set.Name, set.Identities()); err != nil {
				t.Errorf("%s: %v", c, err)
			}
		}
	}
}

func TestWorkAddsUpOverRuns(t *testing.T) {
	const run = runMark + "tune\n5 trials that spent 90 expansions. This run: 3 searches, 70 expansions, 1s"
	if expansions, all := expandedByRuns(run + run); expansions != 140 || !all {
		t.Errorf("two runs gave %g, %t", expansions, all)
	}
	if expansions, all := expandedByRuns(runMark + "tune\n" + run); expansions != 70 || all {
		t.Errorf("after a killed run: %g, %t", expansions, all)
	}
}

func TestSummaryMarksLowerBounds(t *testing.T) {
	shipped := table.Entry{Origin: &table.Origin{MeanExpansions: 10}}
	outcomeOf := func(work float64, own searches) outcome {
		return outcome{benchCase{shipped: shipped}, "ours", answer{work: work}, own, searches{[]float64{5, 15}, 0}}
	}
	outcomes := []outcome{
		outcomeOf(500, searches{[]float64{10, 10}, 0}), outcomeOf(2000, searches{[]float64{70, 10}, 1}),
	}
	var got []string
	for _, value := range summarize("ours", outcomes) {
		got = append(got, value.String())
	}
	want := []string{"ours", "2", "1.25", "≥ 2.000", "≥ 4.000, " + outcomes[1].cellName()}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
