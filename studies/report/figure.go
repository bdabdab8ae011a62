package report

import (
	"bytes"
	"fmt"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// A figure fits one column of a two-column paper.
const (
	figureWidth  = 3.5 * vg.Inch
	figureHeight = 2.6 * vg.Inch
	legendHeight = 14
)

// Figure is one plot.
type Figure struct {
	// Name is unique among the Figures of a call, and safe as a file name.
	Name  string
	chart *chart
}

// Figures returns the plots of a report: one per row that has a λ*, one per study
// and parameter, and one of each tuned shape.
func Figures(all []studies.Study) []Figure {
	var figures []Figure
	names := fileNames{}
	add := func(c *chart) { figures = append(figures, Figure{names.take(c.Title.Text + " " + c.aspect), c}) }
	for _, row := range rowsOf(all) {
		if c := row.chart(); c != nil {
			add(c)
		}
		for i := range row.studies {
			for _, c := range studyCharts(&row.studies[i]) {
				add(c)
			}
		}
	}
	return figures
}

// fileNames counts how often each name was asked for.
type fileNames map[string]int

// take returns a file name for a title, which no earlier title has got.
func (taken fileNames) take(title string) string {
	name := sheet.FileName(title)
	if taken[name]++; taken[name] > 1 || name == "" {
		return fmt.Sprintf("%s_%d", name, taken[name])
	}
	return name
}

// SVG returns the figure as an SVG file.
func (f Figure) SVG() ([]byte, error) { return f.chart.svg() }

// PDF returns the figure as a PDF file.
func (f Figure) PDF() ([]byte, error) {
	canvas := vgpdf.New(figureWidth, figureHeight)
	f.chart.draw(draw.New(outlinedText{canvas}))
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	return file.Bytes(), err
}

func (c *chart) svg() ([]byte, error) {
	canvas := vgsvg.New(figureWidth, figureHeight)
	c.draw(draw.New(canvas))
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	// Liberation Sans, which the text was measured in, has the widths of the other two.
	return bytes.ReplaceAll(file.Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif")), err
}

// draw puts the legend in a line below the plot, where it hides no point.
func (c *chart) draw(canvas draw.Canvas) {
	const thumb, gap = 10, 12
	canvas.FillPolygon(c.BackgroundColor, []vg.Point{canvas.Min, {X: canvas.Min.X, Y: canvas.Max.Y}, canvas.Max, {X: canvas.Max.X, Y: canvas.Min.Y}})
	c.Draw(draw.Crop(canvas, 2, -6, legendHeight, -2))
	style, width := c.Legend.TextStyle, vg.Length(-gap)
	style.YAlign = draw.YCenter
	for _, key := range c.keys {
		width += thumb + 2 + style.Width(key.name) + gap
	}
	x := canvas.Min.X + max(canvas.Size().X-width, 0)/2
	for _, key := range c.keys {
		key.thumb.Thumbnail(&draw.Canvas{Canvas: canvas.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x}, Max: vg.Point{X: x + thumb, Y: legendHeight}}})
		canvas.FillText(style, vg.Point{X: x + thumb + 2, Y: legendHeight / 2}, key.name)
		x += thumb + 2 + style.Width(key.name) + gap
	}
}

// outlinedText draws letters as shapes: gonum's PDF fonts have no λ.
type outlinedText struct{ *vgpdf.Canvas }

func (c outlinedText) FillString(face font.Face, origin vg.Point, text string) {
	var buffer sfnt.Buffer
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	at := func(p fixed.Point26_6) vg.Point {
		scale := face.Font.Size / vg.Length(em)
		return vg.Point{X: origin.X + vg.Length(p.X)*scale, Y: origin.Y - vg.Length(p.Y)*scale}
	}
	for _, letter := range text {
		// A letter that the font lacks is glyph 0, a box, or has no segments.
		glyph, _ := face.Face.GlyphIndex(&buffer, letter)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		var outline vg.Path
		var pen vg.Point
		for _, s := range segments {
			switch first := at(s.Args[0]); s.Op {
			case sfnt.SegmentOpMoveTo:
				outline.Move(first)
				pen = first
			case sfnt.SegmentOpLineTo:
				outline.Line(first)
				pen = first
			default: // TrueType curves are quadratic; PDF's are cubic
				end := at(s.Args[1])
				outline.CubeTo(pen.Add(first.Sub(pen).Scale(2.0/3)), end.Add(first.Sub(end).Scale(2.0/3)), end)
				pen = end
			}
		}
		if len(outline) > 0 {
			c.Fill(outline)
		}
		origin.X += face.Width(string(letter))
	}
}
