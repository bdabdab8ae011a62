package listing

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// trial is how a listing's rows fit some columns.
type trial struct {
	columns
	fitting, width int
	// misfit is the first row that does not fit.
	misfit *row
}

func (t *trial) add(r *row) {
	_, ok := t.cut(r)
	// With no punctuation, only equal widths tell an optimum from a stray number.
	if ok && !slices.ContainsFunc(r.breaks, func(i int) bool { return i >= t.lead+t.items }) {
		t.width = cmp.Or(t.width, len(r.numbers))
		ok = len(r.numbers) == t.width
	}
	if ok {
		t.fitting++
	} else if t.misfit == nil {
		misfit := r.kept()
		t.misfit = &misfit
	}
}

// candidates returns the ways to read the first few rows, plainest first.
func candidates(rows []row, notation *Notation, items int) []columns {
	var all []columns
	for i := range rows[:min(len(rows), 5)] {
		r := &rows[i]
		for lead := range maxLead + 1 {
			for n := min(len(r.numbers)-lead, maxItems); n >= 2; n-- {
				for base := range 2 {
					c := columns{notation, lead, n, base}
					if _, ok := c.cut(r); ok && (items == 0 || n == items) &&
						(base == 0 || !r.lettered) && !c.splitsList(r) && !slices.Contains(all, c) {
						all = append(all, c)
					}
				}
			}
		}
	}
	return all
}

// chooseColumns decides from all rows how to read them. items is the size that a
// flag or header gives, or 0.
func (l *listing) chooseColumns(items int, layout describe.Layout) (columns, error) {
	first, notation := &l.rows[0], l.notation
	if i := slices.IndexFunc(l.rows, func(r row) bool { return len(r.numbers) == 0 }); i >= 0 {
		return columns{}, l.rows[i].Errorf("no state follows this label; add one, or remove the line")
	}
	var fitting []columns
	var trials []trial
	best, mostRows, misfit := columns{notation, 0, cmp.Or(items, len(first.numbers)), 0}, 0, first
	for _, c := range candidates(l.rows, notation, items) {
		if notation.hasPegs() && layout.FirstPeg != "" && !first.lettered &&
			fmt.Sprint(c.base) != string(layout.FirstPeg) {
			continue
		}
		// A faulty board must not pass for a smaller one with an index or an optimum.
		if notation.hasBoards() && items == 0 && side(c.items) == 0 &&
			side(len(first.numbers)) > 0 && !c.standsOut(first) {
			continue
		}
		trials = append(trials, trial{columns: c})
	}
	// counted says that the first column counts up from 0 or 1.
	counted, index := first.numbers[0] <= 1 && (l.count() > 1 || !notation.hasPegs()), first.numbers[0]
	for r := range l.all() {
		counted, index = counted && r.numbers[0] == index, index+1
		for i := range trials {
			trials[i].add(r)
		}
	}
	for _, t := range trials {
		if t.misfit == nil {
			fitting = append(fitting, t.columns)
		} else if t.fitting > mostRows {
			best, mostRows, misfit = t.columns, t.fitting, t.misfit
		}
	}
	if len(fitting) == 0 {
		return best, best.complaint(misfit, mostRows)
	}
	prefer := func(wanted func(columns) bool) {
		if slices.ContainsFunc(fitting, wanted) {
			fitting = slices.DeleteFunc(slices.Clone(fitting), func(c columns) bool { return !wanted(c) })
		}
	}
	if len(first.breaks) > 0 || enclosed.MatchString(first.Text) {
		prefer(func(c columns) bool { return c.marked(first) })
	}
	if notation.hasBoards() {
		// The start of a rectangle can be a smaller square by chance.
		prefer(func(c columns) bool {
			return !slices.ContainsFunc(fitting, func(o columns) bool {
				return o.lead == c.lead && o.items > c.items && isBoard(o.items)
			})
		})
		prefer(func(c columns) bool { return side(c.items) > 0 })
	}
	prefer(func(c columns) bool { return c.lead == 0 || counted })
	prefer(func(c columns) bool {
		return c.items == len(first.numbers) && c.items == notation.UsualItems
	})
	// Of two readings of one size, no flag could pick: a first column that counts is an index.
	prefer(func(c columns) bool {
		return !slices.ContainsFunc(fitting, func(o columns) bool {
			return o.items == c.items && o.lead > c.lead && o.lead == 1
		})
	})
	// The plain reading wins over one that takes its last number for an optimum.
	chosen := fitting[0]
	for _, other := range fitting[1:] {
		switch {
		case other.lead == chosen.lead && other.items < chosen.items:
			if !notation.hasPegs() {
				l.notes = append(l.notes, fmt.Sprintf("%s could also be %s; --size %d picks that",
					first.File, other.describe(first), other.items))
			}
		case other.items == chosen.items && other.lead == chosen.lead:
			return chosen, first.Errorf("the pegs could be numbered 0 to %d or 1 to %d; "+
				"pick one with --first-peg 0 or --first-peg 1", notation.Pegs-1, notation.Pegs)
		case other.lead <= 1:
			return chosen, first.Errorf("the file can be read as %s (--size %d), or as %s (--size %d); "+
				"pick one with that flag, or set the lists apart with brackets",
				chosen.describe(first), chosen.items, other.describe(first), other.items)
		}
	}
	if !chosen.marked(first) || notation.hasPegs() || chosen.lead > 0 {
		l.notes = append(l.notes, fmt.Sprintf("%s is read as %s", first.File, chosen.describe(first)))
	}
	return chosen, nil
}

var enclosed = regexp.MustCompile(`^[\[({].*[\])}]$`)
