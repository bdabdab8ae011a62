package solver_test

import (
	"testing"

	"github.com/lambdatune/lambdatune/solver"
)

func TestDecimalsReadBackExactly(t *testing.T) {
	for d := range 11 * solver.One {
		for _, text := range []string{d.String(), d.Padded()} {
			if got, err := solver.ParseDecimal(text); got != d || err != nil {
				t.Fatalf("%q reads as %d, error %v", text, got, err)
			}
		}
	}
	for _, text := range []string{"", "NaN", "inf", "1e300", "0.12345", "1,5", "0x1p0", "one"} {
		if _, err := solver.ParseDecimal(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestInversesRoundToNearest(t *testing.T) {
	for w, want := range map[solver.Decimal][2]solver.Decimal{11_000: {9091, 8264}, 15_000: {6667, 4444}, solver.MaxW: {10, 0}} {
		if got := [2]solver.Decimal{w.Inverse(), w.InverseSquare()}; got != want {
			t.Errorf("W = %s: %v, want %v", w, got, want)
		}
	}
}
