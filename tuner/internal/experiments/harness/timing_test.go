package harness

import (
	"strings"
	"testing"
)

func TestSidesTakeTurns(t *testing.T) {
	var order string
	taking := func(name string, seconds ...float64) Side {
		return func() (Timing, error) {
			order += name
			return Timing{Usage: Usage{Seconds: seconds[strings.Count(order, name)-1]}}, nil
		}
	}
	runs, err := ByTurns(3, taking("a", 8, 30, 6), nil, taking("b", 4, 5, 2))
	if err != nil || order != "ababab" {
		t.Fatalf("the order is %s, and the error %v", order, err)
	}
	a, absent, b := runs[0], runs[1], runs[2]
	for want, samples := range map[string]Samples{
		"8.0 (6.0–30.0)": Seconds.Of(a), "3.0 (2.0–6.0)": Seconds.Ratio(a, b), "": Seconds.Ratio(absent, b),
		"4.5 (4.0–5.0)": Seconds.Of(b[:2]), "4.0": Seconds.Of(b[:1]),
	} {
		if got := samples.Spread(1).String(); got != want {
			t.Errorf("%v is shown as %q, want %q", samples, got, want)
		}
	}
}
