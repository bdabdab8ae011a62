package report

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// The picture's measures, in pixels. It is as wide as a README, unless its cells need more.
const (
	pictureWidth, pictureMargin = 800.0, 20.0
	cellHeight, cellGap         = 28.0, 2.0
	narrowestCell, widestCell   = 64.0, 110.0
	titleSize, bodySize         = 19.0, 14.0
	noteSize                    = 12.5
)

// The picture has a ground of its own, so it can be read even where a site's theme is not the system's.
const pictureStyle = `text { font-family: "Liberation Sans", Arial, Helvetica, sans-serif }
.ground { fill: #ffffff; stroke: #d1d9e0 } .title, .plain { fill: #1f2328 } .note { fill: #59636e }
.title { font-weight: bold } .centred { text-anchor: middle }
@media (prefers-color-scheme: dark) {
.ground { fill: #0d1117; stroke: #3d444d } .title, .plain { fill: #f0f6fc } .note { fill: #aab2bc }
}`

// SVG returns the overview as an SVG file, for light and dark pages alike.
func (o Overview) SVG() []byte {
	m, left, count := o.gains, 0.0, float64(len(o.gains.Weights))
	for _, row := range m.Rows {
		left = max(left, pictureMargin+textWidth(row.Name, bodySize)+8)
	}
	cellWidth := min(max((pictureWidth-pictureMargin-left)/count, narrowestCell), widestCell)
	p := picture{width: max(pictureWidth, left+count*cellWidth+pictureMargin), y: pictureMargin - 6}

	p.paragraph("title", titleSize, m.Title)
	p.y += 2
	p.paragraph("plain", bodySize, m.Lead)
	p.y += 10
	for i, w := range m.Weights {
		p.text(`class="plain centred"`, left+(float64(i)+0.5)*cellWidth, cellHeight, bodySize, "W = "+w.String())
	}
	for _, row := range m.Rows {
		p.y += cellHeight
		p.text(`class="plain"`, pictureMargin, cellHeight, bodySize, row.Name)
		for i, c := range row.Cells {
			if c != nil {
				p.box(c.Shade(), left+float64(i)*cellWidth, cellWidth, cellHeight, bodySize, c.Text())
			}
		}
	}
	p.y += cellHeight + 12
	p.legend()
	for _, note := range m.Notes {
		p.paragraph("note", noteSize, note)
	}
	height := p.y + pictureMargin - 4
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" `+
		`viewBox="0 0 %.0[1]f %.0[2]f" role="img">
<title>%s</title>
<style>%s</style>
<rect class="ground" x="0.5" y="0.5" width="%.0f" height="%.0f" rx="6"/>
%s</svg>
`, p.width, height, escaped(m.Title), pictureStyle, p.width-1, height-1, &p.body)
}

// picture is written from the top down; y is the top of the present line.
type picture struct {
	body     bytes.Buffer
	width, y float64
}

// text stands in the middle of a line of the given height.
func (p *picture) text(attributes string, x, height, size float64, words string) {
	fmt.Fprintf(&p.body, "<text %s x=\"%.1f\" y=\"%.1f\" font-size=\"%g\">%s</text>\n",
		attributes, x, p.y+height/2+0.35*size, size, escaped(words))
}

func (p *picture) box(s shade, x, width, height, size float64, words string) {
	fmt.Fprintf(&p.body, `<rect x="%.1f" y="%.1f" width="%.1f" height="%g" rx="2" fill="%s"/>`,
		x+cellGap/2, p.y+cellGap/2, width-cellGap, height-cellGap, s.Fill)
	p.text(`class="centred" fill="`+s.Ink+`"`, x+width/2, height, size, words)
}

func (p *picture) legend() {
	const width, height, before, after = 56.0, 20.0, "less work", "more work"
	x := pictureMargin + textWidth(before, noteSize) + 4
	p.text(`class="note"`, pictureMargin, height, noteSize, before)
	for _, s := range scale {
		p.box(s, x, width, height, noteSize, s.Name)
		x += width
	}
	p.text(`class="note"`, x+8, height, noteSize, after)
	p.y += height + 6
}

// paragraph breaks its lines itself, as SVG does not.
func (p *picture) paragraph(class string, size float64, text string) {
	for words := strings.Fields(text); len(words) > 0; p.y += 1.4 * size {
		fit := 1
		for fit < len(words) && textWidth(strings.Join(words[:fit+1], " "), size) <= p.width-2*pictureMargin {
			fit++
		}
		p.text(`class="`+class+`"`, pictureMargin, 1.4*size, size, strings.Join(words[:fit], " "))
		words = words[fit:]
	}
}

// textWidth leaves room for DejaVu Sans, the widest font that commonly stands in for Arial.
func textWidth(text string, size float64) float64 {
	face := font.DefaultCache.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, vg.Length(size))
	return 1.16 * float64(face.Width(text))
}

func escaped(text string) string {
	var safe strings.Builder
	_ = xml.EscapeText(&safe, []byte(text)) // a Builder never fails
	return safe.String()
}
