package layout

import (
	"math"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
)

func TestWhetherAValueMatters(t *testing.T) {
	s, nan := Sweep{Winner: kind.Values{Lambda: solver.Both(solver.One)}}, math.NaN()
	measured := func(loss, least, most float64) Point {
		return Point{Instances: 9, Solved: 9, Mean: 100, Ratio: 1 / loss, Low: 1 / most, High: 1 / least}
	}
	for want, p := range map[string]Point{
		"+50% [+20, +90]: yes":                    measured(1.5, 1.2, 1.9),
		"+50% [-10, +90]: unclear":                measured(1.5, 0.9, 1.9),
		"+3.0% [+1.0, +8.0]: a little":            measured(1.03, 1.01, 1.08),
		"+2.0% [+1.0, +4.0]: no":                  measured(1.02, 1.01, 1.04),
		"-20% [-30, -5.0]: the default is better": measured(0.8, 0.7, 0.95),
		"+50%: unclear":                           measured(1.5, 0, math.Inf(1)),
		"≥ +400%: yes":                            {Instances: 9, Mean: 500, Ratio: 0.2, Low: nan, High: nan},
		"≥ -50%: unclear":                         {Instances: 9, Mean: 50, Ratio: 2, Low: nan, High: nan},
		": yes, the default is rejected":          {Instances: 9, Mean: nan, Ratio: nan},
		": at its default":                        {Values: s.Winner, Ratio: 1, Low: 1, High: 1},
	} {
		if got := s.change(p) + ": " + s.matters(p); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
