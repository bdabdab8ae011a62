package sheet_test

import (
	"math"
	"testing"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

func TestSmallNumbersKeepTheirDigits(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 2e-7: "0.0000002", -1.2345678e-6: "-0.00000123457", 0.05: "0.05", 1.23456789: "1.234568", 100: "100",
		math.Inf(1): "",
	} {
		if got := sheet.Number(x).String(); got != want {
			t.Errorf("%g is written as %q, want %q", x, got, want)
		}
	}
}
