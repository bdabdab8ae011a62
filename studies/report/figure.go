package report

import (
	"bytes"
	"fmt"
	"slices"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/internal/results"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// A figure fits one column of a two-column paper. It grows by the further lines of its legend.
const (
	figureWidth  = 3.5 * vg.Inch
	figureHeight = 2.6 * vg.Inch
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

// ScoreFigures returns the plots of a report's tests. Each test of several W has its objective against W
// and against path cost, and tests that differ only in the bound have what each bound saves.
// Their names start with the objective, "cost" or "bounds", and then an underscore.
func ScoreFigures(all []studies.Study, scores []studies.Score) []Figure {
	var figures []Figure
	names := map[string]fileNames{}
	add := func(charts []*chart) {
		for _, c := range charts {
			if names[c.subject] == nil {
				names[c.subject] = fileNames{}
			}
			figures = append(figures, Figure{c.subject + "_" + names[c.subject].take(c.Title.Text+" "+c.aspect), c})
		}
	}
	var shown []studies.Score
	for _, r := range results.Current(studies.Table(all), scores) {
		shown = append(shown, r.Score)
	}
	for _, ofRow := range group.By(shown, func(s studies.Score) rowName { return rowOf(s.Cell) }) {
		for _, test := range group.By(ofRow, testOf) {
			add(testCharts(test))
		}
		for _, experiment := range group.By(ofRow, experimentOf) {
			add(boundCharts(experiment))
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
	canvas := vgpdf.New(figureWidth, f.chart.height(figureWidth, figureHeight))
	f.chart.draw(draw.New(outlinedText{canvas}))
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	return file.Bytes(), err
}

func (c *chart) svg() ([]byte, error) {
	canvas := vgsvg.New(figureWidth, c.height(figureWidth, figureHeight))
	c.draw(draw.New(canvas))
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	// Liberation Sans, which the text was measured in, has the widths of the other two.
	return bytes.ReplaceAll(file.Bytes(), []byte("font-family:Liberation Sans"),
		[]byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif")), err
}

// The measures of a legend.
const keyHeight, thumbWidth, thumbGap, keyGap = 10, 16, 3, 8

// legendColumns returns the keys in as few lines as fit a width, and the width of each column.
func (c *chart) legendColumns(width vg.Length) (columns [][]legendKey, widths []vg.Length) {
	for lines := 1; lines <= len(c.keys); lines++ {
		columns, widths = slices.Collect(slices.Chunk(c.keys, lines)), nil
		total := vg.Length(-keyGap)
		for _, column := range columns {
			widest := vg.Length(0)
			for _, key := range column {
				widest = max(widest, c.Legend.TextStyle.Width(key.name))
			}
			widths = append(widths, thumbWidth+thumbGap+widest+keyGap)
			total += widths[len(widths)-1]
		}
		if total <= width-4 {
			break
		}
	}
	return columns, widths
}

// height returns that of the chart at a width, given what it would be with a legend of one line.
func (c *chart) height(width, usual vg.Length) vg.Length {
	if columns, _ := c.legendColumns(width); len(columns) > 0 {
		return usual + keyHeight*vg.Length(len(columns[0])-1)
	}
	return usual
}

// draw puts the legend below the plot, where it hides no point.
func (c *chart) draw(canvas draw.Canvas) {
	canvas.FillPolygon(c.BackgroundColor, []vg.Point{
		canvas.Min, {X: canvas.Min.X, Y: canvas.Max.Y}, canvas.Max, {X: canvas.Max.X, Y: canvas.Min.Y},
	})
	width := canvas.Size().X
	top, fitted := c.height(width, keyHeight)+2, *c.Plot
	fitted.Title.Text = shortened(c.Title.Text, c.Title.TextStyle, width-8)
	fitted.Draw(draw.Crop(canvas, 2, -6, top+2, -2))
	columns, widths := c.legendColumns(width)
	style, spare := c.Legend.TextStyle, width+keyGap
	style.YAlign = draw.YCenter
	for _, w := range widths {
		spare -= w
	}
	x := canvas.Min.X + max(spare, 0)/2
	for i, column := range columns {
		for line, key := range column {
			middle := vg.Point{X: x + thumbWidth/2, Y: top - keyHeight*(vg.Length(line)+0.5)}
			key.thumb.Thumbnail(&draw.Canvas{Canvas: canvas.Canvas, Rectangle: boxAbout(middle, thumbWidth, keyHeight)})
			name := shortened(key.name, style, width-thumbWidth-thumbGap)
			canvas.FillText(style, vg.Point{X: x + thumbWidth + thumbGap, Y: middle.Y}, name)
		}
		x += widths[i]
	}
}

// shortened drops the middle of words that are wider than the room.
func shortened(words string, style text.Style, room vg.Length) string {
	letters := []rune(words)
	for end := min(len(letters)/2-1, 60); end > 0 && style.Width(words) > room; end-- {
		words = string(letters[:end]) + "…" + string(letters[len(letters)-end:])
	}
	return words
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
