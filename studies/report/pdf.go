package report

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdf returns the chart as a file. It does not use gonum's PDF, whose fonts have no λ.
func (c *chart) pdf() ([]byte, error) {
	height := c.height(figureWidth, figureHeight)
	size := fpdf.SizeType{Wd: figureWidth.Points(), Ht: height.Points()}
	page := pdfWriter{fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: size}), height}
	// The library appends to slices of the font, so it gets a copy.
	page.AddUTF8FontFromBytes("LiberationSans", "", slices.Clone(liberationsansregular.TTF))
	page.AddPage()
	if err := c.render(page, figureWidth, height); err != nil {
		return nil, err
	}
	var file bytes.Buffer
	err := page.Output(&file)
	return file.Bytes(), err
}

// pdfWriter draws on a page whose y runs down from the top.
type pdfWriter struct {
	*fpdf.Fpdf
	height vg.Length
}

func (p pen) rgb() (r, g, b int) { return int(p.colour.R), int(p.colour.G), int(p.colour.B) }

func (w pdfWriter) xy(p vg.Point) (x, y float64) { return p.X.Points(), (w.height - p.Y).Points() }

func (w pdfWriter) fill(p pen, path vg.Path) {
	w.SetFillColor(p.rgb())
	w.drawPath(path, "F")
}

func (w pdfWriter) stroke(p pen, path vg.Path) {
	var dashes []float64
	for _, dash := range p.dashes {
		dashes = append(dashes, dash.Points())
	}
	w.SetDrawColor(p.rgb())
	w.SetLineWidth(p.width.Points())
	w.SetDashPattern(dashes, 0)
	w.drawPath(path, "D")
}

func (w pdfWriter) drawPath(path vg.Path, style string) {
	for _, step := range path {
		switch x, y := w.xy(step.Pos); step.Type {
		case vg.MoveComp:
			w.MoveTo(x, y)
		case vg.LineComp:
			w.LineTo(x, y)
		case vg.ArcComp:
			w.ArcTo(x, y, step.Radius.Points(), step.Radius.Points(), 0, 0, 360)
		case vg.CloseComp:
			w.ClosePath()
		}
	}
	w.DrawPath(style)
}

func (w pdfWriter) write(p pen, face font.Face, at vg.Point, text string) {
	text = strings.Map(func(letter rune) rune {
		if glyph, err := face.Face.GlyphIndex(nil, letter); err != nil || glyph == 0 || letter > math.MaxUint16 {
			return '□'
		}
		return letter
	}, text)
	w.SetFont("LiberationSans", "", face.Font.Size.Points())
	w.SetTextColor(p.rgb())
	w.TransformBegin()
	w.TransformRotate(p.degrees, 0, w.height.Points())
	x, y := w.xy(at)
	w.Text(x, y, text)
	w.TransformEnd()
}
