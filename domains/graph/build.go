package graph

import (
	"cmp"
	"fmt"
	"math"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
)

// longestPath is what the estimate of the longest shortest path may come to. The
// solver allows twice as much, for paths that are not the shortest.
const longestPath = 2 * int64(solver.MaxCost)

// build makes the adjacency arrays, with as many of the costs' decimals as fit.
func (l *edgeList) build() (*network, error) {
	g := &network{file: l.file, key: l.key(), ids: l.ids, directed: l.directed, decimals: l.decimals}
	g.parts = sync.OnceValue(g.findParts)
	if g.directed {
		g.key += directedSuffix
	}
	for math.Round(l.dearest*math.Pow10(g.decimals)) > float64(solver.MaxCost) {
		g.decimals--
	}
	g.out, g.in = new(adjacency), new(adjacency)
	if !g.directed {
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
	g.inexact = g.decimals < l.decimals
	g.notes = l.describe(g)
	return g, l.checkRounding(g)
}

// describe says how the file was read.
func (l *edgeList) describe(g *network) []string {
	reading := fmt.Sprintf("undirected, with %d nodes and %d edges", g.size(), l.count)
	if g.directed {
		reading = fmt.Sprintf("directed, with %d nodes and %d arcs", g.size(), l.count)
	}
	notes := []string{fmt.Sprintf("%s is the graph %s, read as %s, %s", l.file, g.key, reading,
		cmp.Or(l.reason, "as it states no direction; --directed makes each line a one-way arc"))}
	if l.columns != "" {
		notes = append(notes, l.file+" is read with --columns "+l.columns)
	}
	notes = append(notes, l.notes...)
	if l.loops > 0 {
		notes = append(notes, fmt.Sprintf("%s: loops, which no path needs, are left out: %d", l.file, l.loops))
	}
	if l.closed > 0 {
		notes = append(notes, fmt.Sprintf("%s: closed roads are left out: %d", l.file, l.closed))
	}
	return notes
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
