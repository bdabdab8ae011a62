package report

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/group"
)

var algorithmNames = map[solver.Algorithm]string{
	solver.XBAE: "XBAE*", solver.WBAE: "WBAE*",
	solver.WA: "WA*", solver.WBiA: "WBiA*", solver.WBS: "WBS*", solver.WMM: "WMM",
}

func policyName(p studies.Policy) string {
	if strings.EqualFold(string(p), "1/W^2") {
		return "1/W²"
	}
	return string(p)
}

// contenderName writes a name as a paper does: WA*, WBAE* λ = 1/W², WBAE* λ*.
func contenderName(c studies.Contender) string {
	name := cmp.Or(algorithmNames[c.Algorithm], string(c.Algorithm))
	word, label, labelled := strings.Cut(string(c.Policy), ":")
	switch policy := studies.Policy(word); {
	case policy == "" || policy == studies.Tuned && c.Algorithm == solver.XBAE:
	case policy == studies.Tuned:
		name += " λ*"
	case policy == studies.Published || policy == studies.Builtin:
		name += " " + word
	default:
		name += " λ = " + policyName(policy)
	}
	if labelled {
		name += " [" + cmp.Or(label, "no label") + "]"
	}
	return name
}

// byContender returns the scores of each contender of a test, from the lowest W up.
func byContender(test []studies.Score) [][]studies.Score {
	all := group.By(test, func(s studies.Score) string { return contenderName(s.Contender) })
	for _, scores := range all {
		slices.SortStableFunc(scores, func(a, b studies.Score) int { return cmp.Compare(a.W, b.W) })
	}
	return all
}

// look is how a curve is drawn. No two looks share both mark and dashes, so they differ in grey too.
type look struct {
	ink    color.Color
	mark   mark
	dashes []vg.Length
	// leads says that the curve is bold, and lies on top.
	leads bool
}

var (
	dashed, dotted, dashDotted = []vg.Length{4, 2}, []vg.Length{1, 1.5}, []vg.Length{5, 1.5, 1, 1.5}

	// The usual contenders look the same in every figure.
	looks = map[string]look{
		"XBAE*":           {vermilion, mark{corners: round, filled: true}, nil, true},
		"WBAE* λ*":        {blue, mark{corners: square, filled: true}, nil, true},
		"WBAE* published": {sky, mark{corners: square}, dashed, false},
		"WBAE* λ = 0":     {grey, mark{corners: round}, dotted, false},
		"WBAE* λ = 1/W²":  {green, mark{corners: pointsDown}, dotted, false},
		"WBAE* λ = 1/W":   {orange, mark{corners: diamond}, dotted, false},
		"WBAE* λ = 1":     {purple, mark{corners: pointsRight}, dotted, false},
		"WBAE* λ = W":     {grey, mark{corners: pointsLeft}, dotted, false},
		"WA*":             {black, mark{corners: pointsUp, filled: true}, dashed, false},
		"WBiA*":           {green, mark{corners: diamond, filled: true}, dashDotted, false},
		"WBS*":            {purple, mark{corners: pointsDown, filled: true}, dashed, false},
		"WMM":             {orange, mark{corners: pointsRight, filled: true}, dashDotted, false},
	}
)

// spareLook is the look of a chart's nth curve that has none of its own.
func spareLook(n int) look {
	inks := []color.Color{black, sky, vermilion, blue, purple}
	shapes := [][]vg.Point{pointsUp, round, diamond, square, pointsDown, pointsLeft, pointsRight}
	return look{inks[n%len(inks)], mark{corners: shapes[n%len(shapes)]}, []vg.Length{vg.Length(8 + 4*(n/7)), 2}, false}
}

// mark is a polygon about the origin, in units of its radius.
type mark struct {
	corners []vg.Point
	filled  bool
}

var (
	round, square, diamond  = polygon(16, 0, 1), polygon(4, 45, 1.25), polygon(4, 0, 1.3)
	pointsUp, pointsDown    = polygon(3, 90, 1.35), polygon(3, 270, 1.35)
	pointsLeft, pointsRight = polygon(3, 180, 1.35), polygon(3, 0, 1.35)
)

func polygon(sides int, degrees, radius float64) []vg.Point {
	corners := make([]vg.Point, sides)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (degrees/360 + float64(i)/float64(sides)))
		corners[i] = vg.Point{X: vg.Length(radius * cos), Y: vg.Length(radius * sin)}
	}
	return corners
}

const markRadius, arrowLength = 2.1, 9

func (l look) line() draw.LineStyle {
	if l.leads {
		return draw.LineStyle{Color: l.ink, Width: 1.4}
	}
	return draw.LineStyle{Color: l.ink, Width: 0.8, Dashes: l.dashes}
}

func (l look) drawMark(canvas *draw.Canvas, at vg.Point) {
	var outline vg.Path
	outline.Move(at.Add(l.mark.corners[0].Scale(markRadius)))
	for _, corner := range l.mark.corners[1:] {
		outline.Line(at.Add(corner.Scale(markRadius)))
	}
	outline.Close()
	if canvas.SetColor(color.White); l.mark.filled {
		canvas.SetColor(l.ink)
	}
	canvas.Fill(outline)
	canvas.SetLineStyle(draw.LineStyle{Color: l.ink, Width: 0.7})
	canvas.Stroke(outline)
}

func (l look) Thumbnail(canvas *draw.Canvas) {
	middle := canvas.Center()
	canvas.StrokeLine2(l.line(), canvas.Min.X, middle.Y, canvas.Max.X, middle.Y)
	l.drawMark(canvas, middle)
}

// arrow says that the true value lies higher.
type arrow struct{ ink color.Color }

