package grid

import (
	"cmp"
	"fmt"

	"github.com/lambdatune/lambdatune/solver"
)

// Diagonal names the cost of a diagonal step.
type Diagonal string

// The diagonal costs. The zero Diagonal means OneAndAHalf.
const (
	OneAndAHalf Diagonal = "1.5"
	Sqrt2       Diagonal = "sqrt2"
)

// costs returns whole costs in the ratio of the diagonal; 3363/2378 is √2 to seven digits.
func (d Diagonal) costs() (straight, diagonal solver.Cost) {
	if d == Sqrt2 {
		return 2378, 3363
	}
	return 2, 3
}

// Route is one instance: two points on a map.
type Route struct {
	Map         *Map
	Start, Goal Point
	// Diagonal counts for nothing with FourMoves.
	Diagonal Diagonal
	Moves    Moves
}

// costs returns those of the route's steps. With four moves a step costs 1, and a diagonal takes two.
func (r Route) costs() (straight, diagonal solver.Cost) {
	if r.Moves == FourMoves {
		return 1, 2
	}
	return r.Diagonal.costs()
}

// String gives the map's name, then column and row of the start and of the goal.
func (r Route) String() string { return r.on(r.Map.name) }

func (r Route) on(name string) string {
	return fmt.Sprintf("%s %d %d %d %d", name, r.Start.X, r.Start.Y, r.Goal.X, r.Goal.Y)
}

// Content is equal for routes that a search cannot tell apart, whatever their maps are called.
func (r Route) Content() string {
	if r.Moves == FourMoves {
		return r.on(r.Map.digest) + " 4-moves"
	}
	return r.on(r.Map.digest) + " " + string(cmp.Or(r.Diagonal, OneAndAHalf))
}

// Identity is equal for routes between the same points of equal maps, in either direction.
func (r Route) Identity() string {
	if r.Map.index(r.Goal) < r.Map.index(r.Start) {
		r.Start, r.Goal = r.Goal, r.Start
	}
	return r.on(r.Map.digest)
}

// Unit returns the cost of a straight step.
func (r Route) Unit() solver.Cost {
	straight, _ := r.costs()
	return straight
}

// Length converts a cost to straight steps.
func (r Route) Length(cost solver.Cost) float64 { return float64(cost) / float64(r.Unit()) }

// Task returns the search problem under the heuristic of the route's Moves.
func (r Route) Task(heuristic string) (solver.Task, error) {
	if err := cmp.Or(r.Moves.check(), r.Moves.checkHeuristic(heuristic)); err != nil {
		return nil, err
	}
	if r.Diagonal != "" && r.Diagonal != OneAndAHalf && r.Diagonal != Sqrt2 {
		return nil, fmt.Errorf("unknown diagonal cost %q; choose 1.5 or sqrt2", r.Diagonal)
	}
	for _, end := range []Point{r.Start, r.Goal} {
		if r.Map.At(end) == Blocked {
			return nil, fmt.Errorf("(%d, %d) is blocked or outside %s", end.X, end.Y, r.Map.name)
		}
	}
	s := newSpace(r)
	problem := solver.Problem[[1]uint64]{
		Space: s, Start: r.Map.state(r.Start), Goal: r.Map.state(r.Goal),
		Cheapest: r.Unit(), Indices: r.Map.height * r.Map.stride,
	}
	if r.Moves == FourMoves {
		problem.Space = (*straightSpace)(s)
	}
	return problem.Task(func(state [1]uint64) string {
		return fmt.Sprintf("%d %d", uint16(state[0]>>32), state[0]>>48)
	}), nil
}
