package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/internal/results"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// weightsOf returns the W of some scores, in order.
func weightsOf(scores []studies.Score) []solver.Decimal {
	return slices.Sorted(slices.Values(group.Keys(scores, func(s studies.Score) solver.Decimal { return s.W })))
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// testCharts returns the figures of one test. One W makes no curve.
func testCharts(test []studies.Score) []*chart {
	if len(weightsOf(test)) < 2 {
		return nil
	}
	return where([]*chart{weightChart(test), costChart(test)}, func(c *chart) bool { return c != nil })
}

// newTestChart names the chart's file after its subject, and after what sets the test apart from the usual one.
func newTestChart(subject string, first studies.Score, x string) *chart {
	c := newChart(rowOf(first.Cell).String(), x, "mean "+first.Objective.Noun())
	c.subject = subject
	if first.Kind() != kind.Single {
		c.aspect = string(first.Cell.Kind())
	}
	if first.Bound != solver.GCD {
		c.Title.Text += ", bound " + boundNames[first.Bound]
	}
	return c
}

// weightChart draws the objective against W, with a line per contender.
func weightChart(test []studies.Score) *chart {
	c := newTestChart(test[0].Objective.String(), test[0], "W")
	x := c.setWeightAxis(weightsOf(test))
	var all []curve
	for _, scores := range byContender(test) {
		line := curve{name: contenderName(scores[0].Contender)}
		for _, s := range where(scores, func(s studies.Score) bool { return isFinite(s.Mean()) }) {
			line.points = append(line.points, point{XY: plotter.XY{X: x(s.W), Y: s.Mean()}, atLeast: !s.SolvedAll()})
		}
		all = append(all, line)
	}
	if !c.addCurves(all) {
		return nil
	}
	c.setWorkAxis()
	return c
}

// hasCost reports whether a score has a place among the path costs.
func hasCost(s studies.Score) bool {
	return s.SolvedAll() && isFinite(s.MeanCostRatio) && isFinite(s.Mean())
}

// costChart draws the objective against path cost, with a point per W. Where there is a λ*, it stands for WBAE*.
func costChart(test []studies.Score) *chart {
	c := newTestChart("cost", test[0], "mean path cost over the optimum (labels give W)")
	test = where(test, hasCost)
	isTuned := func(s studies.Score) bool { return strings.HasPrefix(string(s.Policy), string(studies.Tuned)) }
	if slices.ContainsFunc(test, func(s studies.Score) bool { return s.Algorithm == solver.WBAE && isTuned(s) }) {
		test = where(test, func(s studies.Score) bool { return s.Algorithm != solver.WBAE || isTuned(s) })
	}
	const mostLabels = 20 // beyond these, only the first curve and the tuned ones have labels
	var all []curve
	for _, scores := range byContender(test) {
		line := curve{name: contenderName(scores[0].Contender)}
		for _, s := range scores {
			p := point{XY: plotter.XY{X: s.MeanCostRatio, Y: s.Mean()}}
			if len(test) <= mostLabels || isTuned(s) || len(all) == 0 {
				p.label = s.W.String()
			}
			line.points = append(line.points, p)
		}
		all = append(all, line)
	}
	if !c.addCurves(all) {
		return nil
	}
	margin := max(0.05*(c.X.Max-c.X.Min), 0.001)
	c.X.Min, c.X.Max = c.X.Min-margin, c.X.Max+margin
	c.X.Tick.Marker = plot.ConstantTicks(roundTicksUpTo(8, c.X.Min, c.X.Max))
	c.setWorkAxis()
	return c
}

// frontier is the logarithm of a contender's work against its path cost. It has the W that no other W
// beats in both, from the lowest cost up.
type frontier plotter.XYs

func frontierOf(test []studies.Score, algorithm solver.Algorithm) frontier {
	var all, kept frontier
	for _, s := range test {
		if s.Algorithm == algorithm && s.Policy == studies.Tuned && hasCost(s) && s.Mean() > 0 {
			all = append(all, plotter.XY{X: s.MeanCostRatio, Y: math.Log(s.Mean())})
		}
	}
	slices.SortFunc(all, func(a, b plotter.XY) int { return slices.Compare([]float64{a.X, a.Y}, []float64{b.X, b.Y}) })
	for _, p := range all {
		if len(kept) == 0 || p.Y < kept[len(kept)-1].Y {
			kept = append(kept, p)
		}
	}
	return kept
}

// at interpolates, for a cost within the frontier's.
func (f frontier) at(cost float64) float64 {
	i := 1 + slices.IndexFunc(f[1:], func(p plotter.XY) bool { return p.X >= cost })
	return f[i-1].Y + (f[i].Y-f[i-1].Y)*(cost-f[i-1].X)/(f[i].X-f[i-1].X)
}

// equalCost is one frontier's work over another's, at the path costs that both reach.
type equalCost struct {
	from, to float64
	// mean is the geometric mean over those costs, and least and most are the extremes.
	mean, least, most float64
}

// atEqualCost reports false unless the frontiers overlap: nothing is extrapolated.
func atEqualCost(ours, theirs frontier) (equalCost, bool) {
	if len(ours) < 2 || len(theirs) < 2 {
		return equalCost{}, false
	}
	e := equalCost{from: max(ours[0].X, theirs[0].X), to: min(ours[len(ours)-1].X, theirs[len(theirs)-1].X)}
	if e.from >= e.to {
		return equalCost{}, false
	}
	// The gap is straight between the corners of the two, so the trapezoids are exact.
	corners := where(slices.Concat(ours, theirs), func(p plotter.XY) bool { return e.from <= p.X && p.X <= e.to })
	var costs, gaps []float64
	for _, p := range corners {
		costs = append(costs, p.X)
	}
	slices.Sort(costs)
	area := 0.0
	for i, cost := range costs {
		gaps = append(gaps, ours.at(cost)-theirs.at(cost))
		if i > 0 {
			area += (cost - costs[i-1]) * (gaps[i] + gaps[i-1]) / 2
		}
	}
	e.mean, e.least, e.most = math.Exp(area/(e.to-e.from)), math.Exp(slices.Min(gaps)), math.Exp(slices.Max(gaps))
	return e, true
}

// equalCostWords says what XBAE* gains over λ* at equal path cost, if the test has both at several W.
func equalCostWords(test []studies.Score) string {
	shaped, single := frontierOf(test, solver.XBAE), frontierOf(test, solver.WBAE)
	if len(shaped) == 0 || len(single) == 0 || len(weightsOf(test)) < 2 {
		return ""
	}
	e, ok := atEqualCost(shaped, single)
	if !ok {
		return "The curves of XBAE* and λ* share no range of path costs. Test more W to compare them at equal cost."
	}
	mean, least, most := sheet.FormatInterval(e.mean, e.least, e.most)
	return fmt.Sprintf("At equal path cost, XBAE* takes %s of λ*'s %s (between %s and %s). "+
		"That is the geometric mean over the costs that both reach, %.3f to %.3f times the optimum, "+
		"interpolated between the tested W.",
		mean, test[0].Objective.Noun(), least, most, e.from, e.to)
}

var boundNames = map[solver.Bound]string{solver.Plain: "plain", solver.GCD: "GCD", solver.ALB: "ALB"}

// experimentOf is equal for the scores that were measured alike, but for W, the contender and the bound.
func experimentOf(s studies.Score) results.Test {
	s.Bound = ""
	return testOf(s)
}

// run is what two tests must have in common for their scores to be compared.
type run struct {
	w         solver.Decimal
	contender studies.Contender
}

func runOf(s studies.Score) run { return run{s.W, s.Contender} }

// boundCharts draws what each bound saves over the weakest one that ran, given the scores of one experiment.
func boundCharts(scores []studies.Score) []*chart {
	under := group.Map(scores, func(s studies.Score) solver.Bound { return s.Bound })
	bounds := where([]solver.Bound{solver.Plain, solver.GCD, solver.ALB}, func(b solver.Bound) bool {
		return len(under[b]) > 0
	})
	var charts []*chart
	for i := 1; i < len(bounds); i++ {
		for _, measure := range []kind.Measure{kind.Expansions, kind.Seconds} {
			if c := boundChart(under[bounds[i]], under[bounds[0]], measure); c != nil {
				charts = append(charts, c)
			}
		}
	}
	return charts
}

// boundChart draws a measure under the stronger bound over that under the weaker. Where the weaker left
// instances unsolved there is no point, and where only the stronger did, the ratio is a lower bound.
func boundChart(stronger, weaker []studies.Score, measure kind.Measure) *chart {
	first, noun := stronger[0], "expansions"
	if measure == kind.Seconds {
		noun = "time"
	}
	name, base := boundNames[first.Bound], boundNames[weaker[0].Bound]
	c := newChart(rowOf(first.Cell).String()+": "+name, "W", fmt.Sprintf("%s, %s over %s", noun, name, base))
	c.subject, c.aspect = "bounds", noun
	if first.Kind() != kind.Single {
		c.aspect += " " + string(first.Cell.Kind())
	}
	without := map[run]float64{}
	for _, s := range where(weaker, studies.Score.SolvedAll) {
		s.Objective = measure
		without[runOf(s)] = s.Mean()
	}
	x := c.setWeightAxis(weightsOf(stronger))
	var all []curve
	for _, scores := range byContender(stronger) {
		line := curve{name: contenderName(scores[0].Contender)}
		for _, s := range scores {
			s.Objective = measure
			if ratio := s.Mean() / without[runOf(s)]; isFinite(ratio) {
				line.points = append(line.points, point{XY: plotter.XY{X: x(s.W), Y: ratio}, atLeast: !s.SolvedAll()})
			}
		}
		all = append(all, line)
	}
	if !c.addCurves(all) {
		return nil
	}
	even := plotter.XYs{{X: c.X.Min, Y: 1}, {X: c.X.Max, Y: 1}}
	c.Add(&plotter.Line{XYs: even, LineStyle: draw.LineStyle{Color: black, Width: 0.4}})
	c.setWorkAxis()
	return c
}
