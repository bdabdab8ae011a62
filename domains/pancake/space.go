package pancake

import (
	"slices"

	"github.com/lambdatune/lambdatune/domains/internal/perm"
	"github.com/lambdatune/lambdatune/solver"
)

// gap says, for each direction, whether two neighbours count as a gap.
type gap struct{ toGoal, toStart int8 }

// gaps is indexed by the upper pancake, then the lower one; the plate is number n.
type gaps struct {
	n     int
	pairs []gap
}

func newGaps(p *Puzzle, ignored int) *gaps {
	n := len(p.start)
	counts := func(rank []int, upper, lower int) int8 {
		if lower == n && rank[upper] != n-1 {
			return 1
		}
		if lower < n && min(rank[upper], rank[lower]) >= ignored &&
			max(rank[upper]-rank[lower], rank[lower]-rank[upper]) > 1 {
			return 1
		}
		return 0
	}
	g := &gaps{n: n, pairs: make([]gap, 0, n*(n+1))}
	inGoal, inStart := perm.Inverse(p.goal.Items()), perm.Inverse(p.start.Items())
	for upper := range n {
		for lower := range n + 1 {
			g.pairs = append(g.pairs, gap{counts(inGoal, upper, lower), counts(inStart, upper, lower)})
		}
	}
	return g
}

func (g *gaps) between(upper, lower int) gap { return g.pairs[upper*(g.n+1)+lower] }

func (g *gaps) estimate(stack []int) (toGoal, toStart solver.Cost) {
	stack = append(stack, g.n)
	for i := range g.n {
		pair := g.between(stack[i], stack[i+1])
		toGoal += solver.Cost(pair.toGoal)
		toStart += solver.Cost(pair.toStart)
	}
	return toGoal, toStart
}

type shortState interface{ [1]uint64 | [2]uint64 }

// shortSpace has up to 25 pancakes, which fit two registers. Node.Move is the
// number flipped.
type shortSpace[S shortState] struct{ *gaps }

func (s shortSpace[S]) Estimate(state S) (toGoal, toStart solver.Cost) {
	return s.estimate(perm.Unpack(state, s.n))
}

// Successors builds each flip from the last: the reversed top grows by one
// pancake, and only the pair at the spatula changes the heuristics.
func (s shortSpace[S]) Successors(from *solver.Node[S], buffer []solver.Node[S]) []solver.Node[S] {
	width, last := uint(3+len(from.State)), len(from.State)-1
	item := uint64(1)<<width - 1
	low, high := from.State[0], from.State[last]*uint64(last)
	restLow, restHigh := low>>width|high<<(64-width), high>>width
	top := low & item
	flippedLow, flippedHigh := top, uint64(0)
	keptLow, keptHigh := ^item, ^uint64(0)

	buffer = slices.Grow(buffer, s.n)[:s.n]
	count := 0
	for flip := 2; flip <= s.n; flip++ {
		above := restLow & item
		restLow, restHigh = restLow>>width|restHigh<<(64-width), restHigh>>width
		flippedLow, flippedHigh = flippedLow<<width|above, flippedHigh<<width|flippedLow>>(64-width)
		keptLow, keptHigh = keptLow<<width, keptHigh<<width|keptLow>>(64-width)
		below := int(restLow & item)
		if flip == s.n {
			below = s.n
		}
		before, after := s.between(int(above), below), s.between(int(top), below)
		next := &buffer[count]
		next.State[last] = high&keptHigh | flippedHigh
		next.State[0] = low&keptLow | flippedLow
		next.Cost, next.Move = 1, uint8(flip)
		next.ToGoal = from.ToGoal + solver.Cost(after.toGoal-before.toGoal)
		next.ToStart = from.ToStart + solver.Cost(after.toStart-before.toStart)
		if flip != int(from.Move) {
			count++
		}
	}
	return buffer[:count]
}

// tallSpace is shortSpace for up to 64 pancakes, a word at a time.
type tallSpace struct{ *gaps }

func (s tallSpace) Estimate(state [6]uint64) (toGoal, toStart solver.Cost) {
	return s.estimate(perm.Unpack(state, s.n))
}

func (s tallSpace) Successors(from *solver.Node[[6]uint64], buffer []solver.Node[[6]uint64]) []solver.Node[[6]uint64] {
	const width = 6
	kept, top := from.State, perm.At(&from.State, 0)
	perm.Toggle(&kept, 0, top)
	flipped := [6]uint64{uint64(top)}
	for flip := 2; flip <= s.n; flip++ {
		above, below := perm.At(&kept, flip-1), s.n
		if flip < s.n {
			below = perm.At(&kept, flip)
		}
		perm.Toggle(&kept, flip-1, above)
		before, after := s.between(above, below), s.between(top, below)
		next := solver.Node[[6]uint64]{
			Cost: 1, Move: uint8(flip),
			ToGoal:  from.ToGoal + solver.Cost(after.toGoal-before.toGoal),
			ToStart: from.ToStart + solver.Cost(after.toStart-before.toStart),
		}
		carry := uint64(above)
		for i, word := range flipped {
			flipped[i], carry = word<<width|carry, word>>(64-width)
			next.State[i] = kept[i] | flipped[i]
		}
		if flip != int(from.Move) {
			buffer = append(buffer, next)
		}
	}
	return buffer
}
