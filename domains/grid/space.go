package grid

import (
	"math/bits"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
)

// state packs a cell's index with its coordinates, so that a step is one
// addition and the heuristics need no division.
func (m *Map) state(p Point) [1]uint64 {
	return [1]uint64{uint64(int64(m.index(p)) + int64(p.X)<<32 + int64(p.Y)<<48)}
}

func coordinates(state uint64) (x, y int32) { return int32(uint16(state >> 32)), int32(state >> 48) }

// redundant is indexed by the last step and the exits of the cell before it. It
// holds the steps that lead back there, or to a cell that was one step from there.
var redundant = func() (table [8][256]uint8) {
	for last, came := range steps {
		for next, step := range steps {
			direct := slices.Index(steps[:], Point{came.X + step.X, came.Y + step.Y})
			for exits := range 256 {
				if next == 7-last || direct >= 0 && exits&(1<<direct) != 0 {
					table[last][exits] |= 1 << next
				}
			}
		}
	}
	return table
}()

// space's Node.Move is the number of the last step, from 1.
type space struct {
	exits                        []uint8
	offsets                      [8]uint64
	costs                        [8]solver.Cost
	straight, extra              int32 // a diagonal costs their sum
	startX, startY, goalX, goalY int32
}

func newSpace(r Route) *space {
	straight, diagonal := r.Diagonal.costs()
	s := &space{
		exits: r.Map.exits(), straight: int32(straight), extra: int32(diagonal - straight),
		startX: int32(r.Start.X), startY: int32(r.Start.Y), goalX: int32(r.Goal.X), goalY: int32(r.Goal.Y),
	}
	for i, step := range steps {
		s.offsets[i], s.costs[i] = r.Map.state(step)[0], straight
		if step.X != 0 && step.Y != 0 {
			s.costs[i] = diagonal
		}
	}
	return s
}

func (s *space) octile(dx, dy int32) solver.Cost {
	dx, dy = max(dx, -dx), max(dy, -dy)
	return solver.Cost(s.straight*max(dx, dy) + s.extra*min(dx, dy))
}

func (s *space) Estimate(state [1]uint64) (toGoal, toStart solver.Cost) {
	x, y := coordinates(state[0])
	return s.octile(x-s.goalX, y-s.goalY), s.octile(x-s.startX, y-s.startY)
}

func (s *space) Successors(from *solver.Node[[1]uint64], buffer []solver.Node[[1]uint64]) []solver.Node[[1]uint64] {
	here := from.State[0]
	exits := s.exits[uint32(here)]
	if from.Move != 0 {
		last := (from.Move - 1) & 7
		exits &^= redundant[last][s.exits[uint32(here-s.offsets[last])]]
	}
	buffer = slices.Grow(buffer, 8)[:8]
	count := 0
	for ; exits != 0; exits &= exits - 1 {
		step := bits.TrailingZeros8(exits) & 7
		state := here + s.offsets[step]
		x, y := coordinates(state)
		next := &buffer[count]
		next.State[0], next.Cost, next.Move = state, s.costs[step], uint8(step+1)
		next.ToGoal, next.ToStart = s.octile(x-s.goalX, y-s.goalY), s.octile(x-s.startX, y-s.startY)
		count++
	}
	return buffer[:count]
}
