package main

import "testing"

func TestABudgetTakesASuffixOrAnExponent(t *testing.T) {
	for text, want := range map[string]float64{
		"200M": 2e8, "2e8": 2e8, "2e+08": 2e8, "1.5k": 1500, "2G": 2e9, "2b": 2e9, "0.5": 0.5,
		"": 0, "0": 0, "-1M": 0, "M": 0, "2MB": 0, "2GiB": 0, "inf": 0, "nan": 0, "1e19": 0,
	} {
		if got, err := parseWork(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q gives %g, %v; want %g", text, got, err, want)
		}
	}
}
