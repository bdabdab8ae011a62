package pancake

import (
	"slices"
	"sync"
	"unsafe"

	"github.com/lambdatune/lambdatune/domains/internal/perm"
	"github.com/lambdatune/lambdatune/solver"
)

// lanes is the bytes of an AVX2 register. Each holds a pancake, or the plate.
const lanes = 32

// path is the instructions that flip a short stack.
type path uint8

const (
	portable path = iota
	avx2
	avx512
)

// vectorSpace is shortSpace with a byte for each pancake, so that all gaps of both
// heuristics are counted at once.
type vectorSpace[S shortState] struct {
	shortSpace[S]
	path    path
	plan    *flipPlan
	targets *targets
}

// targets has a row for the heuristic to the goal, and one for that to the start.
type targets struct {
	// ranks has each pancake's place in the target, and counted the lowest rank beside
	// which a gap counts, by the place of the upper pancake.
	ranks, counted [2][lanes]byte
}

// flipPlan is the constants of the vector paths for one height. AVX-512 flips a stack
// by permuting its bytes.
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

	shifts shiftPlan

	height, width, nodeBytes uint64
}

// shiftPlan is for AVX2, which cannot permute bytes across a register. It reverses the
// whole stack once, into the top of 128 bits, and shifts each flip's part of that down.
type shiftPlan struct {
	// spread gives each 16 bits the bytes of two pancakes, and raise moves those to the top.
	spread [lanes]byte
	raise  [lanes / 2]uint16
	// These multipliers join two, four and eight pancakes in reverse, and gather joins the eights.
	twos   [lanes]byte
	fours  [lanes / 2]uint16
	eights [lanes / 8]uint64
	gather [lanes]byte
	flips  [lanes]flipShifts // by the number flipped
}

// flipShifts is the constants of one flip. Vectors shift by words, and give 0 for a count outside 0 to 63.
type flipShifts struct {
	// both shifts both words down. The high word also reaches the low one, by up or by down.
	both, up, down [2]int64
	kept           [2]uint64 // the bits under the spatula
	tail           [4]int32  // a Node's Cost and Move, around its estimates
}

func newShiftPlan(n, width, words int) (plan shiftPlan) {
	const zero = 0x80 // as the place of a byte to shuffle
	for lane := range lanes {
		first := (lane &^ 1) * width // the first bit of this lane's pair
		plan.spread[lane], plan.gather[lane] = zero, zero
		if place := first/8 + lane%2; place < 8*words {
			plan.spread[lane] = byte(place)
		}
		plan.raise[lane/2] = 1 << (16 - 2*width - first%8)
		plan.twos[lane] = 1 << (width * (1 - lane%2))
		plan.fours[lane/2] = 1 << (2 * width * (1 - lane/2%2))
		plan.eights[lane/8] = 1 << (4 * width)
	}
	for fromTop := range 16 {
		eight, place := fromTop/width, width-1-fromTop%width
		plan.gather[eight/2*16+15-fromTop] = byte(eight%2*8 + place)
	}
	for flip := 2; flip <= n; flip++ {
		bits := flip * width
		shift := int64(128 - bits)
		plan.flips[flip] = flipShifts{
			both: [2]int64{shift, shift}, up: [2]int64{64 - shift}, down: [2]int64{shift - 64},
			kept: [2]uint64{^uint64(0) << bits, ^uint64(0) << max(bits-64, 0)},
			tail: [4]int32{1, 0, 0, int32(flip)},
		}
	}
	return plan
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
	plan.shifts = newShiftPlan(n, width, len(node.State))
	return plan
}

// fastest returns short, or its like with the best vectors that the processor has.
func fastest[S shortState](p *Puzzle, short shortSpace[S], ignored int) solver.Space[S] {
	return onPath(slices.Max(paths), p, short, ignored)
}

func onPath[S shortState](path path, p *Puzzle, short shortSpace[S], ignored int) solver.Space[S] {
	if path == portable {
		return short
	}
	n, t := short.n, new(targets)
	for row, target := range []perm.Compact{p.goal, p.start} {
		for rank := range n {
			t.ranks[row][target[rank]], t.counted[row][rank] = byte(rank), byte(ignored)
		}
		t.ranks[row][n], t.counted[row][n-1] = byte(n), 0 // the plate
	}
	plans[n].once.Do(func() { plans[n].plan = newFlipPlan[S](n) })
	return vectorSpace[S]{short, path, plans[n].plan, t}
}

func (s vectorSpace[S]) Successors(from *solver.Node[S], buffer []solver.Node[S]) []solver.Node[S] {
	buffer = slices.Grow(buffer, s.n)[:s.n]
	if s.path == avx2 {
		return buffer[:shiftAll(s.plan, s.targets, unsafe.Pointer(from), unsafe.Pointer(&buffer[0]))]
	}
	return buffer[:flipAll(s.plan, s.targets, unsafe.Pointer(from), unsafe.Pointer(&buffer[0]))]
}
