package runner

import (
	"math"
	"testing"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
)

func TestOutputIsACostAndPerhapsATime(t *testing.T) {
	inf, bad := math.Inf(1), -1.0
	for output, want := range map[string]float64{
		"12": 12, " 1.5e3 0.2\n": 1500, "12\r\n0.2\r\n": 12, "7 Inf": 7,
		"Inf": inf, "inf 3": inf, "+INF\n3": inf, "Infinity": inf, ".inf": inf, "1.#INF00": inf, "∞": inf,
		"": bad, "-Inf": bad, "NaN": bad, "-1": bad, "1 2 3": bad, "cost 12": bad, "information": bad, "1e999": bad,
	} {
		answer, err := parseOutput(output, kind.Expansions)
		got := answer.Measures[kind.Expansions]
		if answer.Status == studies.RejectedSearch {
			got = inf
		}
		if (err != nil) != (want == bad) || err == nil && got != want {
			t.Errorf("%q gives %v, error %v", output, got, err)
		}
	}
}
