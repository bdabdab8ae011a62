package report

import (
	"encoding/xml"
	"fmt"
	"html/template"
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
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

// elements returns charts as SVG elements of the page, which sets their width.
func elements(charts []*chart, width, usualHeight vg.Length) ([]template.HTML, error) {
	var all []template.HTML
	for _, c := range charts {
		height := c.height(width, usualHeight)
		element, err := c.element(width, height, fmt.Sprintf(`style="aspect-ratio: %.0f/%.0f"`, width, height))
		if err != nil {
			return nil, err
		}
		all = append(all, template.HTML(element))
	}
	return all, nil
}

// svg returns the chart as a file.
func (c *chart) svg() ([]byte, error) {
	height := c.height(figureWidth, figureHeight)
	element, err := c.element(figureWidth, height, fmt.Sprintf(`xmlns="http://www.w3.org/2000/svg" `+
		`width="%.0fpt" height="%.0fpt" font-family="Liberation Sans,Arial,Helvetica,sans-serif"`, figureWidth, height))
	return []byte(xml.Header + element + "\n"), err
}

// element does not use gonum's SVG, which spends an element on each point: a page may have 50,000.
func (c *chart) element(width, height vg.Length, attributes string) (string, error) {
	var svg svgWriter
	if err := c.render(&svg, width, height); err != nil {
		return "", err
	}
	svg.endPath()
	// The origin is at the bottom left, and every y is negated.
	return fmt.Sprintf(`<svg viewBox="0 -%.0f %.0f %.0f" %s font-size="%d"><title>%s</title>%s</svg>`,
		height, width, height, attributes, usualSize, escaped(c.Title.Text), svg.String()), nil
}

// svgWriter writes a drawing as SVG, with one path for each run of marks in one style.
type svgWriter struct {
	strings.Builder
	// style is that of the path being written, if there is one.
	style string
}

// usualSize is that of most text, which need not state it.
const usualSize = 8

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func (w *svgWriter) fill(p pen, path vg.Path) { w.addPath(`fill="`+hex(p.colour)+`"`, path) }

func (w *svgWriter) stroke(p pen, path vg.Path) {
	style := `fill="none" stroke="` + hex(p.colour) + `" stroke-width="` + tenths(p.width) + `"`
	if len(p.dashes) > 0 {
		style += ` stroke-dasharray="` + tenths(p.dashes...) + `"`
	}
	w.addPath(style, path)
}

func (w *svgWriter) write(p pen, face font.Face, at vg.Point, text string) {
	w.endPath()
	more := ""
	if face.Font.Size != usualSize {
		more += ` font-size="` + tenths(face.Font.Size) + `"`
	}
	if p.colour != black {
		more += ` fill="` + hex(p.colour) + `"`
	}
	if p.degrees != 0 {
		more += fmt.Sprintf(` transform="rotate(%.0f)"`, -p.degrees)
	}
	// A wider font may stand in for the one that the text was measured in, and must not run into its neighbours.
	if utf8.RuneCountInString(text) > 10 {
		more += ` textLength="` + tenths(face.Width(text)) + `" lengthAdjust="spacingAndGlyphs"`
	}
	fmt.Fprintf(w, `<text x="%s" y="%s"%s>%s</text>`, tenths(at.X), tenths(-at.Y), more, escaped(text))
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
