package graph

import (
	"fmt"
	"math"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
)

// longestPath is what the estimate of the longest shortest path may come to. The
// solver allows twice as much, for paths that are not the shortest.
const longestPath = 2 * int64(solver.MaxCost)

// build makes the adjacency arrays, with as many of the costs' decimals as fit.
func (l *edgeList) build(file string, directed bool) *network {
	g := &network{file: file, key: l.key(), ids: l.ids, directed: directed, decimals: l.decimals, notes: l.notes}
	if g.parts = sync.OnceValue(g.findParts); directed {
		g.key += directedSuffix
	}
	for math.Round(l.dearest*math.Pow10(g.decimals)) > float64(solver.MaxCost) {
		g.decimals--
	}
	g.out, g.in = new(adjacency), new(adjacency)
	if !directed {
		g.in = g.out
	}
	total := l.fill(g)
	if total > longestPath {
		before := g.decimals
		for reach := farthest(g.out) + farthest(g.in); reach > longestPath; reach /= 10 {
			g.decimals--
		}
		if g.decimals < before {
			l.fill(g)
		}
	}
	if g.inexact = g.decimals < l.decimals; g.inexact {
		g.notes = append(g.notes, fmt.Sprintf("%s: costs are rounded to multiples of %g, so that a path's fits the "+
			"solver's whole numbers; an edge's changes by at most %g",
			file, g.length(1), g.length(1)/2))
	}
	if l.loops > 0 {
		g.notes = append(g.notes, fmt.Sprintf("%s: loops, which no path needs, are left out: %d", file, l.loops))
	}
	return g
}

// fill sorts the arcs by node, in linear time, and returns the sum of the costs.
func (l *edgeList) fill(g *network) (total int64) {
	arcs := l.count
	if !g.directed {
		arcs *= 2
	}
	for _, a := range g.ways() {
		if clear(a.first); a.first == nil {
			// The extra place lets each offset move down by one as its node is filled.
			a.first, a.arcs = make([]uint32, l.ids.count()+1, l.ids.count()+2), make([]arc, arcs)
		}
	}
	out, in := g.out.first[:l.ids.count()+2], g.in.first[:l.ids.count()+2]
	out[len(out)-1], in[len(in)-1] = 0, 0
	for e := range l.all {
		out[e.from+2]++
		in[e.to+2]++
	}
	for _, a := range g.ways() {
		for first, i := a.first[:len(out)], 2; i < len(first); i++ {
			first[i] += first[i-1]
		}
	}
	scale := math.Pow10(g.decimals)
	g.cheapest, g.divisor = solver.MaxCost, 0
	for e := range l.all {
		cost := solver.Cost(math.Round(e.cost * scale))
		g.out.arcs[out[e.from+1]] = arc{e.to, cost}
		out[e.from+1]++
		g.in.arcs[in[e.to+1]] = arc{e.from, cost}
		in[e.to+1]++
		total, g.cheapest = total+int64(cost), min(g.cheapest, cost)
		for rest := cost; rest != 0 && g.divisor != 1; {
			g.divisor, rest = rest, g.divisor%rest
		}
	}
	return total
}

// farthest returns the cost of the dearest path in a breadth-first forest. That is
// at least the distance from its root, and takes linear time.
func farthest(a *adjacency) (most int64) {
	costs := make([]int64, len(a.first)-1) // 1 + the cost, once reached
	queue := make([]node, 0, len(costs))
	for root := range node(len(costs)) {
		if costs[root] != 0 {
			continue
		}
		costs[root], queue = 1, append(queue[:0], root)
		for i := 0; i < len(queue); i++ {
			for _, next := range a.of(queue[i]) {
				if costs[next.to] == 0 {
					costs[next.to], queue = costs[queue[i]]+int64(next.cost), append(queue, next.to)
					most = max(most, costs[next.to]-1)
				}
			}
		}
	}
	return most
}
