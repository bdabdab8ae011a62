package listing

import (
	"cmp"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// foldBoards reads boards that are drawn a row a line, each perhaps under its size
// or a name. It reports false, and changes nothing, if the rows are not such boards.
func (l *listing) foldBoards(rows []row) bool {
	columns := len(rows[len(rows)-1].numbers)
	if columns < 2 || 2*columns > l.notation.MaxCells {
		return false
	}
	// The top of a board can be a smaller board by chance, so a square is tried first.
	heights := []int{columns}
	for height := l.notation.MaxCells / columns; height >= 2; height-- {
		heights = append(heights, height)
	}
	for _, height := range heights {
		shape := Shape{Rows: height, Columns: columns}
		if l.shape.Rows > 0 && shape != l.shape {
			continue
		}
		if boards, asides := boardsOf(rows, shape); len(boards) > 0 {
			l.rows, l.asides, l.shape, l.drawn = boards, asides, shape, true
			return true
		}
	}
	return false
}

func boardsOf(rows []row, shape Shape) (boards, asides []row) {
	headed := false
	for len(rows) > 0 {
		if first := &rows[0]; first.isText() || len(first.numbers) <= 2 && len(first.numbers) != shape.Columns {
			if len(boards) > 0 && goalLabel.MatchString(first.Text) {
				return nil, nil // a goal must not pass for one more instance
			}
			asides, rows, headed = append(asides, *first), rows[1:], true
			continue
		}
		isRagged := func(r row) bool { return len(r.numbers) != shape.Columns }
		if len(rows) < shape.Rows || slices.ContainsFunc(rows[:shape.Rows], isRagged) {
			return nil, nil
		}
		board := joinRows(rows[:shape.Rows])
		// A wrong shape shows in the first board; the rest of a long file need not be joined.
		if len(boards) == 0 && !IsPermutation(board.numbers, 0) && !IsPermutation(board.numbers, 1) {
			return nil, nil
		}
		board.headed, headed = headed, false
		boards, rows = append(boards, board), rows[shape.Rows:]
	}
	return boards, asides
}

// settleBoards finds the shape, and refuses boards that have two meanings.
func (l *listing) settleBoards(c columns, layout *describe.Layout) error {
	first := &l.rows[0]
	f, _ := c.cut(first)
	if l.shape.Rows == 0 {
		l.shape = Shape{Rows: side(c.items), Columns: side(c.items)}
	}
	const goals = "pick one with --goal blank-first or --goal blank-last"
	switch {
	case l.shape.Rows == 0:
		return first.Errorf("the file does not give the shape of its %d cells; give --size ROWSxCOLUMNS, "+
			"for at most %d cells", c.items, l.notation.MaxCells)
	case layout.Goal == "" && c.base == 1:
		return first.Errorf("with no 0, the blank may be 1 or %d; "+goals, c.items)
	case layout.Goal == "" && l.drawn && f.Goal == nil:
		return first.Errorf("the file does not say whether the goal has the blank first or last; " + goals)
	case layout.Listing == "" && l.labelled && describe.EndsIn(first.File, ".st"):
		l.notes = append(l.notes, first.File+" is read as the tile in each cell, as is usual for .st files; "+
			"--listing cell-of-tile picks the cell of each tile")
	case layout.Listing == "" && l.labelled:
		return first.Errorf("files with this label list either the tile in each cell or the cell of each tile; " +
			"pick one with --listing tile-in-cell or --listing cell-of-tile")
	}
	layout.Listing = cmp.Or(layout.Listing, describe.TileInCell)
	return nil
}

// isBoard reports whether so many cells can make a rectangle.
func isBoard(cells int) bool {
	return slices.ContainsFunc([]int{2, 3, 5, 7}, func(rows int) bool { return cells > rows && cells%rows == 0 })
}

// side returns the side of a square board of so many cells, or 0.
func side(cells int) int { return map[int]int{4: 2, 9: 3, 16: 4, 25: 5}[cells] }
