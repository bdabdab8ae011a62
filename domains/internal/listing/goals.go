package listing

import (
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// alternates reports whether just every second row is a solved state.
func (n *Notation) alternates(rows []row) bool {
	for i := range rows {
		if n.isUsualGoal(n.stateOf(&rows[i])) != (i%2 == 1) {
			return false
		}
	}
	return true
}

// pairGoals makes one row of each start and the goal below it, in a file of the form
// "size, start, goal". size has the numbers above the first state: its size, or a count.
func (l *listing) pairGoals(size []int, layout describe.Layout) error {
	n, rows := l.notation, l.rows
	if len(rows) == 0 || len(rows)%2 == 1 || l.more != nil || len(size) == 0 && !l.drawn {
		return nil
	}
	length, blocks := len(n.stateOf(&rows[0])), true
	for i := range rows {
		if length == 0 || len(n.stateOf(&rows[i])) != length || i%2 == 1 && rows[i].headed {
			return nil
		}
		blocks = blocks && (i == 0 || i%2 == 1 || rows[i].headed)
	}
	isShape := n.hasBoards() && len(size) == 2 && size[0]*size[1] == length
	sized := slices.Contains(n.lengths(size), length)
	counted := !isShape && slices.Contains(size, len(rows))
	halved := !isShape && slices.Contains(size, len(rows)/2)
	solved := n.alternates(rows) || len(rows) == 2 && n.isUsualGoal(n.stateOf(&rows[1]))
	const wayOut = "write START -> GOAL on one line, or put the number of instances in place of the size"
	switch {
	case counted && (!solved || !sized || len(size) > 1):
		return nil
	case !counted && (solved && (sized || halved || l.drawn) || halved && len(rows) == 2 && !l.drawn):
	case !sized || !blocks && !counted:
		return nil
	// A set of oblong boards is written in this way, and --goal is for files that state none.
	case !solved && n.hasBoards() && (layout.Goal != "" || isShape && size[0] != size[1] && !l.drawn):
		l.notes = append(l.notes, fmt.Sprintf("%s:%d is read as a second instance; if it is the first one's goal, "+
			"write START -> GOAL on one line", rows[1].File, rows[1].Number))
		return nil
	case counted:
		return rows[1].Errorf("this is either the goal of the line above or an instance that is already solved, "+
			"since %d may be the size or the count; write START -> GOAL on one line, or remove the first line", size[0])
	default:
		return rows[1].Errorf("after a size and a start, this is either the goal or a second instance; " + wayOut)
	}
	l.rows = make([]row, 0, len(rows)/2)
	for pair := range slices.Chunk(rows, 2) {
		joined := joinRows(pair)
		joined.Text, joined.breaks = pair[0].Text+" -> "+pair[1].Text, []int{len(pair[0].numbers)}
		l.rows = append(l.rows, joined)
	}
	l.notes = append(l.notes, rows[0].File+" is read as a start, and below it the goal")
	return nil
}

// goalFirst reports whether the header names the goal's column before the start's.
func (l *listing) goalFirst() bool {
	if l.heading == nil {
		return false
	}
	goal := slices.IndexFunc(l.heading.words, goalLabel.MatchString)
	return goal >= 0 && goal < slices.IndexFunc(l.heading.words, startLabel.MatchString)
}
