package listing

import (
	"fmt"
	"slices"
)

const maxLead, maxTrail, maxItems = 2, 4, 64

// columns is one way to read the rows of a listing: lead numbers such as an index,
// a start of so many items numbered from base, perhaps a goal, perhaps more numbers.
type columns struct {
	notation          *Notation
	lead, items, base int
}

func (c columns) isList(numbers []int) bool {
	if c.notation.hasPegs() {
		return !slices.ContainsFunc(numbers, func(peg int) bool {
			return peg < c.base || peg >= c.base+c.notation.Pegs
		})
	}
	return IsPermutation(numbers, c.base)
}

// cut divides a row, and reports whether it fits.
func (c columns) cut(r *row) (f Fields, ok bool) {
	end := c.lead + c.items
	if end > len(r.numbers) || !c.isList(r.numbers[c.lead:end]) {
		return f, false
	}
	f.Lead, f.Start = r.numbers[:c.lead], r.numbers[c.lead:end]
	// Any pegs make a list, so a goal of pegs must be set apart.
	rest := r.numbers[end:]
	if len(rest) >= c.items && c.isList(rest[:c.items]) && (!c.notation.hasPegs() || r.endsList(end)) {
		f.Goal, end = rest[:c.items], end+c.items
	}
	f.Trail = r.numbers[end:]
	return f, len(f.Trail) <= 1 || len(f.Trail) <= maxTrail &&
		(r.endsList(end) && len(f.Trail) < c.items-1 || c.notation.hasBoards() && c.items >= 9)
}

// marked reports whether the row's own punctuation sets the start apart.
func (c columns) marked(r *row) bool { return r.endsList(c.lead) && r.endsList(c.lead+c.items) }

// splitsList reports whether the row's punctuation contradicts the columns. A board
// may be written with a break after each of its rows.
func (c columns) splitsList(r *row) bool {
	inside := slices.DeleteFunc(slices.Clone(r.breaks), func(i int) bool { return i <= c.lead || i >= c.lead+c.items })
	return len(inside) > 0 && !c.notation.hasBoards()
}

// standsOut reports whether a goal or the row's punctuation bears a board's cells out.
func (c columns) standsOut(r *row) bool {
	f, ok := c.cut(r)
	inside := slices.ContainsFunc(r.breaks, func(i int) bool { return i > c.lead && i < c.lead+c.items })
	return ok && isBoard(c.items) && (f.Goal != nil || c.marked(r) && !inside)
}

func (c columns) describe(r *row) string {
	f, _ := c.cut(r)
	text := fmt.Sprintf("%d %s, numbered from %d", c.items, c.notation.Items, c.base)
	if r.lettered {
		text = fmt.Sprintf("%d %s", c.items, c.notation.Items)
	}
	text = [maxLead + 1]string{"", "an index, then ", "an index and one more number, then "}[c.lead] + text
	if f.Goal != nil {
		text += ", then a goal"
	}
	if len(f.Trail) == 1 {
		text += ", then one more number"
	} else if len(f.Trail) > 1 {
		text += ", then numbers that are ignored"
	}
	return text
}

// complaint says why a row does not fit the columns that so many others do.
func (c columns) complaint(r *row, others int) error {
	if others == 0 && len(r.numbers) > maxItems {
		return r.Errorf("no list among these %d numbers is an instance; the largest has %d items",
			len(r.numbers), maxItems)
	}
	list := r.numbers[min(c.lead, len(r.numbers)):min(c.lead+c.items, len(r.numbers))]
	problem := fmt.Sprintf("the line has %d numbers, which do not make an instance of size %d", len(r.numbers), c.items)
	if c.lead > 0 {
		problem += " after an index"
	}
	last := c.base + c.items - 1
	if c.notation.hasPegs() {
		last = c.base + c.notation.Pegs - 1
	}
	for i := len(list) - 1; i >= 0 && len(list) == c.items; i-- {
		if n := list[i]; n < c.base || n > last {
			problem = fmt.Sprintf("%d is not from %d to %d", n, c.base, last)
		} else if !c.notation.hasPegs() && slices.Contains(list[:i], n) {
			problem = fmt.Sprintf("%d is given twice", n)
		}
	}
	if len(list) > 0 && slices.Max(list) > 1000 {
		problem += " (separate the items, as by spaces)"
	}
	if others > 0 {
		problem += fmt.Sprintf(", unlike %d other lines", others)
	}
	return r.Errorf("%s; correct the line %s, or check --domain and --size", problem, r.Excerpt())
}
