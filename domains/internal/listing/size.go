package listing

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	// sizeWords matches a line that spells out a size, like "n = 7", "7 pancakes" or "size: 3x4".
	sizeWords = regexp.MustCompile(`(?i)^(?:\d+|[\s\pP=×]|x|by|n|size|dim(?:ension)?s?|order|length|` +
		`num(?:ber)?|of|rows|col(?:umn)?s|width|height|pancakes|stack|dis[ck]s|board|puzzle)+$`)
	// columnsFirst matches a size that names the columns before the rows.
	columnsFirst = regexp.MustCompile(`(?i)^[\W\d]*(col|width)`)
	// spacedShape matches "3 x 4", which could also be a board's row with its blank.
	spacedShape = regexp.MustCompile(`^\d+\s+[xX*]\s+\d+$`)
	digits      = regexp.MustCompile(`\d+`)
)

// spelledSize returns the one or two numbers of a size that a title gives in words.
func spelledSize(title []row) (size []int) {
	turned := false
	for _, r := range title {
		if !sizeWords.MatchString(r.Text) {
			continue
		}
		turned = turned || len(size) == 0 && columnsFirst.MatchString(r.Text)
		for _, number := range digits.FindAllString(r.Text, 3) {
			n, _ := strconv.Atoi(number) // one that overflows fits no list
			size = append(size, n)
		}
	}
	if len(size) > 2 {
		return nil
	}
	if turned {
		slices.Reverse(size)
	}
	return size
}

// lengths returns the lengths that a list may have under a size line.
func (n *Notation) lengths(size []int) []int {
	switch {
	case len(size) == 0 || slices.Min(size) < 1 || slices.Max(size) > maxItems || !n.hasBoards():
		return size
	case len(size) == 2:
		return []int{size[0] * size[1], size[0] * size[0], size[1] * size[1], size[0], size[1]}
	}
	return []int{size[0] * size[0], size[0]}
}

// rewrap reads a size and one or two states whose lines break anywhere. It returns
// the size, which the title may have given, and a row for each state, or no rows.
func (n *Notation) rewrap(size []int, rows []row) ([]int, []row) {
	hasText := func(r row) bool { return len(r.words)+len(r.breaks) > 0 || r.stray != "" }
	if len(rows) < 2 || len(rows) > 2*maxItems+2 || slices.ContainsFunc(rows, hasText) {
		return size, nil
	}
	all := joinRows(rows)
	taken := []int{0}
	if len(size) == 0 {
		// Rows of one width are instances, whatever their first number.
		if !slices.ContainsFunc(rows, func(r row) bool { return len(r.numbers) != len(rows[0].numbers) }) {
			return size, nil
		}
		if taken = []int{1}; n.hasBoards() {
			taken = []int{1, 2}
		}
	}
	for _, k := range taken {
		stated, rest := slices.Concat(size, all.numbers[:k]), all.numbers[k:]
		for _, length := range n.lengths(stated) {
			wrapped := k > 0 && len(rows[0].numbers) > 2 || slices.ContainsFunc(rows[1:], func(r row) bool {
				return len(r.numbers) < length
			})
			if !wrapped || len(rest) != length && len(rest) != 2*length ||
				!n.isState(rest[:length]) || !n.isState(rest[len(rest)-length:]) {
				continue
			}
			var states []row
			for state := range slices.Chunk(rest, length) {
				states = append(states, row{Line: all.Line, numbers: state, lettered: all.lettered})
			}
			return stated, states
		}
	}
	return size, nil
}

// takeShape takes a size of rows and columns, if the first row has one such board or two.
func (l *listing) takeShape(size []int) {
	if !l.notation.hasBoards() || len(size) != 2 || l.shape.Rows > 0 ||
		min(size[0], size[1]) < 2 || max(size[0], size[1]) > l.notation.MaxCells {
		return
	}
	cells := size[0] * size[1]
	if width := len(l.rows[0].numbers); width >= cells && width <= cells+2 || width >= 2*cells && width <= 2*cells+2 {
		l.shape = Shape{Rows: size[0], Columns: size[1]}
	}
}

// checkCountLine takes a first line that gives the number of instances, their size, or both.
func (l *listing) checkCountLine(line *row) error {
	counts, count := line.numbers, l.count()
	// less the pegs' numbers
	width := len(l.rows[0].numbers) - 4*strings.Count(l.rows[0].Text, "(0)")
	// with a goal or not
	nearWidth := func(n int) bool { return n <= width && (n >= width-2 || 2*n <= width && 2*n >= width-2) }
	if l.notation.hasBoards() && len(counts) == 2 && max(counts[0], counts[1]) <= l.notation.MaxCells &&
		nearWidth(counts[0]*counts[1]) && l.shape.Rows == 0 {
		l.shape = Shape{Rows: counts[0], Columns: counts[1]}
		return nil
	}
	for i, n := range counts {
		if len(counts) == 2 && n == l.notation.Pegs && n != width && l.notation.hasPegs() && nearWidth(counts[1-i]) {
			continue
		}
		if n == width && n != count && !l.notation.hasBoards() {
			l.items = n
		}
		if n != count && !nearWidth(n) && (!l.notation.hasBoards() || n > l.notation.MaxCells || !nearWidth(n*n)) {
			return line.Errorf("%d is neither the number of instances that follow, %d, nor their size; "+
				"correct or remove the line", n, count)
		}
	}
	return nil
}
