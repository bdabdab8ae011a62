package terminal

import (
	"slices"
	"strings"
)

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
