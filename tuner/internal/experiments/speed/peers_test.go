package main

import (
	"math"
	"reflect"
	"testing"

	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
)

func TestEachCostMustAgreeWithThePeers(t *testing.T) {
	ours := harness.Timings{{Costs: []float64{10, 1000}}, {Costs: []float64{10, 1000}}}
	for _, c := range []struct {
		costs     []float64
		tolerance float64
		agree     bool
	}{
		{[]float64{10, 1000}, 0, true},
		{[]float64{10, 1000.005}, warthogTolerance, true},
		{[]float64{10, 1000.005}, 0, false},
		{[]float64{10, 1000.1}, warthogTolerance, false},
		{[]float64{11, 999}, 0, false},
		{[]float64{10, math.NaN()}, warthogTolerance, false},
		{[]float64{10}, 0, false},
		{nil, 0, false},
	} {
		if err := sameCosts(ours, harness.Timings{ours[0], {Costs: c.costs}}, c.tolerance); (err == nil) != c.agree {
			t.Errorf("%v within %g: %v", c.costs, c.tolerance, err)
		}
	}
}

func TestThePeersResultsAreRead(t *testing.T) {
	var got harness.Timing
	addSearches(&got, baeResult, "[R] alg: BAE; solution: 57; expanded: 300; fabove: 0; time: 1.5s\n")
	addSearches(&got, warthogResult, "0\tastar\t20\t1\t2\t3\t4\t500000000\t7\t8.5\t8.5\tmap\n")
	want := harness.Timing{Expansions: 320, SearchSeconds: 2, Costs: []float64{57, 8.5}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
