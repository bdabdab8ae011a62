package terminal

import (
	"cmp"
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
		blocks = append(slices.Clip(blocks),
			p.width.Paragraph("Not shown: "+strings.Join(p.hidden, ", ")+". --wide shows all.")+"\n")
	}
	return strings.Join(blocks, "\n")
}

// layout says how a table with a row per record gives way to a narrow screen.
type layout struct {
	title string
	// once are the columns that move to the heading if all rows agree.
	once []string
	// sections are groups of columns. While the table is too wide, it is divided by the next group.
	sections [][]string
	// spare are the columns that go, in this order, if it is still too wide.
	spare []string
	// long is a column that may be shortened, and prose one that may go under its row.
	long, prose string
	// rounded are the columns of means and times.
	rounded []string
}

// recognizable is the least of a long text that is worth showing.
const recognizable Width = 24

func (p *page) records(g grid, l layout) {
	if g.height() == 0 {
		return
	}
	heading, shown := g.hoist(l.title, l.once)
	for _, name := range l.rounded {
		shown = shown.with(name, column.rounded)
	}
	if shown.width() <= p.width {
		p.add(heading, shown.lines()...)
		return
	}
	prose, shown := shown.only(l.prose), shown.without(l.prose)
	slack := max(shown.only(l.long).width()-recognizable, 0)
	if shown.width()-slack > p.width && len(l.sections) > 0 {
		parts := g.split(l.sections[0])
		l.sections = l.sections[1:]
		for _, part := range parts {
			p.records(part, l)
		}
		return
	}
	for _, c := range shown.only(l.spare...) {
		if shown.width()-slack > p.width {
			shown = shown.without(c.name)
			p.hide(c.name)
		}
	}
	if excess := min(shown.width()-p.width, slack); excess > 0 {
		shown = p.shortened(shown, l.long, shown.only(l.long).width()-excess)
	}
	lines := p.squeezed(shown).lines()
	if len(prose) > 0 {
		lines = p.interleaved(lines, prose[0])
		if len(shown) == 1 { // what is left is a list, and needs no header
			lines = lines[1:]
		}
	}
	p.add(heading, lines...)
}

// interleaved puts each row's prose under it, and breaks that at semicolons where it can.
func (p *page) interleaved(lines []string, prose column) []string {
	const margin = indent + indent
	room, all := p.width-widthOf(margin), slices.Clone(lines[:1])
	for i, text := range prose.cells {
		var clauses []string
		for clause := range strings.SplitAfterSeq(text, "; ") {
			clauses = append(clauses, room.wrap(clause)...)
		}
		all = append(all, lines[i+1])
		for _, line := range room.fill(clauses) {
			all = append(all, margin+line)
		}
	}
	return all
}

// cross adds a table with a column per W. It loses nothing: if too wide, it is turned
// on its side, divided by rows, or continued below.
func (p *page) cross(title string, g grid) {
	heading, shown := g.hoist(title, append(slices.Clip(rowColumns), "label"))
	first := slices.IndexFunc(shown, column.isWeight)
	if first < 0 {
		return
	}
	names, weights := shown[:first], shown[first:]
	parts := g.split(append(slices.Clip(rowColumns), "label"))
	turned := transposed(names, weights)
	switch hasValues := names.index("value") >= 0; {
	case shown.width() <= p.width:
		p.add(heading, slices.Concat(withoutRepeats(names), weights).lines()...)
	case len(parts) > 1 && (hasValues || names.width() > p.width/2):
		for _, part := range parts {
			p.cross(title, part)
		}
	case turned.width() <= p.width:
		p.add(heading, turned.lines()...)
	default:
		for _, band := range p.bands(names, weights) {
			p.add(heading, p.squeezed(band).lines()...)
			heading = ""
		}
	}
}

// withoutRepeats names a row of Appendix F once, where it has a line per value.
func withoutRepeats(names grid) grid {
	last := names.index("value")
	if last < 0 {
		return names
	}
	sparse := slices.Clone(names)
	for i := range last {
		sparse[i].cells = slices.Clone(names[i].cells)
		for at := 1; at < names.height(); at++ {
			if slices.Equal(names[:last].row(at), names[:last].row(at-1)) {
				sparse[i].cells[at] = ""
			}
		}
	}
	return sparse
}

// transposed returns a table with a line per W.
func transposed(names, weights grid) grid {
	turned := grid{{name: "W", right: true}}
	for _, c := range weights {
		turned[0].cells = append(turned[0].cells, strings.TrimPrefix(c.name, "W="))
	}
	for at := range weights.height() {
		name := strings.Join(strings.Fields(strings.Join(names.row(at), " ")), " ")
		turned = append(turned, column{name: cmp.Or(name, "λ"), cells: weights.row(at), right: true})
	}
	return turned
}

// bands divides the weights evenly between the fewest tables that fit.
func (p *page) bands(names, weights grid) []grid {
	fits := func(size int) bool {
		for some := range slices.Chunk(weights, size) {
			if slices.Concat(names, some).width() > p.width {
				return false
			}
		}
		return true
	}
	size := (len(weights) + 1) / 2
	for size > 1 && !fits(size) {
		count := (len(weights) + size - 2) / (size - 1) // the fewest tables that are all smaller
		size = (len(weights) + count - 1) / count
	}
	var bands []grid
	for some := range slices.Chunk(weights, size) {
		bands = append(bands, slices.Concat(names, some))
	}
	return bands
}