func (a arrow) draw(canvas *draw.Canvas, from vg.Point) {
	tip := from.Add(vg.Point{Y: arrowLength})
	head := []vg.Point{tip.Add(vg.Point{X: -1.8, Y: -2.8}), tip, tip.Add(vg.Point{X: 1.8, Y: -2.8})}
	canvas.StrokeLines(draw.LineStyle{Color: a.ink, Width: 0.7}, []vg.Point{from, tip}, head)
}

func (a arrow) Thumbnail(canvas *draw.Canvas) {
	a.draw(canvas, canvas.Center().Sub(vg.Point{Y: arrowLength / 2}))
}

// curve is the line of one contender, with a point per W.
type curve struct {
	name   string
	points []point
	look
}

type point struct {
	plotter.XY
	// atLeast says that Y is a lower bound.
	atLeast bool
	// label is written beside the point, if there is room.
	label string
}

// curves draws all the lines of a chart, so that their labels can keep clear of them.
type curves struct {
	all   []curve
	style text.Style
}

// addCurves adds the curves that have points, with their keys, and reports whether there are any.
func (c *chart) addCurves(all []curve) bool {
	all = where(all, func(line curve) bool { return len(line.points) > 0 })
	spares, bounded := 0, false
	for i := range all {
		line := &all[i]
		if line.look = looks[line.name]; line.ink == nil {
			line.look = spareLook(spares)
			spares++
		}
		c.keys = append(c.keys, legendKey{line.name, line.look})
		for _, p := range line.points {
			c.X.Min, c.X.Max = min(c.X.Min, p.X), max(c.X.Max, p.X)
			c.Y.Min, c.Y.Max = min(c.Y.Min, p.Y), max(c.Y.Max, p.Y)
			bounded = bounded || p.atLeast
		}
	}
	if bounded {
		c.keys = append(c.keys, legendKey{"lower bound", arrow{black}})
	}
	style := c.Legend.TextStyle
	style.Font.Size, style.XAlign, style.YAlign = 7, draw.XCenter, draw.YCenter
	c.curves = all
	c.Add(gridLines{}, curves{all, style})
	return len(all) > 0
}

// GlyphBoxes keeps room for an arrow on the highest point.
func (cs curves) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	return []plot.GlyphBox{{X: 0.5, Y: 1, Rectangle: vg.Rectangle{Max: vg.Point{X: 1, Y: arrowLength / 2}}}}
}

func (cs curves) Plot(canvas draw.Canvas, axes *plot.Plot) {
	toX, toY := axes.Transforms(&canvas)
	at := func(p point) vg.Point { return vg.Point{X: toX(p.X), Y: toY(p.Y)} }
	leading := where(cs.all, func(c curve) bool { return c.leads })
	slices.Reverse(leading)
	var taken, crossed []vg.Rectangle
	for _, c := range append(where(cs.all, func(c curve) bool { return !c.leads }), leading...) {
		var path []vg.Point
		for _, p := range c.points {
			path = append(path, at(p))
		}
		canvas.StrokeLines(c.line(), path)
		for i, p := range c.points {
			if p.atLeast {
				arrow{c.ink}.draw(&canvas, path[i])
			}
			c.drawMark(&canvas, path[i])
			taken = append(taken, boxAbout(path[i], 2*markRadius, 2*markRadius))
			if i > 0 {
				crossed = append(crossed, dotsAlong(path[i-1], path[i])...)
			}
		}
	}
	for _, c := range cs.all {
		cs.style.Color = c.ink
		for _, p := range where(c.points, func(p point) bool { return p.label != "" }) {
			box, ok := freePlace(at(p), cs.style.Width(p.label), canvas.Rectangle, slices.Concat(taken, crossed))
			if !ok {
				box, ok = freePlace(at(p), cs.style.Width(p.label), canvas.Rectangle, taken)
			}
			if ok {
				canvas.FillText(cs.style, box.Min.Add(box.Size().Scale(0.5)), p.label)
				taken = append(taken, box)
			}
		}
	}
}

// dotsAlong covers a line closely enough that no label fits between two dots.
func dotsAlong(from, to vg.Point) (dots []vg.Rectangle) {
	span := to.Sub(from)
	steps := math.Ceil(math.Hypot(float64(span.X), float64(span.Y)) / 4)
	for i := range int(steps) {
		dots = append(dots, boxAbout(from.Add(span.Scale(vg.Length(float64(i)/steps))), 1, 1))
	}
	return dots
}

func boxAbout(middle vg.Point, width, height vg.Length) vg.Rectangle {
	half := vg.Point{X: width / 2, Y: height / 2}
	return vg.Rectangle{Min: middle.Sub(half), Max: middle.Add(half)}
}

// freePlace finds room for a label beside a point. The curves fall to the right, so it tries across them first.
func freePlace(p vg.Point, width vg.Length, within vg.Rectangle, taken []vg.Rectangle) (vg.Rectangle, bool) {
	const height, gap = 6, markRadius + 0.5
	sides := []vg.Point{{X: -1, Y: -1}, {X: 1, Y: 1}, {Y: -1.3}, {Y: 1.3}, {X: 1.1}, {X: -1.1}}
	for _, side := range sides {
		box := boxAbout(p.Add(vg.Point{X: side.X * (width/2 + gap), Y: side.Y * (height/2 + gap)}), width+1, height)
		overlaps := func(r vg.Rectangle) bool {
			return r.Min.X < box.Max.X && box.Min.X < r.Max.X && r.Min.Y < box.Max.Y && box.Min.Y < r.Max.Y
		}
		inside := box.Min.X >= within.Min.X-4 && box.Min.Y >= within.Min.Y-4 && box.Max.X <= within.Max.X+4
		if inside && !slices.ContainsFunc(taken, overlaps) {
			return box, true
		}
	}
	return vg.Rectangle{}, false
}
