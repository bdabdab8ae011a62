package report

import (
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// studyChart draws the mean of the objective against one parameter, and marks the study's
// entry, if it has one. It returns nil if no trial has a value yet.
func studyChart(s *studies.Study, p kind.Parameter, chosen table.Table) *chart {
	c := newChart(s.Cell.String(), p.Symbol, "mean "+s.Objective.Noun())
	c.aspect, c.panelTitle = p.Name, p.Symbol
	if !s.Kind().Wide() {
		c.aspect = strings.TrimSuffix(p.Symbol, "λ")
	}
	if s.Runner != "" && s.Objective.IsExpansions() {
		c.Y.Label.Text = "mean cost"
	}
	standings, winner := s.Standings()
	if winner.Stage > 0 {
		c.Y.Label.Text = "capped " + c.Y.Label.Text
	} else if s.Protocol == "quick" { // until there is a leader, nothing links the stages
		return nil
	}
	trials := where(standings, func(t studies.Trial) bool { return !math.IsNaN(t.Value) })
	if len(trials) == 0 {
		return nil
	}
	// A log scale has no place for 0, so it is drawn a step below the rest.
	floor := math.Inf(1)
	for _, t := range trials {
		if t.Value > 0 {
			floor = min(floor, t.Value/2)
		}
	}
	allZero := math.IsInf(floor, 1)
	if allZero {
		floor = 0
	}
	byState := map[studies.TrialState]plotter.XYs{}
	for _, t := range trials {
		byState[t.State] = append(byState[t.State], plotter.XY{X: place(p, t), Y: max(t.Value, floor)})
	}
	if p.IsLambda() {
		c.Add(policyLines{s.W, c.Legend.TextStyle})
	}
	c.addPoints("dropped (estimate)", byState[studies.Pruned], marker(draw.RingGlyph{}, grey, 2), false)
	c.addPoints("complete", byState[studies.Complete], marker(draw.CircleGlyph{}, blue, 2.2), false)
	for _, e := range chosen {
		c.panelTitle += " = " + p.Text(e.Values())
		name := c.panelTitle
		if !s.Kind().Wide() {
			name = "λ* = " + e.Lambda.String()
		}
		point := plotter.XY{X: p.Number(e.Values()), Y: max(winner.Value, floor)}
		c.addPoints(name, plotter.XYs{point}, marker(draw.PyramidGlyph{}, vermilion, 4.5), false)
	}
	c.setParameterAxis(s, p)
	if allZero {
		c.Y.Max = 1
		return c
	}
	margin := max(math.Pow(c.Y.Max/c.Y.Min, 0.06), 1.005)
	c.Y.Min, c.Y.Max = c.Y.Min/margin, c.Y.Max*margin*margin*margin
	c.Y.Scale, c.Y.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	return c
}

// shapeChart draws the line of equal priority through the source, beside WBAE*'s.
// Every other such line is a scaled copy of it.
func shapeChart(e table.Entry) *chart {
	c := newChart(e.Cell.String(), "g / h(source)", "h / h(source)")
	c.aspect, c.panelTitle, c.panelKeys = "shape", "equal priority, at d = 0", true
	right := 1.25 * e.W.Float()
	addLine := func(name string, points plotter.XYs, style draw.LineStyle) {
		line := &plotter.Line{XYs: points, LineStyle: style}
		c.Add(line)
		c.keys = append(c.keys, legendKey{name, line})
	}
	tuned := levelLine(e.W, e.Shape, right)
	addLine("XBAE*", tuned, draw.LineStyle{Color: vermilion, Width: 1.8})
	dashed := draw.LineStyle{Color: black, Width: 0.8, Dashes: []vg.Length{3, 2}}
	addLine("WBAE*", levelLine(e.W, solver.WBAEShape(e.W), right), dashed)
	c.addPoints("knee", tuned[1:len(tuned)-1], marker(draw.CircleGlyph{}, vermilion, 3), false)
	c.X.Min, c.X.Max, c.Y.Min, c.Y.Max = 0, right, 0, max(c.Y.Max, 1.1)
	return c
}

// levelLine returns the corners of min(W·(g + h), γ·g + ω·h) = W: the source at
// (0, 1), the knee if there is one, and the end, at h = 0 or else at g = right.
func levelLine(weight solver.Decimal, shape solver.Shape, right float64) plotter.XYs {
	w, gamma, omega := weight.Float(), shape.Gamma.Float(), shape.Omega.Float()
	line := plotter.XYs{{X: 0, Y: 1}}
	if omega > w {
		g := (omega - w) / (omega - gamma)
		line = append(line, plotter.XY{X: g, Y: 1 - g})
	}
	if gamma*right > w {
		return append(line, plotter.XY{X: w / gamma})
	}
	return append(line, plotter.XY{X: right, Y: (w - gamma*right) / omega})
}
