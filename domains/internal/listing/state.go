package listing

import (
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// IsPermutation reports whether numbers has each of base, base+1, … once.
func IsPermutation(numbers []int, base int) bool {
	var seen uint64
	for _, n := range numbers {
		if n -= base; n < 0 || n >= min(len(numbers), maxItems) || seen&(1<<n) != 0 {
			return false
		}
		seen |= 1 << n
	}
	return true
}

func (n *Notation) isState(list []int) bool {
	return len(list) >= 2 && (columns{notation: n}.isList(list) || columns{notation: n, base: 1}.isList(list))
}

// stateOf returns the state that is all of a row, or nil.
func (n *Notation) stateOf(r *row) []int {
	if n.IsOwn != nil && n.IsOwn(r.Line) {
		if f, err := n.ParseOwn(r.Line); err == nil && len(f.Lead)+len(f.Goal)+len(f.Trail) == 0 {
			return f.Start
		}
	} else if n.isState(r.numbers) {
		return r.numbers
	}
	return nil
}

// isUsualGoal reports whether a state is solved, and so of no use as an instance.
func (n *Notation) isUsualGoal(state []int) bool {
	switch last := len(state) - 1; {
	case last < 1:
		return false
	case n.hasPegs():
		return slices.Min(state) == slices.Max(state) && state[0] >= n.Pegs-1
	case n.hasBoards() && state[last] == 0:
		return slices.IsSorted(state[:last])
	}
	return slices.IsSorted(state)
}

// isGoal reports whether a state, numbered from 0, is the goal of instances that state none.
func (n *Notation) isGoal(state []int, layout describe.Layout) bool {
	return n.isUsualGoal(state) && (!n.hasBoards() || (state[0] != 0) == (layout.Goal == describe.BlankLast))
}
