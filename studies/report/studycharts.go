package report

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// studyChart draws the mean of the objective against one parameter: any sweep of it, the trials, and
// the study's entry, if it has one. It returns nil if no trial has a value yet.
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
	trials := where(standings, func(t studies.Trial) bool { return !math.IsNaN(t.Value) })
	curve := sweepCurveOf(s, p)
	isSwept := len(curve.points) > 0
	switch {
	case isSwept && (winner.Stage > 0 || len(s.Kind().Parameters()) > 1):
		trials = nil // they ran under caps, or differ in other values too, so they do not lie on the curve
	case len(trials) == 0, winner.Stage == 0 && s.Protocol == "quick": // nothing links the stages before a leader
		return nil
	case winner.Stage > 0:
		c.Y.Label.Text = "capped " + c.Y.Label.Text
	}
	floor := floorUnder(trials, curve)
	c.Add(band{curve})
	if p.IsLambda() {
		c.Add(policyLines{s.W, c.Legend.TextStyle})
	}
	c.addTrials(p, trials, floor)
	if isSwept {
		c.addSweep(curve, floor)
	}
	for _, m := range where(curve.points, func(m sweepMark) bool { return m.isWinner }) {
		winner.Value = m.mean
	}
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
	if isSwept {
		c.fitToSweep(s, p, curve)
	}
	if floor == 0 {
		c.Y.Max = max(c.Y.Max, 1)
		return c
	}
	c.setWorkAxis()
	if isSwept {
		c.Y.Max *= math.Pow(c.Y.Max/c.Y.Min, 0.06) // room for an arrow
	}
	return c
}

// floorUnder returns where a mean of 0 is drawn: a step below the rest, since a log scale has no
// place for it. That is 0 only if all are.
func floorUnder(trials []studies.Trial, curve sweepCurve) float64 {
	var means []float64
	for _, t := range trials {
		means = append(means, t.Value)
	}
	for _, m := range curve.points {
		means = append(means, m.low)
	}
	if means = where(means, func(mean float64) bool { return mean > 0 }); len(means) == 0 {
		return 0
	}
	return slices.Min(means) / 2
}

// addTrials keeps estimates faint, and unlike anything that was measured.
func (c *chart) addTrials(p kind.Parameter, trials []studies.Trial, floor float64) {
	byState := map[studies.TrialState]plotter.XYs{}
	for _, t := range trials {
		byState[t.State] = append(byState[t.State], plotter.XY{X: place(p, t), Y: max(t.Value, floor)})
	}
	faint := marker(draw.CrossGlyph{}, color.Gray{Y: 0x77}, 2.2)
	c.addPoints("estimate only", byState[studies.Pruned], faint, false)
	c.addPoints(measuredKey, byState[studies.Complete], marker(draw.CircleGlyph{}, blue, 2.2), false)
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
