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

func TestARatioDoesNotLookLikeZeroOrOne(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0.00", 0.001: "0.0010", 0.0000234: "0.000023", 0.0062: "0.0062", 0.05: "0.05", 0.578: "0.58",
		0.997: "0.997", 1: "1.00", 1.0003: "1.0003", 1.00001: "1.00", 123.456: "123.46", math.Inf(1): "∞",
	} {
		if got := sheet.FormatRatio(x); got != want {
			t.Errorf("%g is written as %q, want %q", x, got, want)
		}
	}
}

func TestAnIntervalHasTheSameDecimalsThroughout(t *testing.T) {
	for x, want := range map[[3]float64]string{
		{1, 1, 1.00001}: "1.00 1.00 1.00", {1.0001, 1, 1.0002}: "1.0001 1.0000 1.0002",
		{0.9, 0.8, 0.998}: "0.900 0.800 0.998", {0.001, 0.0005, 0.02}: "0.00100 0.00050 0.02000",
		{2, 0.5, math.Inf(1)}: "2.00 0.50 ∞",
	} {
		ratio, low, high := sheet.FormatInterval(x[0], x[1], x[2])
		if got := ratio + " " + low + " " + high; got != want {
			t.Errorf("%g is written as %q, want %q", x, got, want)
		}
	}
}
