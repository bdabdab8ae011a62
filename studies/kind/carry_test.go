package kind_test

import (
	"math/rand/v2"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
)

func TestCarriedValuesAndOpenersArePermitted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 600 {
		k, w := kind.All()[i%3], solver.One+solver.Decimal(random.IntN(40_000))
		home := kind.Region{W: w, Max: w}
		point := []float64{random.Float64(), random.Float64(), random.Float64(), random.Float64(), 1}
		tuned := kind.Tuned{W: w, Values: kind.Cube{Kind: k, Region: home}.Values(point)}
		if got := k.Carry(tuned, home); got != tuned.Values {
			t.Errorf("carried to their own cell, %v became %v", tuned, got)
		}
		for _, r := range []kind.Region{{W: solver.One, Max: solver.One}, {W: 17_500, Min: 3000, Max: 4000}} {
			for _, v := range append(k.Openers(r, tuned.Values), k.Carry(tuned, r)) {
				low, high := min(v.Lambda.Forward, v.Lambda.Backward), max(v.Lambda.Forward, v.Lambda.Backward)
				if err := v.Params(k.Algorithm(), r.W).Validate(); err != nil || low < r.Min || high > r.Max {
					t.Errorf("%v in %v: %v, error %v", tuned, r, v, err)
				}
			}
		}
	}
}

func TestOwnValuesAreCarriedIntoTheirRanges(t *testing.T) {
	there, _ := kind.Declare("tie=low,high", "width=1..999", "order=c,d")
	here, _ := kind.Declare("tie=low,high", "width=1..100", "order=a,b", "decay=0.1..0.9")
	r := kind.Region{W: 2 * solver.One, Max: solver.One}
	values := kind.Cube{Kind: kind.Single.With(there), Region: r}.Values([]float64{1, 1, 1, 1})
	got := kind.Single.With(here).Carry(kind.Tuned{W: r.W, Values: values}, r).Own.String()
	if want := "decay=0.5 order=a tie=high width=100"; got != want {
		t.Errorf("carried %s, want %s", got, want)
	}
}
