package report

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
)

// The colours are Okabe and Ito's, and every series has its own shape too.
var (
	blue      = color.RGBA{0x00, 0x72, 0xb2, 0xff}
	vermilion = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
	green     = color.RGBA{0x00, 0x9e, 0x73, 0xff}
	sky       = color.RGBA{0x56, 0xb4, 0xe9, 0xff}
	orange    = color.RGBA{0xe6, 0x9f, 0x00, 0xff}
	purple    = color.RGBA{0xcc, 0x79, 0xa7, 0xff}
	grey      = color.RGBA{0x80, 0x80, 0x80, 0xff}
	black     = color.RGBA{0x00, 0x00, 0x00, 0xff}
)

// chart is a plot that remembers what its legend is to show.
type chart struct {
	*plot.Plot
	keys []legendKey
	// curves are those of a test's chart.
	curves []curve
	// A file's name has the title and the aspect, which tells the charts of one study or test apart.
	// That of a test's chart starts with its subject.
	subject, aspect string
	// As a panel, the chart has panelTitle, and no legend unless panelKeys is set.
	panelTitle string
	panelKeys  bool
}

type legendKey struct {
	name  string
	thumb plot.Thumbnailer
}

func newChart(title, x, y string) *chart {
	c := &chart{Plot: plot.New()}
	c.Title.Text, c.X.Label.Text, c.Y.Label.Text = title, x, y
	for style, size := range map[*text.Style]vg.Length{
		&c.Title.TextStyle: 10, &c.X.Label.TextStyle: 9, &c.Y.Label.TextStyle: 9,
		&c.X.Tick.Label: 8, &c.Y.Tick.Label: 8, &c.Legend.TextStyle: 8,
	} {
		style.Font.Variant, style.Font.Size = "Sans", size
	}
	c.Title.Padding = 4
	c.X.Tick.Marker, c.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	c.X.Tick.Length, c.Y.Tick.Length = 3, 3
	return c
}

// addPoints adds a series, joined by a line if asked. The points must be finite.
func (c *chart) addPoints(name string, points plotter.XYs, glyph draw.GlyphStyle, joined bool) {
	if len(points) == 0 {
		return
	}
	if joined {
		c.Add(&plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: glyph.Color, Width: 0.8}})
	}
	series := &plotter.Scatter{XYs: points, GlyphStyle: glyph}
	c.Add(series)
	c.keys = append(c.keys, legendKey{name, series})
}

// rowChart draws λ* against W for the entries of one row.
func rowChart(row row, entries table.Table) *chart {
	c := newChart(row.String(), "W", "λ*")
	published := slices.DeleteFunc(table.Published(), func(e table.Entry) bool { return e.Row != row.Row })
	x := c.setWeightAxis(slices.Concat(entries, published).Weights())
	points := func(entries table.Table, backward bool) (xys plotter.XYs) {
		for _, e := range entries {
			xys = append(xys, plotter.XY{X: x(e.W), Y: along(e.Lambda, backward)})
		}
		return xys
	}
	single := where(entries, func(e table.Entry) bool { return !refines(e.Kind()) })
	pairs := where(entries, func(e table.Entry) bool { return refines(e.Kind()) })
	for i, e := range single {
		span := &plotter.Line{
			XYs: plotter.XYs{
				{X: x(e.W), Y: e.Origin.Low.Forward.Float()}, {X: x(e.W), Y: e.Origin.High.Forward.Float()},
			},
			LineStyle: draw.LineStyle{Color: color.RGBA{0xf5, 0xd7, 0xbf, 0xff}, Width: 5},
		}
		if c.Add(span); i == 0 {
			c.keys = append(c.keys, legendKey{"within 5%", span})
		}
	}
	c.addPoints("published", points(published, false), marker(draw.SquareGlyph{}, grey, 2.5), true)
	c.addPoints("λ*", points(single, false), marker(draw.CircleGlyph{}, vermilion, 2.5), true)
	c.addPoints("forward", points(pairs, false), marker(draw.TriangleGlyph{}, blue, 3), true)
	c.addPoints("backward", points(pairs, true), marker(draw.CrossGlyph{}, green, 3), true)
	c.Y.Min, c.Y.Max = 0, max(c.Y.Max, 1)
	return c
}

func along(lambda solver.Lambda, backward bool) float64 {
	if backward {
		return lambda.Backward.Float()
	}
	return lambda.Forward.Float()
}

func marker(shape draw.GlyphDrawer, ink color.Color, radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: ink, Radius: radius, Shape: shape}
}
