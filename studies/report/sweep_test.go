package report

import (
	"math"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
)

func TestTheCurveHasItsIntervalAndStopsAtALowerBound(t *testing.T) {
	nan := math.NaN()
	at := func(lambda solver.Decimal, solved int, mean float64, ratio studies.Interval) studies.SweepPoint {
		values := kind.Values{Lambda: solver.Both(lambda)}
		return studies.SweepPoint{
			Parameter: "lambda", Values: values, Instances: 9, Solved: solved, Mean: mean, Ratio: ratio,
		}
	}
	s := studies.Study{Trials: []studies.Trial{
		{State: studies.Complete, Value: 100},
		{Number: 1, Lambda: solver.Both(5000), State: studies.Pruned, Value: 120},
	}}
	s.W, s.Max = solver.One, solver.One
	legend := func() (names []string) {
		for _, key := range studyCharts(&s)[0].keys {
			names = append(names, key.name)
		}
		return names
	}
	if got := strings.Join(legend(), "; "); got != "estimate only; measured; λ* = 0.0000" {
		t.Errorf("with no sweep, the legend is %s", got)
	}
	s.Sweep = []studies.SweepPoint{
		at(9000, 9, 400, studies.Interval{Estimate: 0.25, Low: 0, High: math.Inf(1)}),
		at(7000, 2, 500, studies.Interval{Estimate: 0.2, Low: nan, High: nan}),
		at(5000, 9, 200, studies.Interval{Estimate: 0.5, Low: 0.25, High: 0.8}),
		at(0, 9, 100, studies.Interval{Estimate: 1, Low: 1, High: 1}),
		at(10000, 0, nan, studies.Interval{Estimate: nan, Low: nan, High: nan}),
	}
	runs := sweepCurveOf(&s, kind.Single.Parameters()[0]).runs()
	if len(runs) != 2 || len(runs[0]) != 2 || runs[0][1] != (sweepMark{x: 0.5, mean: 200, low: 125, high: 400}) ||
		len(runs[1]) != 1 || runs[1][0] != (sweepMark{x: 0.9, mean: 400, low: 400, high: 400}) {
		t.Errorf("the curve is %+v", runs)
	}
	if got := strings.Join(legend(), "; "); got != "estimate only; measured; 95% interval; lower bound; λ* = 0.0000" {
		t.Errorf("with a sweep, the legend is %s", got)
	}
	if svg, err := Figures([]studies.Study{s})[1].SVG(); err != nil || strings.Contains(string(svg), "NaN") {
		t.Errorf("%v in %s", err, svg)
	}
}
