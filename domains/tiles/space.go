package tiles

import (
	"slices"

	"github.com/lambdatune/lambdatune/domains/internal/perm"
	"github.com/lambdatune/lambdatune/solver"
)

// estimates is one tile's share of both heuristics.
type estimates struct{ toGoal, toStart int16 }

// slides lists where the blank can go next.
type slides struct {
	blank, count uint8
	steps        [4]slide
}

type slide struct{ to, move uint8 }

// tables has 32 rows and columns so that masked indices need no bounds check. It is
// small, since a large search leaves it little of the cache.
type tables struct {
	distance [32][32]estimates // by cell, then tile
	cost     [32]solver.Cost
	// slides is indexed by Node.Move, which says where the blank is and where it
	// came from. The step back is left out.
	slides [128]slides
	cells  int
}

// The blank moves up, left, right or down; noStep marks a state with no history.
const noStep = 4

func moveCode(blank, step int) uint8 { return uint8(1 + 5*blank + step) }

func newTables(p *Puzzle, ignored []int) *tables {
	t := &tables{cells: p.shape.Cells()}
	goalCell, startCell := perm.Inverse(p.goal.Items()), perm.Inverse(p.start.Items())
	for tile := 1; tile < t.cells; tile++ {
		t.cost[tile] = 1
		if p.heavy {
			t.cost[tile] = solver.Cost(tile)
		}
		if slices.Contains(ignored, tile) {
			continue
		}
		for cell := range t.cells {
			t.distance[cell][tile] = estimates{
				int16(int(t.cost[tile]) * p.shape.distance(cell, goalCell[tile])),
				int16(int(t.cost[tile]) * p.shape.distance(cell, startCell[tile])),
			}
		}
	}
	offsets := [4]int{-p.shape.Columns, -1, 1, p.shape.Columns}
	for blank := range t.cells {
		for last := range noStep + 1 {
			s := &t.slides[moveCode(blank, last)]
			s.blank = uint8(blank)
			for step, offset := range offsets {
				if to := blank + offset; to >= 0 && to < t.cells && p.shape.distance(blank, to) == 1 && step != 3-last {
					s.steps[s.count] = slide{uint8(to), moveCode(to, step)}
					s.count++
				}
			}
		}
	}
	return t
}

func (t *tables) estimate(board []int) (toGoal, toStart solver.Cost) {
	for cell, tile := range board {
		toGoal += solver.Cost(t.distance[cell][tile].toGoal)
		toStart += solver.Cost(t.distance[cell][tile].toStart)
	}
	return toGoal, toStart
}

func firstMove[S solver.State](state S, cells int) uint8 {
	return moveCode(slices.Index(perm.Unpack(state, cells), 0), noStep)
}

// smallSpace has up to 16 cells of 4 bits.
type smallSpace struct{ *tables }

func (s smallSpace) Estimate(state [1]uint64) (toGoal, toStart solver.Cost) {
	return s.estimate(perm.Unpack(state, s.cells))
}

func (s smallSpace) Successors(from *solver.Node[[1]uint64], buffer []solver.Node[[1]uint64]) []solver.Node[[1]uint64] {
	move := from.Move
	if move == 0 {
		move = firstMove(from.State, s.cells)
	}
	buffer = slices.Grow(buffer, 4)[:4]
	slides := &s.slides[move&127]
	for i, step := range slides.steps[:slides.count] {
		to, blank := uint(step.to)&15, uint(slides.blank)&15
		tile := from.State[0] >> (4 * to) & 15
		before, after := &s.distance[to][tile], &s.distance[blank][tile]
		next := &buffer[i]
		next.State[0] = from.State[0] ^ tile<<(4*to) ^ tile<<(4*blank)
		next.Cost, next.Move = s.cost[tile], step.move
		next.ToGoal = from.ToGoal + solver.Cost(after.toGoal-before.toGoal)
		next.ToStart = from.ToStart + solver.Cost(after.toStart-before.toStart)
	}
	return buffer[:slides.count]
}

// largeSpace has up to 25 cells of 5 bits.
type largeSpace struct{ *tables }

func (s largeSpace) Estimate(state [2]uint64) (toGoal, toStart solver.Cost) {
	return s.estimate(perm.Unpack(state, s.cells))
}

func (s largeSpace) Successors(from *solver.Node[[2]uint64], buffer []solver.Node[[2]uint64]) []solver.Node[[2]uint64] {
	move := from.Move
	if move == 0 {
		move = firstMove(from.State, s.cells)
	}
	slides := &s.slides[move&127]
	for _, step := range slides.steps[:slides.count] {
		state := from.State
		tile := perm.At(&state, int(step.to))
		perm.Toggle(&state, int(step.to), tile)
		perm.Toggle(&state, int(slides.blank), tile)
		before, after := s.distance[step.to][tile], s.distance[slides.blank][tile]
		buffer = append(buffer, solver.Node[[2]uint64]{
			State: state, Cost: s.cost[tile], Move: step.move,
			ToGoal:  from.ToGoal + solver.Cost(after.toGoal-before.toGoal),
			ToStart: from.ToStart + solver.Cost(after.toStart-before.toStart),
		})
	}
	return buffer
}
