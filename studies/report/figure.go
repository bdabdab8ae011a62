package report

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"html/template"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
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

// Six panels stand side by side on a desktop, and two on a phone.
const panelWidth, panelHeight = 156, 160

// panel returns the chart as a small SVG element, to stand under its study's name.
// A page may have 50,000 points in panels, and gonum's SVG spends an element on each.
func (c *chart) panel() (template.HTML, error) {
	plot := *c.Plot
	plot.Title.Text = c.panelTitle
	small := chart{Plot: &plot}
	if c.panelKeys {
		small.keys = c.keys
	}
	var drawing recorder.Canvas
	small.draw(draw.NewCanvas(&drawing, panelWidth, panelHeight))
	svg := panelWriter{pen: pen{colour: "#000000", width: 1}}
	for _, action := range drawing.Actions {
		if err := svg.replay(action); err != nil {
			return "", err
		}
	}
	svg.endPath()
	// The origin is at the bottom left, and every y is negated.
	return template.HTML(fmt.Sprintf(`<svg viewBox="0 %d %d %d" fill="none">%s</svg>`,
		-panelHeight, panelWidth, panelHeight, svg.String())), nil
}

type pen struct {
	colour  string
	width   vg.Length
	dashes  []vg.Length
	radians float64
}

// panelWriter writes a drawing as SVG, with one path for each run of marks in one style.
type panelWriter struct {
	strings.Builder
	pen
	saved []pen
	// style is that of the path being written, if there is one.
	style string
}

func (w *panelWriter) replay(action recorder.Action) error {
	switch a := action.(type) {
	case *recorder.SetColor:
		rgb := color.RGBAModel.Convert(cmp.Or[color.Color](a.Color, black)).(color.RGBA)
		w.colour = fmt.Sprintf("#%02x%02x%02x", rgb.R, rgb.G, rgb.B)
	case *recorder.SetLineWidth:
		w.width = a.Width
	case *recorder.SetLineDash:
		w.dashes = a.Dashes
	case *recorder.Rotate:
		w.radians += a.Angle
	case *recorder.Push:
		w.saved = append(w.saved, w.pen)
	case *recorder.Pop:
		w.pen, w.saved = w.saved[len(w.saved)-1], w.saved[:len(w.saved)-1]
	case *recorder.Fill:
		w.addPath(`fill="`+w.colour+`"`, a.Path)
	case *recorder.Stroke:
		style := `stroke="` + w.colour + `" stroke-width="` + tenths(w.width) + `"`
		if len(w.dashes) > 0 {
			style += ` stroke-dasharray="` + tenths(w.dashes...) + `"`
		}
		w.addPath(style, a.Path)
	case *recorder.FillString:
		w.endPath()
		turn := ""
		if w.radians != 0 {
			turn = fmt.Sprintf(` transform="rotate(%.0f)"`, -w.radians*180/math.Pi)
		}
		fmt.Fprintf(w, `<text x="%s" y="%s" font-size="%s" fill="%s"%s>%s</text>`,
			tenths(a.Point.X), tenths(-a.Point.Y), tenths(a.Size), w.colour, turn, html.EscapeString(a.String))
	default:
		return fmt.Errorf("a panel cannot draw %s", action.Call())
	}
	return nil
}

// addPath takes lines and whole circles, which is all that the charts have.
func (w *panelWriter) addPath(style string, path vg.Path) {
	if style != w.style {
		w.endPath()
		w.style = style
		w.WriteString(`<path ` + style + ` d="`)
	}
	for _, step := range path {
		switch step.Type {
		case vg.MoveComp:
			w.WriteString("M" + tenths(step.Pos.X, -step.Pos.Y))
		case vg.LineComp:
			w.WriteString("L" + tenths(step.Pos.X, -step.Pos.Y))
		case vg.ArcComp:
			w.WriteString("a" + tenths(step.Radius, step.Radius) + " 0 1 0 0 .1")
		case vg.CloseComp:
			w.WriteString("z")
		}
	}
}

func (w *panelWriter) endPath() {
	if w.style != "" {
		w.WriteString(`"/>`)
	}
	w.style = ""
}

func tenths(lengths ...vg.Length) string {
	words := make([]string, len(lengths))
	for i, length := range lengths {
		words[i] = strconv.FormatFloat(math.Round(10*float64(length))/10, 'f', -1, 64)
	}
	return strings.Join(words, " ")
}
