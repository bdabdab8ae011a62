package pancake

import (
	"slices"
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
	plan *flipPlan
}

// flipPlan is the constants of flipAll. Where there are two rows, the first serves the
// heuristic to the goal, and the second that to the start.
type flipPlan struct {
	// spread gives each word the bytes of eight pancakes, offsets finds them there,
	// and items cuts them to their bits. gather undoes spread.
	spread, offsets, items, gather [lanes]byte
	// plate puts the plate under the stack, and the second row after the first.
	plate [2][lanes]byte
	// ranks has each pancake's place in the target, and counted the lowest rank beside
	// which a gap counts, by the place of the upper pancake.
	ranks, counted [2][lanes]byte
	// under and top lead from a place to the next and to the first.
	under, top [2][lanes]byte

	height, width, nodeBytes uint64
}

// flipOrders has, for each number flipped, the place that each pancake comes from.
var flipOrders = func() (orders [lanes][lanes]byte) {
	for flip := range orders {
		for place := range lanes {
			orders[flip][place] = byte(place)
		}
		slices.Reverse(orders[flip][:flip])
	}
	return orders
}()

// fastest returns portable, or its like with vectors if the processor has them.
func fastest[S shortState](p *Puzzle, portable shortSpace[S], ignored int) solver.Space[S] {
	if !hasVectors {
		return portable
	}
	var node solver.Node[S]
	n, width := portable.n, 3+len(node.State)
	plan := &flipPlan{height: uint64(n), width: uint64(width), nodeBytes: uint64(unsafe.Sizeof(node))}
	for lane := range lanes {
		plan.spread[lane], plan.offsets[lane] = byte(lane/8*width+lane%8), byte(lane%8*width)
		plan.gather[lane] = byte(lane/width*8 + lane%width)
		if lane < n {
			plan.items[lane] = 1<<width - 1
		}
	}
	for row, target := range []perm.Compact{p.goal, p.start} {
		first := byte(row * lanes)
		for lane := range byte(lanes) {
			plan.plate[row][lane], plan.under[row][lane], plan.top[row][lane] = first, first+lane+1, first
			plan.counted[row][lane] = byte(ignored)
		}
		for rank := range n {
			plan.ranks[row][target[rank]] = byte(rank)
		}
		plan.plate[row][n] += byte(n)
		plan.ranks[row][n], plan.counted[row][n-1] = byte(n), 0
	}
	return vectorSpace[S]{portable, plan}
}

func (s vectorSpace[S]) Successors(from *solver.Node[S], buffer []solver.Node[S]) []solver.Node[S] {
	buffer = slices.Grow(buffer, s.n)[:s.n]
	return buffer[:flipAll(s.plan, &flipOrders, unsafe.Pointer(from), unsafe.Pointer(&buffer[0]))]
}
