package grid

import (
	"math/rand/v2"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
)

// breadthFirst returns the number of straight steps to each cell that start leads to.
func breadthFirst(m *Map, start Point) map[Point]solver.Cost {
	distances := map[Point]solver.Cost{start: 0}
	for queue := []Point{start}; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		for _, next := range []Point{{p.X - 1, p.Y}, {p.X + 1, p.Y}, {p.X, p.Y - 1}, {p.X, p.Y + 1}} {
			if _, seen := distances[next]; !seen && m.At(next) == m.At(start) {
				distances[next] = distances[p] + 1
				queue = append(queue, next)
			}
		}
	}
	return distances
}

func TestFourMovesCostWhatABreadthFirstSearchFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	forNoisyMaps(t, func(t *testing.T, m *Map, _ []Terrain) {
		joins := m.Connectivity()
		for range 20 {
			start, goal := m.pointOf(random.IntN(m.cells())), m.pointOf(random.IntN(m.cells()))
			if m.At(start) == Blocked {
				continue
			}
			distances := breadthFirst(m, start)
			for {
				_, reached := distances[goal]
				if reached != joins(start, goal) {
					t.Fatalf("Connectivity is wrong from %v to %v", start, goal)
				}
				if reached {
					break
				}
				goal = m.pointOf(random.IntN(m.cells()))
			}
			route := Route{Map: m, Start: start, Goal: goal, Moves: FourMoves}
			task, err := route.Task("manhattan")
			if err != nil {
				t.Fatal(err)
			}
			for _, w := range []solver.Decimal{solver.One, 2 * solver.One} {
				found, err := task.Search(t.Context(), nil, solver.Params{W: w, Lambda: solver.Both(solver.One)})
				length, optimum := route.Length(found.Cost), float64(distances[goal])
				if err != nil || length < optimum || length > w.Float()*optimum {
					t.Fatalf("%s at W = %s: length %g of an optimum %g, error %v", route, w, length, optimum, err)
				}
			}
		}
	})
}

func TestMovesKeyASearchButNotAPair(t *testing.T) {
	m, _ := NewMap("m", 2, 1, []Terrain{Land, Land})
	with := func(moves Moves) Route { return Route{Map: m, Goal: Point{X: 1}, Moves: moves} }
	if got := with(EightMoves).Content(); got != with("").Content() || got == with(FourMoves).Content() {
		t.Errorf("eight moves have the content %q", got)
	}
	if with(FourMoves).Identity() != with("").Identity() {
		t.Error("a pair tuned on with four moves could be tested with eight")
	}
	for moves, heuristic := range map[Moves]string{"": "manhattan", FourMoves: "octile", "6": "octile"} {
		if _, err := with(moves).Task(heuristic); err == nil {
			t.Errorf("%q moves take %s", moves, heuristic)
		}
	}
}
