package report

import (
	"cmp"
	"fmt"
	"html"
	"html/template"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
)

// The sizes of a chart on the page, where a desktop has six, four or two side by side. They give all letters one size.
const (
	panelWidth, panelHeight = 156, 160
	smallWidth, smallHeight = 228, 180
	wideWidth, wideHeight   = 420, 220
)

// panels returns charts as the smallest SVG elements, to stand under their study's name.
func panels(charts ...*chart) ([]template.HTML, error) {
	var small []*chart
	for _, c := range charts {
		plot := *c.Plot
		plot.Title.Text = c.panelTitle
		panel := &chart{Plot: &plot}
		if c.panelKeys {
			panel.keys = c.keys
		}
		small = append(small, panel)
	}
	return elements(small, panelWidth, panelHeight)
}

// inline returns charts as SVG elements that have their own title and legend.
func inline(charts ...*chart) ([]template.HTML, error) {
	return elements(charts, smallWidth, smallHeight)
}

// elements does not use gonum's SVG, which spends an element on each point: a page may have 50,000.
func elements(charts []*chart, width, usualHeight vg.Length) ([]template.HTML, error) {
	var all []template.HTML
	for _, c := range charts {
		var drawing recorder.Canvas
		height := c.height(width, usualHeight)
		c.draw(draw.NewCanvas(&drawing, width, height))
		svg := svgWriter{pen: pen{colour: "#000000", width: 1}}
		for _, action := range drawing.Actions {
			if err := svg.replay(action); err != nil {
				return nil, err
			}
		}
		svg.endPath()
		// The origin is at the bottom left, and every y is negated.
		all = append(all, template.HTML(fmt.Sprintf(
			`<svg viewBox="0 -%.0[2]f %.0[1]f %.0[2]f" style="aspect-ratio: %.0[1]f/%.0[2]f" fill="none">`+
				`<title>%[3]s</title>%[4]s</svg>`, width, height, html.EscapeString(c.Title.Text), svg.String())))
	}
	return all, nil
}

type pen struct {
	colour  string
	width   vg.Length
	dashes  []vg.Length
	radians float64
}

// svgWriter writes a drawing as SVG, with one path for each run of marks in one style.
type svgWriter struct {
	strings.Builder
	pen
	saved []pen
	// style is that of the path being written, if there is one.
	style string
}

func (w *svgWriter) replay(action recorder.Action) error {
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
		return fmt.Errorf("the page cannot draw %s", action.Call())
	}
	return nil
}

// addPath takes lines and whole circles, which is all that the charts have.
func (w *svgWriter) addPath(style string, path vg.Path) {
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

func (w *svgWriter) endPath() {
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
