package solver_test

import (
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
)

// faulty edits the successors of a sound graph.
type faulty struct {
	*graph
	edit func(from *solver.Node[vertex], successors []solver.Node[vertex]) []solver.Node[vertex]
}

func (f faulty) Successors(from *solver.Node[vertex], buffer []solver.Node[vertex]) []solver.Node[vertex] {
	return f.edit(from, f.graph.Successors(from, buffer))
}

func TestCheckNamesEachBreach(t *testing.T) {
	type nodes = []solver.Node[vertex]
	for want, spoil := range map[string]func(*graph, *solver.Problem[vertex]){
		"":                        func(*graph, *solver.Problem[vertex]) {},
		"goal is not consistent":  func(g *graph, _ *solver.Problem[vertex]) { g.toGoal[1] = 3 },
		"start is not consistent": func(g *graph, _ *solver.Problem[vertex]) { g.toStart[1] = 3 },
		"must be 0":               func(g *graph, _ *solver.Problem[vertex]) { g.toGoal[2] = 1 },
		"cannot be undone":        func(g *graph, _ *solver.Problem[vertex]) { g.edges[0][0].cost = 4 },
		"does not divide":         func(_ *graph, p *solver.Problem[vertex]) { p.Divisor = 3 },
		"costs must be from 3":    func(_ *graph, p *solver.Problem[vertex]) { p.Cheapest = 3 },
		"not below Indices":       func(_ *graph, p *solver.Problem[vertex]) { p.Indices = 2 },
		"from Estimate": func(g *graph, p *solver.Problem[vertex]) {
			p.Space = faulty{g, func(_ *solver.Node[vertex], next nodes) nodes { next[0].ToGoal++; return next }}
		},
		"leaves out": func(g *graph, p *solver.Problem[vertex]) {
			p.Space = faulty{g, func(from *solver.Node[vertex], next nodes) nodes {
				if next[0].Move = 1; from.Move != 0 {
					return nil
				}
				return next
			}}
		},
	} {
		g := newGraph(3)
		g.connect(0, 1, 2)
		g.connect(1, 2, 2)
		problem := solver.Problem[vertex]{Space: g, Goal: vertex{2}}
		spoil(g, &problem)
		if err := problem.Check(500); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}
