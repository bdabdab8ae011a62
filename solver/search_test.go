package solver_test

import (
	"context"
	"errors"
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/lambdatune/lambdatune/solver"
)

func TestMain(m *testing.M) {
	// Defaults only: the command line can still set both.
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "1500")) != nil {
		os.Exit(2)
	}
	os.Exit(m.Run())
}

var optimal = solver.Params{W: solver.One, Lambda: solver.Both(solver.One)}

func forEveryVariant(t *testing.T, property func(*rapid.T, *solver.Workspace, solver.Params)) {
	t.Helper()
	workspace := solver.NewWorkspace(nil)
	defer workspace.Release()
	for _, algorithm := range []solver.Algorithm{solver.WBAE, solver.WA, solver.WBiA, solver.WBS, solver.WMM} {
		for _, bound := range []solver.Bound{solver.GCD, solver.Plain, solver.ALB} {
			t.Run(string(algorithm)+"/"+string(bound), rapid.MakeCheck(func(t *rapid.T) {
				property(t, workspace, drawParams(t, algorithm, bound))
			}))
		}
	}
	for _, turn := range solver.Turns() {
		for _, bound := range []solver.Bound{solver.GCD, solver.Plain} {
			t.Run("xbae/"+string(bound)+"/"+string(turn), rapid.MakeCheck(func(t *rapid.T) {
				property(t, workspace, drawShapedParams(t, bound, turn))
			}))
		}
	}
}

func TestPathsAreLegalAndWithinWOfDijkstra(t *testing.T) {
	forEveryVariant(t, func(t *rapid.T, workspace *solver.Workspace, params solver.Params) {
		g, problem := drawProblem(t)
		found, err := solver.Search(context.Background(), workspace, problem, params)
		if err != nil {
			t.Fatal(err)
		}
		checkPath(t, g, problem, params, found)
	})
}

// checkPath holds a solution to Dijkstra's.
func checkPath(t *rapid.T, g *graph, problem solver.Problem[vertex], params solver.Params, found solver.Solution[vertex]) {
	optimum := g.distancesFrom(problem.Start[0])[problem.Goal[0]]
	if optimum == unreachable {
		if found.Status != solver.Unsolvable {
			t.Fatalf("status %s with no path", found.Status)
		}
		return
	}
	if found.Status != solver.Solved || found.Cost < optimum || int64(found.Cost)*int64(solver.One) > int64(optimum)*int64(params.W) {
		t.Fatalf("%s at cost %d; the optimum is %d", found.Status, found.Cost, optimum)
	}
	if found.Path[0] != problem.Start || found.Path[len(found.Path)-1] != problem.Goal {
		t.Fatalf("path %v has the wrong ends", found.Path)
	}
	// Among parallel edges a search always takes the cheapest.
	var total solver.Cost
	for i, to := range found.Path[1:] {
		step := solver.Cost(unreachable)
		for _, e := range g.edges[found.Path[i][0]] {
			if uint64(e.to) == to[0] {
				step = min(step, e.cost)
			}
		}
		if total += step; step == unreachable {
			t.Fatalf("path %v has an illegal move", found.Path)
		}
	}
	if total != found.Cost {
		t.Fatalf("path %v costs %d, reported as %d", found.Path, total, found.Cost)
	}
}

func TestALBCoversClosedStatesThatWereReachedAgain(t *testing.T) {
	const a, b, c, d, e, s, goal, x = 0, 1, 2, 3, 4, 5, 6, 7
	g := newGraph(8)
	for _, link := range [][3]int{{s, a, 12}, {a, x, 3}, {a, b, 3}, {b, c, 2}, {c, d, 7}, {d, e, 9}, {e, goal, 1}, {d, goal, 16}, {s, goal, 103}} {
		g.connect(link[0], link[1], solver.Cost(link[2]))
	}
	for _, edges := range g.edges {
		slices.SortFunc(edges, func(p, q edge) int { return p.to - q.to })
	}
	g.toGoal = []solver.Cost{s: 2, a: 2, x: 2, b: 2}
	g.toStart = []solver.Cost{a: 3, b: 3, c: 3, d: 3, e: 12, s: 0, goal: 12, x: 3}
	found, err := solver.Search(t.Context(), nil, solver.Problem[vertex]{Space: g, Start: vertex{s}, Goal: vertex{goal}},
		solver.Params{Bound: solver.ALB, W: 3 * solver.One, Lambda: solver.Both(7500)})
	if err != nil || found.Cost != 40 {
		t.Errorf("cost %d, error %v; want 40 (over the open lists alone it is 103, above 3 × 34)", found.Cost, err)
	}
}

func TestLimitIsExact(t *testing.T) {
	params := optimal
	whole, _ := solver.Search(t.Context(), nil, across(100), params)
	for limit, want := range map[int64]solver.Status{1: solver.Stopped, 1024: solver.Stopped, whole.Expansions - 1: solver.Stopped, whole.Expansions: solver.Solved} {
		params.Limit = limit
		if got, err := solver.Search(t.Context(), nil, across(100), params); err != nil || got.Status != want || got.Expansions != limit {
			t.Errorf("limit %d: %s after %d expansions, error %v; want %s", limit, got.Status, got.Expansions, err, want)
		}
	}
}

type cancellingPlane struct {
	plane
	cancel context.CancelFunc
}

