// Package graph is pathfinding on any weighted graph, read from a file.
// docs/reference/graph-files.md describes the formats and the heuristics.
package graph

import (
	"math"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
)

// The limits on a graph. Each arc or edge of a file counts as two arcs, one at each end.
const (
	maxNodes = 1 << 26
	maxArcs  = 1 << 28
)

// node is a node's index, in the order in which its file gave it.
type node = uint32

// arc leads to a node, at a cost in the solver's units.
type arc struct {
	to   node
	cost solver.Cost
}

// adjacency holds the arcs of node n from first[n] up to first[n+1], in the file's order.
type adjacency struct {
	first []uint32
	arcs  []arc
}

func (a *adjacency) of(n node) []arc { return a.arcs[a.first[n]:a.first[n+1]] }

// network is an immutable graph, which all searches share.
type network struct {
	file string
	// key identifies the file's contents and how they were read.
	key string
	ids *ids
	// out and in are the same unless the graph is directed.
	out, in  *adjacency
	directed bool
	// A cost in the solver's units is the file's times 10^decimals, rounded if inexact.
	decimals          int
	inexact           bool
	cheapest, divisor solver.Cost

	parts     func() *parts
	landmarks sync.Map // their number → *landmarks
	notes     []string
}

func (g *network) size() int { return len(g.out.first) - 1 }

// length converts a cost to the file's unit.
func (g *network) length(cost solver.Cost) float64 {
	if g.decimals < 0 {
		return float64(cost) * math.Pow10(-g.decimals)
	}
	return float64(cost) / math.Pow10(g.decimals)
}

// ways returns the adjacencies that lead to a node's neighbours, directions ignored.
func (g *network) ways() []*adjacency {
	if g.directed {
		return []*adjacency{g.out, g.in}
	}
	return []*adjacency{g.out}
}
