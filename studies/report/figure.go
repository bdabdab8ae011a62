package report

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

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

// PDF returns the figure as a PDF file, with its font embedded.
func (f Figure) PDF() ([]byte, error) { return f.chart.pdf() }

// pen is the state in which something is drawn. Only text is ever turned, about the origin.
type pen struct {
	colour  color.RGBA
	width   vg.Length
	dashes  []vg.Length
	degrees float64
}

// format writes what charts are made of: text, and paths of lines and whole circles.
type format interface {
	fill(pen, vg.Path)
	stroke(pen, vg.Path)
	write(p pen, face font.Face, at vg.Point, text string)
}

func (c *chart) render(out format, width, height vg.Length) error {
	var drawing recorder.Canvas
	c.draw(draw.NewCanvas(&drawing, width, height))
	now, saved := pen{colour: black, width: 1}, []pen{}
	for _, action := range drawing.Actions {
		switch a := action.(type) {
		case *recorder.SetColor:
			now.colour = color.RGBAModel.Convert(cmp.Or[color.Color](a.Color, black)).(color.RGBA)
		case *recorder.SetLineWidth:
			now.width = a.Width
		case *recorder.SetLineDash:
			now.dashes = a.Dashes
		case *recorder.Rotate:
			now.degrees += a.Angle * 180 / math.Pi
		case *recorder.Push:
			saved = append(saved, now)
		case *recorder.Pop:
			now, saved = saved[len(saved)-1], saved[:len(saved)-1]
		case *recorder.Fill:
			out.fill(now, a.Path)
		case *recorder.Stroke:
			out.stroke(now, a.Path)
		case *recorder.FillString:
			if strings.TrimSpace(a.String) != "" {
				out.write(now, font.DefaultCache.Lookup(a.Font, a.Size), a.Point, a.String)
			}
		default:
			return fmt.Errorf("a chart cannot draw %s", action.Call())
		}
	}
	return nil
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
	// On a log scale gonum takes the y label to stand near the top, and keeps room for it there.
	fitted.Y.Label.Text = " "
	area := draw.Crop(canvas, 2, -6, top+2, -2)
	fitted.Draw(area)
	label := c.Y.Label.TextStyle
	label.Rotation, label.XAlign, label.YAlign = math.Pi/2, draw.XCenter, draw.YTop
	const lift = 6 // the x axis is taller than the title
	canvas.FillText(label, vg.Point{X: area.Min.X, Y: area.Center().Y + lift}, c.Y.Label.Text)
	c.drawLegend(canvas, top)
}

func (c *chart) drawLegend(canvas draw.Canvas, top vg.Length) {
	width := canvas.Size().X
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
