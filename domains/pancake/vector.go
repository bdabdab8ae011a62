package pancake

import (
	"slices"
	"sync"
	"unsafe"

	"github.com/lambdatune/lambdatune/domains/internal/perm"
	"github.com/lambdatune/lambdatune/solver"
)

// lanes is the bytes of half a vector register. Each holds a pancake, or the plate.
const lanes = 32

// vectorSpace is shortSpace with AVX-512, which flips a stack by permuting its bytes and
// counts all gaps of both heuristics at once.
type vectorSpace[S shortState] struct {
	shortSpace[S]
	plan    *flipPlan
	targets *targets
}

// targets has a row for the heuristic to the goal, and one for that to the start.
type targets struct {
	// ranks has each pancake's place in the target, and counted the lowest rank beside
	// which a gap counts, by the place of the upper pancake.
	ranks, counted [2][lanes]byte
}

// flipPlan is the constants of flipAll for one height.
type flipPlan struct {
	// spread gives each word the bytes of eight pancakes, offsets finds them there,
	// and items cuts them to their bits. gather undoes spread.
	spread, offsets, items, gather [lanes]byte
	// plate puts the plate under the stack, and the second row after the first.
	plate [2][lanes]byte
	// under and top lead from a place to the next and to the first.
	under, top [2][lanes]byte
	// orders has, for each number flipped, the place that each pancake comes from.
	orders [lanes][lanes]byte

	height, width, nodeBytes uint64
}

// plans is by height, since a set's tasks may be many.
var plans [lanes]struct {
	once sync.Once
	plan *flipPlan
}

func newFlipPlan[S shortState](n int) *flipPlan {
	var node solver.Node[S]
	width := 3 + len(node.State)
	plan := &flipPlan{height: uint64(n), width: uint64(width), nodeBytes: uint64(unsafe.Sizeof(node))}
	for lane := range lanes {
		plan.spread[lane], plan.offsets[lane] = byte(lane/8*width+lane%8), byte(lane%8*width)
		plan.gather[lane] = byte(lane/width*8 + lane%width)
		if lane < n {
			plan.items[lane] = 1<<width - 1
		}
		for row, first := range []byte{0, lanes} {
			plan.plate[row][lane], plan.under[row][lane], plan.top[row][lane] = first, first+byte(lane)+1, first
		}
		for place := range lanes {
			plan.orders[lane][place] = byte(place)
		}
		slices.Reverse(plan.orders[lane][:lane])
	}
	plan.plate[0][n], plan.plate[1][n] = byte(n), byte(lanes+n)
	return plan
}

// fastest returns portable, or its like with vectors if the processor has them.
func fastest[S shortState](p *Puzzle, portable shortSpace[S], ignored int) solver.Space[S] {
	if !hasVectors {
		return portable
	}
	n, t := portable.n, new(targets)
	for row, target := range []perm.Compact{p.goal, p.start} {
		for rank := range n {
			t.ranks[row][target[rank]], t.counted[row][rank] = byte(rank), byte(ignored)
		}
		t.ranks[row][n], t.counted[row][n-1] = byte(n), 0 // the plate
	}
	plans[n].once.Do(func() { plans[n].plan = newFlipPlan[S](n) })
	return vectorSpace[S]{portable, plans[n].plan, t}
}

func (s vectorSpace[S]) Successors(from *solver.Node[S], buffer []solver.Node[S]) []solver.Node[S] {
	buffer = slices.Grow(buffer, s.n)[:s.n]
	return buffer[:flipAll(s.plan, s.targets, unsafe.Pointer(from), unsafe.Pointer(&buffer[0]))]
}
