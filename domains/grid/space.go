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

// leadsTo reports whether one step joins two cells of the middle one's kind. A
// diagonal step needs both straight steps beside it.
func (n neighbourhood) leadsTo(from, to Point) bool {
	return max(to.X-from.X, from.X-to.X, to.Y-from.Y, from.Y-to.Y) <= 1 &&
		n.isAlike(to) && n.isAlike(Point{from.X, to.Y}) && n.isAlike(Point{to.X, from.Y})
}

// exits has a bit for each step to take, by Node.Move and neighbourhood. It leaves out
// those that lead back to the cell before, or to one that was a step from there.
var exits = func() (table [1 + len(steps)][neighbourhoods]uint8) {
	for n := range neighbourhood(neighbourhoods) {
		for next, to := range steps {
			if !n.leadsTo(Point{}, to) {
				continue
			}
			table[0][n] |= 1 << next
			for last, came := range steps {
				if !n.leadsTo(Point{-came.X, -came.Y}, to) {
					table[1+last][n] |= 1 << next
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

// nearby is the axes before, at and after a cell's. The fourth lets a mask stand in for a bounds check.
type nearby = [4]axis

// newAxes puts axis i at i+1, and pads both ends, so that each cell's nearby starts at i.
func newAxes(length, start, goal int, straight, extra solver.Cost) []axis {
	axes := make([]axis, length+3)
	for i := range length {
		both := uint64(max(i-goal, goal-i)) | uint64(max(i-start, start-i))<<32
		axes[i+1] = axis{both * uint64(straight), both * uint64(extra)}
	}
	return axes
}

// move is a step on one map. column and row count from the cell above and to the left.
type move struct {
	offset      uint64
	cost        solver.Cost
	column, row uint8
}

// space's Node.Move is the number of the last step, from 1.
type space struct {
	terrain       strips
	moves         [8]move
	columns, rows []axis
}

func newSpace(r Route) *space {
	straight, diagonal := r.costs()
	s := &space{
		terrain: r.Map.terrain,
		columns: newAxes(r.Map.width, r.Start.X, r.Goal.X, straight, diagonal-straight),
		rows:    newAxes(r.Map.height, r.Start.Y, r.Goal.Y, straight, diagonal-straight),
	}
	for i, step := range steps {
		s.moves[i] = move{r.Map.state(step)[0], straight, uint8(step.X + 1), uint8(step.Y + 1)}
		if step.X != 0 && step.Y != 0 {
			s.moves[i].cost = diagonal
		}
	}
	return s
}

func (s *space) Estimate(state [1]uint64) (toGoal, toStart solver.Cost) {
	return octile(s.columns[uint16(state[0]>>32)+1], s.rows[state[0]>>48+1])
}

// octile is the distance straight along the longer axis, plus the extra along the
// shorter, which is the larger of the two ways to assign them.
func octile(column, row axis) (toGoal, toStart solver.Cost) {
	wide, tall := column.straight+row.extra, column.extra+row.straight
	return max(solver.Cost(wide), solver.Cost(tall)), solver.Cost(max(wide, tall) >> 32)
}

func (s *space) Successors(from *solver.Node[[1]uint64], buffer []solver.Node[[1]uint64]) []solver.Node[[1]uint64] {
	here := from.State[0]
	x, y := uint(uint16(here>>32)), uint(here>>48)
	left := exits[from.Move][s.terrain.around(x, y)]
	nodes := (*[8]solver.Node[[1]uint64])(slices.Grow(buffer, 8)[:8])
	columns, rows := (*nearby)(s.columns[x:]), (*nearby)(s.rows[y:])
	count := 0
	for ; left != 0; left &= left - 1 {
		step := bits.TrailingZeros8(left) & 7
		move, next := &s.moves[step], &nodes[count&7]
		next.State[0], next.Cost, next.Move = here+move.offset, move.cost, uint8(step+1)
		next.ToGoal, next.ToStart = octile(columns[move.column&3], rows[move.row&3])
		count++
	}
	return nodes[:count]
}
