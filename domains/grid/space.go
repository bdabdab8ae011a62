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

// axis holds a column's or row's distances to the goal and to the start, in the
// low and high half of a word: at the cost of a straight step, and at the extra
// cost of a diagonal one.
type axis struct{ straight, extra uint64 }

func newAxes(length, start, goal int, straight, extra solver.Cost) []axis {
	axes := make([]axis, length)
	for i := range axes {
		both := uint64(max(i-goal, goal-i)) | uint64(max(i-start, start-i))<<32
		axes[i] = axis{both * uint64(straight), both * uint64(extra)}
	}
	return axes
}

// space's Node.Move is the number of the last step, from 1.
type space struct {
	exits         []uint8
	offsets       [8]uint64
	costs         [8]solver.Cost
	columns, rows []axis
}

func newSpace(r Route) *space {
	straight, diagonal := r.Diagonal.costs()
	s := &space{
		exits:   r.Map.exits(),
		columns: newAxes(r.Map.width, r.Start.X, r.Goal.X, straight, diagonal-straight),
		rows:    newAxes(r.Map.height, r.Start.Y, r.Goal.Y, straight, diagonal-straight),
	}
	for i, step := range steps {
		s.offsets[i], s.costs[i] = r.Map.state(step)[0], straight
		if step.X != 0 && step.Y != 0 {
			s.costs[i] = diagonal
		}
	}
	return s
}

// Estimate is the octile distance: straight along the longer axis, plus the extra
// along the shorter, which is the larger of the two ways to assign them.
func (s *space) Estimate(state [1]uint64) (toGoal, toStart solver.Cost) {
	column, row := s.columns[uint16(state[0]>>32)], s.rows[state[0]>>48]
	wide, tall := column.straight+row.extra, column.extra+row.straight
	return max(solver.Cost(wide), solver.Cost(tall)), solver.Cost(max(wide, tall) >> 32)
}

func (s *space) Successors(from *solver.Node[[1]uint64], buffer []solver.Node[[1]uint64]) []solver.Node[[1]uint64] {
	here := from.State[0]
	exits := s.exits[uint32(here)]
	if from.Move != 0 {
		last := (from.Move - 1) & 7
		exits &^= redundant[last][s.exits[uint32(here-s.offsets[last])]]
	}
	nodes := (*[8]solver.Node[[1]uint64])(slices.Grow(buffer, 8)[:8])
	count := 0
	for ; exits != 0; exits &= exits - 1 {
		step := bits.TrailingZeros8(exits) & 7
		state := here + s.offsets[step]
		next := &nodes[count&7]
		next.State[0], next.Cost, next.Move = state, s.costs[step], uint8(step+1)
		next.ToGoal, next.ToStart = s.Estimate([1]uint64{state})
		count++
	}
	return nodes[:count]
}
