package studies_test

import (
	"slices"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
)

func TestFixedPoliciesAscend(t *testing.T) {
	var got []solver.Decimal
	for _, policy := range studies.FixedPolicies() {
		lambda, err := policy.At(2 * solver.One)
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, lambda)
	}
	if want := []solver.Decimal{0, 2500, 5000, 10_000, 20_000}; !slices.Equal(got, want) {
		t.Errorf("at W = 2: %v, want %v", got, want)
	}
}

func TestAPolicyWithNoValueIsAnError(t *testing.T) {
	for policy, w := range map[studies.Policy]solver.Decimal{"1/W": 0, "1/W^2": -1, "2.5": 2 * solver.One, studies.Tuned: solver.One} {
		if lambda, err := policy.At(w); err == nil {
			t.Errorf("%s at W = %s gives %s", policy, w, lambda)
		}
	}
}
