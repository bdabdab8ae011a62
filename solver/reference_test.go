package solver_test

import (
	"context"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lambdatune/lambdatune/solver"
)

// reference is docs/how-it-works/search.md and docs/how-it-works/xbae.md written down directly, scanning for everything.
type reference struct {
	*graph
	problem solver.Problem[vertex]
	params  solver.Params
	sides   [2]map[int]*record
	best    int64
	clock   int

	// For XBAE*'s turn rules.
	expansions, rise [2]int64
	stale            [2][]record
}

type record struct {
	vertex      int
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
	case solver.XBAE:
		return min(int64(params.W)*(g+h), int64(params.Shape.Gamma)*g+int64(params.Shape.Omega)*h) + int64(params.Lambda.Forward)*(g-back)
	case solver.WBAE:
		return one*g + int64(params.W)*h + int64([2]solver.Decimal{params.Lambda.Forward, params.Lambda.Backward}[d])*(g-back)
	default:
		return one*g + int64(params.W)*h
	}
}

func (r *reference) before(d int, a, b *record) bool {
	p, q := r.priority(r.params, d, a.vertex, a.g), r.priority(r.params, d, b.vertex, b.g)
	return p < q || p == q && (a.g > b.g || a.g == b.g && a.queued > b.queued)
}

func (r *reference) first(d int) int {
	first := -1
	for v, n := range r.sides[d] {
		if !n.closed && (first < 0 || r.before(d, n, r.sides[d][first])) {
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

func (r *reference) lowest(d int) int64 {
	v := r.first(d)
	return r.priority(r.params, d, v, r.sides[d][v].g)
}

func (r *reference) provedByShape() bool {
	w, lambda := int64(r.params.W), int64(r.params.Lambda.Forward)
	step := int64(r.problem.Divisor) * w
	t := big.NewRat(((one*r.best+step-1)/step-1)*int64(r.problem.Divisor), 1)
	if r.params.Bound == solver.Plain {
		t = big.NewRat(one*r.best, w)
	}
	passes := func(value, perT int64) bool {
		sign := big.NewRat(value, perT).Cmp(t)
		return sign > 0 || sign == 0 && r.params.Bound == solver.Plain
	}
	alone := func(d int, target vertex) bool {
		_, e := r.estimates(d, int(target[0]))
		return passes(r.lowest(d)+lambda*e, w+lambda)
	}
	return passes(r.lowest(0)+r.lowest(1), 2*w) || alone(0, r.problem.Goal) || alone(1, r.problem.Start)
}

func (r *reference) proved() bool {
	if r.params.Algorithm == solver.XBAE {
		return r.best != unreachable && r.provedByShape()
	}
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

// figure is a side's x in XBAE*'s turn rule.
func (r *reference) figure(d int) *big.Rat {
	w, lowest := int64(r.params.W), r.lowest(d)
	switch r.params.Shape.Turn {
	case solver.Gain:
		atSource := [2]solver.Cost{r.toGoal[r.problem.Start[0]], r.toStart[r.problem.Goal[0]]}[d]
		r.rise[d] = max(r.rise[d], lowest-w*int64(atSource))
		return big.NewRat(r.expansions[d]+1, r.rise[d]+w)
	case solver.Fewest:
		entries := slices.Clone(r.stale[d])
		for _, n := range r.sides[d] {
			if !n.closed {
				entries = append(entries, *n)
			}
		}
		entries = slices.DeleteFunc(entries, func(n record) bool { return r.priority(r.params, d, n.vertex, n.g) != lowest })
		return big.NewRat(int64(len(entries)), 1)
	default:
		return big.NewRat(r.expansions[d]+1, 1)
	}
}

func (r *reference) turn(expansions int64) int {
	if r.params.Algorithm == solver.XBAE {
		f, b, share := r.figure(0), r.figure(1), int64(r.params.Shape.Share)
		if f.Mul(f, big.NewRat(one-share, one)).Cmp(b.Mul(b, big.NewRat(share, one))) > 0 {
			return 1
		}
		return 0
	}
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
	start, goal := int(r.problem.Start[0]), int(r.problem.Goal[0])
	r.sides = [2]map[int]*record{{start: {vertex: start}}, {goal: {vertex: goal}}}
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
			r.stale[d] = slices.DeleteFunc(r.stale[d], func(n record) bool { return r.before(d, &n, r.sides[d][v]) })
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
	r.expansions[d]++
	for _, e := range r.edges[v] {
		g, old := r.sides[d][v].g+int64(e.cost), r.sides[d][e.to]
		if h, _ := r.estimates(d, e.to); g+h >= r.best {
			continue
		}
		if old != nil && (old.closed || old.g <= g) {
			old.cheapest = min(old.cheapest, g)
			continue
		}
		if old != nil {
			r.stale[d] = append(r.stale[d], *old)
		}
		r.clock++
		r.sides[d][e.to] = &record{vertex: e.to, g: g, cheapest: g, queued: r.clock}
		if other := r.sides[1-d][e.to]; other != nil {
			r.best = min(r.best, g+other.g)
		}
	}
}

func checkCounts(t rapid.TB, workspace *solver.Workspace, g *graph, problem solver.Problem[vertex], params solver.Params) {
	t.Helper()
	want := reference{graph: g, problem: problem, params: params}
	expansions := want.run()
	got, err := solver.Search(context.Background(), workspace, problem, params)
	if err != nil || got.Expansions != expansions || got.Status == solver.Solved && int64(got.Cost) != want.best {
		t.Fatalf("%+v: got %+v, error %v; the rules give cost %d after %d expansions", params, got.Result, err, want.best, expansions)
	}
}

func TestCountsEqualThoseOfTheWrittenRules(t *testing.T) {
	forEveryVariant(t, func(t *rapid.T, workspace *solver.Workspace, params solver.Params) {
		g, problem := drawProblem(t)
		checkCounts(t, workspace, g, problem, params)
	})
}

func TestXBAECountsEqualThoseOfTheWrittenRulesAtTheExtremes(t *testing.T) {
	workspace := solver.NewWorkspace(nil)
	defer workspace.Release()
	for name, kind := range map[string]struct {
		graphs  int
		terrain terrain
		weights []solver.Decimal
	}{
		// Many entries share the lowest priority, in many buckets, and some are stale.
		"ties": {60, terrain{vertices: 100, degree: 8, reach: 20, dearest: 4}, []solver.Decimal{solver.One, 15_000, 2 * solver.One}},
		// A side meets more priorities than it keeps counts for.
		"many priorities": {6, terrain{vertices: 400, degree: 6, reach: 30, dearest: 300}, []solver.Decimal{solver.One, solver.One + 1}},
		// A priority comes within one step of a threshold.
		"rounding": {1000, terrain{vertices: 6, degree: 3, reach: 3, dearest: 3}, []solver.Decimal{solver.One + 1, solver.One + 2}},
		// The product in the plain bound passes 64 bits.
		"dear first solution": {100, terrain{vertices: 20, degree: 4, reach: 3, dearest: solver.MaxCost / 5000, direct: solver.MaxCost - 1}, []solver.Decimal{solver.MaxW - 1, solver.MaxW}},
		// Costs near their limit, with priorities far below 0.
		"large numbers": {300, terrain{vertices: 40, degree: 4, reach: 3, dearest: solver.MaxCost / 8}, []solver.Decimal{solver.One + 1, solver.MaxW - 1, solver.MaxW}},
	} {
		t.Run(name, func(t *testing.T) {
			random := seeded()
			for range kind.graphs {
				g, problem := kind.terrain.draw(random)
				for _, params := range drawShapes(random, pick(random, kind.weights...), permitted) {
					checkCounts(t, workspace, g, problem, params)
				}
			}
		})
	}
}
