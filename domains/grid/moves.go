package grid

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/solver"
)

// Moves is the number of a cell's neighbours, spelled as the value of --moves.
type Moves string

// The moves. The zero Moves means EightMoves.
const (
	FourMoves  Moves = "4"
	EightMoves Moves = "8"
)

// Heuristic names the distance on an open map. It is the only heuristic for these
// moves, so a table's row tells the moves by it.
func (m Moves) Heuristic() string {
	if m == FourMoves {
		return "manhattan"
	}
	return "octile"
}

func (m Moves) check() error {
	if m != "" && m != FourMoves && m != EightMoves {
		return fmt.Errorf("unknown number of moves %q; choose 4 or 8", m)
	}
	return nil
}

func (m Moves) checkHeuristic(heuristic string) error {
	if heuristic == m.Heuristic() {
		return nil
	}
	for _, other := range []Moves{FourMoves, EightMoves} {
		if heuristic == other.Heuristic() {
			return fmt.Errorf("%s is for --moves %s, and this grid has %s; choose %s, or run the two apart",
				heuristic, other, cmp.Or(m, EightMoves), m.Heuristic())
		}
	}
	return fmt.Errorf("unknown heuristic %q for grids; choose %s", heuristic, m.Heuristic())
}

// identify gives a set the heuristic of its moves, if the user has chosen any.
func identify(source *describe.Source) (describe.Identity, error) {
	switch moves := Moves(source.Moves); {
	case moves == "":
		return describe.Identity{}, nil
	case moves == FourMoves && source.Diagonal != "":
		return describe.Identity{}, errors.New("with --moves 4 there are no diagonal steps; leave out --diagonal")
	default:
		return describe.Identity{Heuristic: moves.Heuristic()}, moves.check()
	}
}

// straightExits is exits for four moves. It leaves out only the step back.
var straightExits = func() (table [1 + len(steps)][neighbourhoods]uint8) {
	for n := range neighbourhood(neighbourhoods) {
		for next, to := range steps {
			if to.X != 0 && to.Y != 0 || !n.leadsTo(Point{}, to) {
				continue
			}
			table[0][n] |= 1 << next
			for last, came := range steps {
				if to != (Point{-came.X, -came.Y}) {
					table[1+last][n] |= 1 << next
				}
			}
		}
	}
	return table
}()

// straightSpace is a space with four moves. It has methods of its own, so that those for eight need not ask.
type straightSpace space

func (s *straightSpace) Estimate(state [1]uint64) (toGoal, toStart solver.Cost) {
	return manhattan(s.columns[uint16(state[0]>>32)+1], s.rows[state[0]>>48+1])
}

func manhattan(column, row axis) (toGoal, toStart solver.Cost) {
	both := column.straight + row.straight
	return solver.Cost(both), solver.Cost(both >> 32)
}

func (s *straightSpace) Successors(
	from *solver.Node[[1]uint64], buffer []solver.Node[[1]uint64],
) []solver.Node[[1]uint64] {
	here := from.State[0]
	x, y := uint(uint16(here>>32)), uint(here>>48)
	columns, rows := (*nearby)(s.columns[x:]), (*nearby)(s.rows[y:])
	for left := straightExits[from.Move][s.terrain.around(x, y)]; left != 0; left &= left - 1 {
		step := bits.TrailingZeros8(left) & 7
		move := &s.moves[step]
		buffer = append(buffer, solver.Node[[1]uint64]{})
		next := &buffer[len(buffer)-1]
		next.State[0], next.Cost, next.Move = here+move.offset, move.cost, uint8(step+1)
		next.ToGoal, next.ToStart = manhattan(columns[move.column&3], rows[move.row&3])
	}
	return buffer
}
