package listing

import (
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// sightings counts the lines that share a note, and keeps the first.
type sightings struct {
	first describe.Line
	count int
}

func (s *sightings) add(l describe.Line) {
	if s.count++; s.count == 1 {
		s.first = l
	}
}

// note returns the note, if any line was seen. format has a verb for the line's text.
func (s *sightings) note(format string) []string {
	if s.count == 0 {
		return nil
	}
	place := fmt.Sprintf("%s:%d", s.first.File, s.first.Number)
	if s.count > 1 {
		place += fmt.Sprintf(" (the first of %d such lines)", s.count)
	}
	return []string{place + ": " + fmt.Sprintf(format, s.first.Excerpt())}
}

// hasUnused reports whether a row has numbers other than an index, the states, and
// the optimum that was taken from it.
func hasUnused(r *row, f Fields, optimum *describe.Optimum, optimumLeads bool) bool {
	spare := len(f.Lead) + len(f.Trail)
	if optimum != nil {
		spare--
	}
	if len(f.Lead) > 1 || len(f.Lead) == 1 && (optimum == nil || !optimumLeads) {
		spare--
	}
	return spare > 0 || slices.ContainsFunc(r.words, isFraction)
}

// noteAsides tells of the lines between instances whose numbers are neither the
// size, which is of so many items, nor the count.
func (l *listing) noteAsides(items, count int) {
	var unused sightings
	for _, r := range l.asides {
		known := []int{items, count, l.notation.Pegs}
		if l.shape.Rows == l.shape.Columns {
			known = append(known, l.shape.Rows)
		}
		isShape := slices.Equal(r.numbers, []int{l.shape.Rows, l.shape.Columns})
		isNew := func(n int) bool { return n == 0 || !slices.Contains(known, n) }
		if !isShape && slices.ContainsFunc(r.numbers, isNew) {
			unused.add(r.Line)
		}
	}
	l.notes = append(l.notes, unused.note("%s is ignored: it is no instance, nor their size or count")...)
}
