package report

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// sweepCurve is the measured means along one parameter, from its lowest value up.
type sweepCurve struct {
	points []sweepMark
	// apart says that the values are words, with nothing between them.
	apart bool
}

// sweepMark has the interval of a point against the winner, whose own mean is taken as it is.
type sweepMark struct {
	x, mean, low, high float64
	atLeast, isWinner  bool
}

func sweepCurveOf(s *studies.Study, p kind.Parameter) sweepCurve {
	winner, _ := s.Winner()
	c := sweepCurve{apart: p.Choices != nil}
	for _, point := range s.Sweep {
		if point.Parameter != p.Name || math.IsNaN(point.Mean) {
			continue
		}
		m := sweepMark{
			x: p.Number(point.Values), mean: point.Mean, low: point.Mean, high: point.Mean,
			atLeast: point.Solved < point.Instances, isWinner: point.Values == winner.Values(),
		}
		r := point.Ratio
		if low, high := m.mean*r.Estimate/r.High, m.mean*r.Estimate/r.Low; low > 0 && isFinite(high) {
			m.low, m.high = low, high
		}
		c.points = append(c.points, m)
	}
	slices.SortFunc(c.points, func(a, b sweepMark) int { return cmp.Compare(a.x, b.x) })
	return c
}

const measuredKey = "measured"

var measuredLook = look{ink: blue, mark: mark{corners: round, filled: true}, leads: true}

// addSweep adds a curve, with no point below a floor.
func (c *chart) addSweep(curve sweepCurve, floor float64) {
	for i := range curve.points {
		m := &curve.points[i]
		m.mean, m.low, m.high = max(m.mean, floor), max(m.low, floor), max(m.high, floor)
		c.Y.Min, c.Y.Max = min(c.Y.Min, m.low), max(c.Y.Max, m.high)
	}
	c.Add(curve)
	// Its key stands for any complete trials too.
	c.keys = slices.DeleteFunc(c.keys, func(key legendKey) bool { return key.name == measuredKey })
	c.keys = append(c.keys, legendKey{measuredKey, measuredLook})
	if slices.ContainsFunc(curve.points, func(m sweepMark) bool { return m.low < m.high }) {
		c.keys = append(c.keys, legendKey{"95% interval", band{}})
	}
	if slices.ContainsFunc(curve.points, func(m sweepMark) bool { return m.atLeast }) {
		c.keys = append(c.keys, legendKey{"lower bound", arrow{blue}})
	}
}

// fitToSweep gives all curves of a study one y axis, so that a flat one looks flat. The x axis
// of a number of ours shrinks to what the other tuned values permit.
func (c *chart) fitToSweep(s *studies.Study, p kind.Parameter, curve sweepCurve) {
	for _, other := range s.Kind().Parameters() {
		for _, m := range where(sweepCurveOf(s, other).points, func(m sweepMark) bool { return m.low > 0 }) {
			c.Y.Min, c.Y.Max = min(c.Y.Min, m.low), max(c.Y.Max, m.high)
		}
	}
	first, last := curve.points[0].x, curve.points[len(curve.points)-1].x
	if !p.IsLambda() && !p.IsOwn() && !curve.apart && first < last {
		c.X.Min, c.X.Max = first, last
	}
}

// runs returns the stretches of neighbours that a line may join. It stops short of a lower bound.
func (c sweepCurve) runs() (runs [][]sweepMark) {
	for i, m := range c.points {
		switch {
		case m.atLeast:
		case i == 0 || c.apart || c.points[i-1].atLeast:
			runs = append(runs, []sweepMark{m})
		default:
			runs[len(runs)-1] = append(runs[len(runs)-1], m)
		}
	}
	return runs
}

func (c sweepCurve) Plot(canvas draw.Canvas, axes *plot.Plot) {
	toX, toY := axes.Transforms(&canvas)
	at := func(m sweepMark) vg.Point { return vg.Point{X: toX(m.x), Y: toY(m.mean)} }
	for _, run := range c.runs() {
		var line []vg.Point
		for _, m := range run {
			line = append(line, at(m))
		}
		canvas.StrokeLines(measuredLook.line(), line)
	}
	for _, m := range c.points {
		if m.atLeast {
			arrow{blue}.draw(&canvas, at(m))
			look{ink: blue, mark: mark{corners: round}}.drawMark(&canvas, at(m))
		} else {
			canvas.DrawGlyphNoClip(marker(draw.CircleGlyph{}, blue, 1.8), at(m))
		}
	}
}

// band is the interval of a curve. It is a plotter of its own, since it lies under the trials.
type band struct{ curve sweepCurve }

var paleBlue = color.RGBA{0xc6, 0xe0, 0xef, 0xff}

func (b band) Plot(canvas draw.Canvas, axes *plot.Plot) {
	toX, toY := axes.Transforms(&canvas)
	for _, run := range b.curve.runs() {
		var upper, lower []vg.Point
		for _, m := range run {
			upper = append(upper, vg.Point{X: toX(m.x), Y: toY(m.high)})
			lower = append(lower, vg.Point{X: toX(m.x), Y: toY(m.low)})
		}
		slices.Reverse(lower)
		if outline := slices.Concat(upper, lower); len(run) == 1 {
			canvas.StrokeLines(draw.LineStyle{Color: paleBlue, Width: 6}, outline)
		} else {
			canvas.FillPolygon(paleBlue, outline)
		}
	}
}

func (band) Thumbnail(canvas *draw.Canvas) {
	y := canvas.Center().Y
	canvas.StrokeLine2(draw.LineStyle{Color: paleBlue, Width: 6}, canvas.Min.X, y, canvas.Max.X, y)
}
