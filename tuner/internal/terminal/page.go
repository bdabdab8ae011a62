package terminal

import (
	"slices"
	"strings"
)

// page collects tables, and what they leave out.
type page struct {
	width  Width
	blocks []string
	hidden []string
}

// add appends a block of lines under a heading, which may be empty.
func (p *page) add(heading string, lines ...string) {
	p.blocks = append(p.blocks, strings.Join(append(p.width.wrap(heading), lines...), "\n")+"\n")
}

func (p *page) hide(what string) {
	if !slices.Contains(p.hidden, what) {
		p.hidden = append(p.hidden, what)
	}
}

// squeezed shortens the widest columns until g fits, when nothing else has helped.
func (p *page) squeezed(g grid) grid {
	const least = 3
	for g.width() > p.width {
		widest := slices.MaxFunc(g, func(a, b column) int { return int(a.width() - b.width()) })
		if widest.width() <= least {
			break
		}
		g = p.shortened(g, widest.name, max(widest.width()-(g.width()-p.width), widest.width()*3/4))
	}
	return g
}

func (p *page) shortened(g grid, name string, to Width) grid {
	p.hide("the middle of long texts")
	return g.with(name, func(c column) column {
		c.name = to.Shorten(c.name)
		return c.mapped(to.Shorten)
	})
}

func (p *page) String() string {
	blocks := p.blocks
	if len(p.hidden) > 0 {
		blocks = append(slices.Clip(blocks), p.width.Paragraph("Not shown: "+strings.Join(p.hidden, ", ")+". --wide shows all.")+"\n")
	}
	return strings.Join(blocks, "\n")
}