func (p cancellingPlane) Successors(from *solver.Node[vertex], buffer []solver.Node[vertex]) []solver.Node[vertex] {
	if from.State[0] == 50 {
		p.cancel()
	}
	return p.plane.Successors(from, buffer)
}

func TestCancellationStopsASearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	problem := across(1 << 20)
	problem.Space = cancellingPlane{cancel: cancel}
	if found, err := solver.Search(ctx, nil, problem, optimal); !errors.Is(err, context.Canceled) || found.Status != solver.Stopped || found.Expansions > 12_000 {
		t.Errorf("%s after %d expansions, error %v", found.Status, found.Expansions, err)
	}
}

func TestBudgetEndsASearchAndLeavesTheWorkspaceClean(t *testing.T) {
	const limit = 9 << 20
	budget := solver.NewBudget(limit)
	workspace := solver.NewWorkspace(budget)
	if found, err := solver.Search(t.Context(), workspace, across(5000), optimal); err != nil || found.Status != solver.OutOfMemory || workspace.Size() > limit {
		t.Fatalf("%s with %d bytes, error %v", found.Status, workspace.Size(), err)
	}
	// This search needs the small growth steps near the end of the budget.
	want, _ := solver.Search(t.Context(), nil, across(560), optimal)
	if got, _ := solver.Search(t.Context(), workspace, across(560), optimal); got.Cost != 560 || got.Expansions != want.Expansions {
		t.Errorf("a used workspace gives %+v, a fresh one %+v", got.Result, want.Result)
	}
	if workspace.Release(); !budget.Reserve(limit) {
		t.Error("Release did not return the whole budget")
	}
}

func TestSearchDoesNotAllocatePerNode(t *testing.T) {
	workspace := solver.NewWorkspace(nil)
	defer workspace.Release()
	if allocations := testing.AllocsPerRun(3, func() { _, _ = solver.Search(t.Context(), workspace, across(400), optimal) }); allocations > 50 {
		t.Errorf("%v allocations for 160,000 expansions", allocations)
	}
}

func TestCostsOutOfRangeAreErrors(t *testing.T) {
	for cost, want := range map[solver.Cost]string{solver.MaxCost: "no path costs less", solver.MaxCost + 1: "outside [0,"} {
		g := newGraph(10)
		for v := range 9 {
			g.connect(v, v+1, cost)
		}
		_, err := solver.Search(t.Context(), nil, solver.Problem[vertex]{Space: g, Goal: vertex{9}}, optimal)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("edges of %d: error %v, want %q", cost, err, want)
		}
	}
}

func TestBadParamsAreRefused(t *testing.T) {
	for _, params := range []solver.Params{
		{W: 9999}, {W: solver.MaxW + 1}, {W: solver.One, Limit: -1},
		{W: solver.One, Lambda: solver.Lambda{Forward: -1}}, {W: solver.One, Lambda: solver.Lambda{Backward: solver.One + 1}},
		{W: solver.One, Algorithm: "WA"}, {W: solver.One, Bound: "none"},
	} {
		if _, err := solver.Search(t.Context(), nil, across(1), params); err == nil {
			t.Errorf("%+v was accepted", params)
		}
	}
}

// At this size the table is scouted, and has grown many times.
func TestALargeHashedSearchEqualsADirectOne(t *testing.T) {
	const side = 1100
	g := newGraph(side * side)
	for v := range side*side - side {
		g.connect(v, v+1, solver.Cost(1+v*v%9973))
		g.connect(v, v+side, solver.Cost(1+v%7919))
	}
	problem := solver.Problem[vertex]{Space: g, Goal: vertex{side*side - 1}}
	hashed, err := solver.Search(t.Context(), nil, problem, optimal)
	problem.Indices = side * side
	direct, _ := solver.Search(t.Context(), nil, problem, optimal)
	if hashed.Elapsed = direct.Elapsed; err != nil || hashed.Result != direct.Result || hashed.Expansions < 500_000 {
		t.Errorf("hashed %+v, direct %+v, error %v", hashed.Result, direct.Result, err)
	}
}

// Costs of 2 and 3 keep a calendar in use. Dear ones make it move to a queue, and a large space starts hashed.
func TestEveryKindOfTableAndListGivesTheSameSearch(t *testing.T) {
	const side = 220
	for _, dearest := range []int{1, 2, 5000} {
		g := newGraph(side * side)
		for v := range side*side - side {
			g.connect(v, v+1, solver.Cost(2+v*v%9973%dearest))
			g.connect(v, v+side, solver.Cost(2+v%7919%dearest))
		}
		params := optimal
		params.Path = true
		problem := solver.Problem[vertex]{Space: g, Goal: vertex{side*side - 1}, Cheapest: 2}
		hashed, err := solver.Search(t.Context(), nil, problem, params)
		if err != nil || hashed.Expansions < 20_000 {
			t.Fatalf("hashed %+v, error %v", hashed.Result, err)
		}
		for _, problem.Indices = range []int{side * side, 1<<22 + 1} {
			direct, err := solver.Search(t.Context(), nil, problem, params)
			direct.Elapsed = hashed.Elapsed
			if err != nil || direct.Result != hashed.Result || !slices.Equal(direct.Path, hashed.Path) {
				t.Errorf("hashed %+v, with %d indices %+v, error %v", hashed.Result, problem.Indices, direct.Result, err)
			}
		}
	}
}
