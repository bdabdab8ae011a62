package listing

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// listing is the instances of one or more puzzle files, one a row, with what the
// lines around them say.
type listing struct {
	notation *Notation
	rows     []row
	// more yields the further rows of a long, plain file, which are parsed anew
	// each time rather than kept. There are so many of them.
	more      iter.Seq[*row]
	moreCount int
	// asides are the lines of numbers, or with some, that are part of no instance.
	asides []row
	// comment is the comment above the first row, which may name the columns.
	comment string
	// heading is the last line of text above the rows, which may name their columns.
	heading *row
	// shape is the board's, if a header or the board's own lines give it.
	shape Shape
	// items is the number of pancakes or disks, if a header gives it.
	items int
	// drawn says that boards were written a row a line, labelled that they stood
	// under "starting positions for each tile". Each comes with an open question.
	drawn, labelled bool
	notes           []string
}

// all yields every row. One that is kept must be copied.
func (l *listing) all() iter.Seq[*row] {
	return func(yield func(*row) bool) {
		for i := range l.rows {
			if !yield(&l.rows[i]) {
				return
			}
		}
		if l.more == nil {
			return
		}
		for r := range l.more {
			if !l.repeatsHeading(r) && !yield(r) {
				return
			}
		}
	}
}

func (l *listing) count() int { return len(l.rows) + l.moreCount }

// repeatsHeading is true where files were joined.
func (l *listing) repeatsHeading(r *row) bool { return l.heading != nil && r.Text == l.heading.Text }

// parseListing finds the instances among a file's lines.
func parseListing(doc describe.Document, notation *Notation, shape Shape, layout describe.Layout) (listing, error) {
	l := listing{notation: notation, shape: shape}
	var rows []row
	for r := range notation.rows(doc, 0) {
		if rows = append(rows, r.kept()); len(rows) == headRows && notation.rhythmOf(rows, shape).plain {
			l.more = notation.rows(doc, r.Number)
			break
		}
	}
	for line := range doc.All() {
		if !isComment(line.Text) {
			break
		}
		l.comment = line.Text
	}
	err := l.find(rows, layout)
	return l, err
}

// find sets l.rows from the rows of a file, or from those before l.more.
func (l *listing) find(rows []row, layout describe.Layout) error {
	rows, err := detachLabels(rows)
	if err != nil {
		return err
	}
	label := slices.IndexFunc(rows, func(r row) bool { return len(r.numbers) == 0 && startLabel.MatchString(r.Text) })
	isGoalLabel := func(r row) bool { return len(r.numbers) == 0 && goalLabel.MatchString(r.Text) }
	if label >= 0 && slices.ContainsFunc(rows[label+1:], isGoalLabel) {
		return l.foldLabelled(rows, label)
	}

	first := slices.IndexFunc(rows, func(r row) bool { return !r.isText() })
	if first < 0 {
		return nil
	}
	if first > 0 {
		l.heading = &rows[first-1]
		l.notes = append(l.notes, fmt.Sprintf("%s: the text up to line %d is taken for a title or header, "+
			"and ends in %s", l.heading.File, l.heading.Number, l.heading.Excerpt()))
	}
	size, rows := spelledSize(rows[:first]), rows[first:]
	if done, err := l.fold(size, rows, layout); done {
		return err
	}
	if spacedShape.MatchString(rows[0].Text) && len(rows) > 1 && len(rows[0].numbers) == 3 {
		rows[0].numbers = slices.Delete(rows[0].numbers, 1, 2)
		if done, err := l.fold(size, rows, layout); done {
			return err
		}
	}
	return l.findLines(size, rows, layout)
}

// fold reads instances that run over several lines, and reports whether the rows are
// such. size is what the title says.
func (l *listing) fold(size []int, rows []row, layout describe.Layout) (bool, error) {
	if l.more != nil {
		return false, nil
	}
	if l.notation.hasBoards() && l.foldBoards(rows) {
		if rows[0].Number < l.rows[0].Number {
			size = rows[0].numbers
		}
		return true, l.pairGoals(size, layout)
	}
	if !slices.ContainsFunc(rows, func(r row) bool { return len(r.numbers) != 1 }) {
		l.rows = []row{joinRows(rows)} // one number a line
		l.takeShape(size)
		return true, nil
	}
	if size, l.rows = l.notation.rewrap(size, rows); l.rows == nil {
		return false, nil
	}
	if l.takeShape(size); !l.notation.hasBoards() {
		l.items = len(l.rows[0].numbers)
	}
	return true, l.pairGoals(size, layout)
}

// findLines reads a state or an instance a line, perhaps under a line with their number or size.
func (l *listing) findLines(size []int, rows []row, layout describe.Layout) error {
	var counts *row
	// Nothing counts 0, so "0 1" is a state of two items, even above one with a goal.
	isState := len(rows) > 1 && len(rows[0].numbers) == 2 &&
		slices.Contains(rows[0].numbers, 0) && len(rows[1].breaks) > 0
	if len(rows) > 1 && !isState && len(rows[0].numbers) <= 2 && (len(rows[1].numbers) > 2 || rows[1].isText()) {
		counts, size, rows = &rows[0], rows[0].numbers, rows[1:]
		if l.asides = append(l.asides, *counts); len(rows) > 1 && rows[0].isText() {
			l.heading, rows = &rows[0], rows[1:]
		}
	}
	l.rows = make([]row, 0, len(rows))
	headed := false
	for _, r := range rows {
		if l.repeatsHeading(&r) || counts != nil && r.Text == counts.Text {
			headed = true
			continue
		}
		if err := r.checkIsInstance(); err != nil {
			return err
		}
		r.headed, headed = headed, false
		l.rows = append(l.rows, r)
	}
	if len(l.rows) == 0 {
		return nil
	}
	if l.more != nil {
		for r := range l.more {
			if l.repeatsHeading(r) {
				continue
			}
			if err := r.checkIsInstance(); err != nil {
				return err
			}
			l.moreCount++
		}
	}
	if err := l.pairGoals(size, layout); err != nil {
		return err
	}
	if counts == nil {
		l.takeShape(size)
		return nil
	}
	return l.checkCountLine(counts)
}

func (r *row) checkIsInstance() error {
	switch {
	case r.isText():
		return r.Errorf("%s is not an instance; correct it, or start the line with # to make it a comment", r.Excerpt())
	case r.hasLabel(goalLabel) || strings.HasPrefix(r.Text, "->"):
		return r.strayGoal()
	}
	return nil
}
