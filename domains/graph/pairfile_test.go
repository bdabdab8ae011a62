package graph

import (
	"math"
	"testing"
)

func TestAStatedOptimumIsGoodToItsLastDigit(t *testing.T) {
	exact := atlas{network: &network{}}
	for field, want := range map[string]float64{"1234": 0, "3.75": 0.01, "3,5": 0.1, "1.23457e+06": 10, "2.5E-03": 1e-4} {
		optimum, err := exact.optimum([]byte(field))
		if err != nil || math.Abs(optimum.Tolerance-want) > 1e-8*optimum.Cost {
			t.Errorf("%s: the tolerance is %g, want %g; error %v", field, optimum.Tolerance, want, err)
		}
	}
}

func TestANegativeOptimumStandsForNone(t *testing.T) {
	if optimum, err := (atlas{network: &network{}}).optimum([]byte("-1")); optimum != nil || err != nil {
		t.Errorf("got %v, error %v", optimum, err)
	}
}
