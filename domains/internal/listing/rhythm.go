package listing

import "slices"

// headRows is how many rows show a file's layout.
const headRows = 64

// rhythm is how a file's instances follow each other: after so many rows, one in
// every stride rows. A stride of 0 is not known.
type rhythm struct {
	skip, stride int
	// plain says that each row is an instance, which needs no other row to be read.
	plain bool
}

// rhythmOf judges a file by its first headRows rows.
func (n *Notation) rhythmOf(head []row, shape Shape) rhythm {
	first := slices.IndexFunc(head, func(r row) bool { return !r.isText() })
	if first < 0 || first > headRows/2 {
		return rhythm{}
	}
	body := head[first:]
	if slices.ContainsFunc(body, func(r row) bool { return r.hasLabel(startLabel) || r.hasLabel(goalLabel) }) {
		return rhythmOfLabels(head)
	}
	if !slices.ContainsFunc(body[1:], func(r row) bool { return len(r.numbers) != 1 }) {
		return rhythm{}
	}
	// The head may end within a board.
	for end := len(body); n.hasBoards() && end > len(body)-n.MaxCells/2-2; end-- {
		if probe := (listing{notation: n, shape: shape}); probe.foldBoards(body[:end]) {
			stride := (end + len(probe.rows) - 1) / len(probe.rows)
			if len(probe.rows) > 1 && n.isUsualGoal(probe.rows[1].numbers) {
				stride *= 2
			}
			return rhythm{skip: first, stride: stride}
		}
	}
	sized := len(spelledSize(head[:first])) > 0
	if len(body[0].numbers) <= 2 && (len(body[1].numbers) > 2 || body[1].isText()) ||
		spacedShape.MatchString(body[0].Text) {
		if again := slices.IndexFunc(body[1:], func(r row) bool { return r.Text == body[0].Text }); again >= 0 {
			return rhythm{skip: first, stride: again + 1}
		}
		for first, sized = first+1, true; first < headRows-4 && head[first].isText(); {
			first++
		}
	}
	if sized && n.alternates(head[first:first+4]) {
		return rhythm{skip: first, stride: 2}
	}
	return rhythm{skip: first, stride: 1, plain: true}
}

func rhythmOfLabels(head []row) (r rhythm) {
	last := -1
	for i := range head {
		if !head[i].hasLabel(startLabel) {
			continue
		}
		if last < 0 {
			r.skip = i
		} else {
			r.stride = max(r.stride, i-last)
		}
		last = i
	}
	return r
}
