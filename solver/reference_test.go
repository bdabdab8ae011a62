package solver_test

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/lambdatune/lambdatune/solver"
)

// reference is docs/search.md written down directly, scanning for everything.
type reference struct {
	*graph
	problem solver.Problem[vertex]
	params  solver.Params
	sides   [2]map[int]*record
	best    int64
	clock   int
}

type record struct {
	g, cheapest int64 // cheapest is below g if the state was reached again once closed
	queued      int
	closed      bool
}

const one = int64(solver.One)

func (r *reference) estimates(d, v int) (h, back int64) {
	both := [2]solver.Cost{r.toGoal[v], r.toStart[v]}
	if uint64(v) != [2]vertex{r.problem.Goal, r.problem.Start}[d][0] {
		both[d] = max(both[d], r.problem.Cheapest)
	}
	return int64(both[d]), int64(both[1-d])
}

func (r *reference) priority(params solver.Params, d, v int, g int64) int64 {
	h, back := r.estimates(d, v)
	switch params.Algorithm {
	case solver.WMM:
		return one*g + max(one*g, int64(params.W)*h)
	case solver.WBAE:
		return one*g + int64(params.W)*h + int64([2]solver.Decimal{params.Lambda.Forward, params.Lambda.Backward}[d])*(g-back)
	default:
		return one*g + int64(params.W)*h
	}
}

func (r *reference) first(d int) int {
	first := -1
	for v, n := range r.sides[d] {
		if n.closed {
			continue
		}
		if first < 0 {
			first = v
		}
		f := r.sides[d][first]
		p, q := r.priority(r.params, d, v, n.g), r.priority(r.params, d, first, f.g)
		if p < q || p == q && (n.g > f.g || n.g == f.g && n.queued > f.queued) {
			first = v
		}
	}
	return first
}

func (r *reference) twiceBound(params solver.Params, safe bool) int64 {
	const far = 1 << 50
	lowest, f, g := [2]int64{far, far}, [2]int64{far, far}, [2]int64{far, far}
	for d, side := range r.sides {
		for v, n := range side {
			if !n.closed || safe && n.cheapest < n.g {
				h, _ := r.estimates(d, v)
				lowest[d] = min(lowest[d], r.priority(params, d, v, n.cheapest))
				f[d], g[d] = min(f[d], one*n.cheapest+int64(params.W)*h), min(g[d], one*n.cheapest)
			}
		}
	}
	switch params.Algorithm {
	case solver.WBAE:
		return lowest[0] + lowest[1]
	case solver.WA:
		return 2 * lowest[0]
	case solver.WMM:
		return 2 * max(min(lowest[0], lowest[1]), f[0], f[1], g[0]+g[1]+one*int64(r.problem.Cheapest))
	default:
		return 2 * max(lowest[0], lowest[1])
	}
}

func (r *reference) proved() bool {
	w, divisor := int64(r.params.W), int64(r.problem.Divisor)
	ceil := func(a, b int64) int64 { return (a + b - 1) / b }
	if r.params.Bound == solver.Plain {
		return 2*one*r.best <= r.twiceBound(r.params, false)
	}
	unweighted := optimal
	unweighted.Algorithm = r.params.Algorithm
	return one*r.best <= ceil(r.twiceBound(r.params, false), 2*divisor*w)*divisor*w ||
		r.params.Bound == solver.ALB && one*r.best <= w*ceil(r.twiceBound(unweighted, true), 2*one*divisor)*divisor
}

func (r *reference) turn(expansions int64) int {
	var promising [2]int
	for d, side := range r.sides {
		for v, n := range side {
			if !n.closed && r.priority(r.params, d, v, n.g) < one*r.best {
				promising[d]++
			}
		}
	}
	switch {
	case r.params.Algorithm == solver.WBS && promising[1] < promising[0]:
		return 1
	case r.params.Algorithm == solver.WBS || r.params.Algorithm == solver.WA:
		return 0
	}
	return int(expansions % 2)
}

func (r *reference) run() (expansions int64) {
	r.sides = [2]map[int]*record{{int(r.problem.Start[0]): {}}, {int(r.problem.Goal[0]): {}}}
	if r.best = unreachable; r.problem.Start == r.problem.Goal {
		r.best = 0
	}
	for ; ; expansions++ {
		for d := range 2 {
			v := r.first(d)
			for ; r.sides[1-d][v] != nil && r.sides[1-d][v].closed; v = r.first(d) {
				r.sides[d][v].closed = true
			}
			if v < 0 {
				return expansions
			}
		}
		if r.proved() {
			return expansions
		}
		d := r.turn(expansions)
		r.expand(d, r.first(d))
	}
}

func (r *reference) expand(d, v int) {
	r.sides[d][v].closed = true
	for _, e := range r.edges[v] {
		g, old := r.sides[d][v].g+int64(e.cost), r.sides[d][e.to]
		if h, _ := r.estimates(d, e.to); g+h >= r.best {
			continue
		}
		if old != nil && (old.closed || old.g <= g) {
			old.cheapest = min(old.cheapest, g)
			continue
		}
		r.clock++
		r.sides[d][e.to] = &record{g: g, cheapest: g, queued: r.clock}
		if other := r.sides[1-d][e.to]; other != nil {
			r.best = min(r.best, g+other.g)
		}
	}
}

func TestCountsEqualThoseOfTheWrittenRules(t *testing.T) {
	forEveryVariant(t, func(t *rapid.T, workspace *solver.Workspace, params solver.Params) {
		g, problem := drawProblem(t)
		want := reference{graph: g, problem: problem, params: params}
		expansions := want.run()
		got, err := solver.Search(context.Background(), workspace, problem, params)
		if err != nil || got.Expansions != expansions || got.Status == solver.Solved && int64(got.Cost) != want.best {
			t.Fatalf("got %+v, error %v; the rules give cost %d after %d expansions", got.Result, err, want.best, expansions)
		}
	})
}
