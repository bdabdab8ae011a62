package solver_test

import (
	"math/rand/v2"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
)

// These generators draw evenly. Rapid's favour small values, which rarely strain XBAE*.

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// terrain describes connected random graphs.
type terrain struct {
	vertices, degree int
	// The vertices lie in a row from start to goal, and an edge spans at most reach of them.
	reach   int
	dearest solver.Cost
	// direct, unless 0, is the even cost of one more edge, from start to goal.
	direct solver.Cost
}

// draw takes each heuristic as the distance to the nearest of its target and a few
// random states, so that it falls and rises again along a path.
func (t terrain) draw(random *rand.Rand) (*graph, solver.Problem[vertex]) {
	n, divisor := t.vertices, pick[solver.Cost](random, 1, 1, 2)
	g, cheapest := newGraph(n), solver.MaxCost
	connect := func(a, b int) {
		cost := divisor * (1 + solver.Cost(random.Int32N(int32(t.dearest))))
		g.connect(a, b, cost)
		cheapest = min(cheapest, cost)
	}
	for v := 1; v < n; v++ {
		connect(v-1, v)
	}
	for range n*t.degree/2 - n {
		v := random.IntN(n)
		connect(v, min(v+1+random.IntN(t.reach), n-1))
	}
	if t.direct > 0 {
		g.connect(0, n-1, t.direct)
	}
	heuristic := func(target int) []solver.Cost {
		distances := slices.Repeat([]solver.Cost{solver.MaxCost}, n)
		distances[target] = 0
		for range random.IntN(4) {
			distances[random.IntN(n)] = 0
		}
		return g.dijkstra(distances)
	}
	g.toGoal, g.toStart = heuristic(n-1), heuristic(0)
	return g, solver.Problem[vertex]{Space: g, Goal: vertex{uint64(n - 1)}, Divisor: divisor, Cheapest: pick(random, 0, cheapest), Indices: pick(random, 0, n)}
}

// region gives the room for W − γ and for ω − W, in percent of what is permitted.
type region struct{ gamma, omega solver.Decimal }

var permitted = region{100, 100}

// drawShapes draws one shape, often on a face of the region, and returns it under
// every turn rule and bound.
func drawShapes(random *rand.Rand, w solver.Decimal, room region) (all []solver.Params) {
	upTo := func(most solver.Decimal) solver.Decimal {
		return pick(random, 0, min(1, most), most/2, most, most, solver.Decimal(random.Int64N(int64(most)+1)))
	}
	lambda := pick(random, upTo(w), upTo(solver.One))
	lowGamma, _ := solver.GammaRange(w, lambda)
	// In any region a priority rises with g.
	gamma := max(w-upTo((w-lowGamma)*room.gamma/100), 1-lambda)
	_, highOmega := solver.OmegaRange(w, max(gamma, lowGamma))
	omega := w + upTo((highOmega-w)*room.omega/100)
	shape := solver.Shape{Gamma: gamma, Omega: omega, Share: pick(random, solver.One/2, upTo(solver.One))}
	for _, shape.Turn = range solver.Turns() {
		for _, bound := range []solver.Bound{solver.GCD, solver.Plain} {
			all = append(all, solver.Params{Algorithm: solver.XBAE, Bound: bound, W: w, Lambda: solver.Both(lambda), Shape: shape})
		}
	}
	return all
}
