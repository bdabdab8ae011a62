package graph

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
)

const mostLandmarks = 64

var errNoMemory = errors.New("the heuristic does not fit in memory")

// landmarks holds each node's distances to a few far-flung nodes of its island, with
// directions ignored. Each changes by at most an arc's cost, up or down.
type landmarks struct {
	building  sync.Mutex
	distances []solver.Cost // by node, then landmark
}

// landmarksOf builds the distances on first use. They stay, charged to that search's budget.
func (g *network) landmarksOf(ctx context.Context, count int, budget *solver.Budget) ([]solver.Cost, error) {
	found, _ := g.landmarks.LoadOrStore(count, new(landmarks))
	l := found.(*landmarks)
	l.building.Lock()
	defer l.building.Unlock()
	if l.distances != nil {
		return l.distances, nil
	}
	kept, scratch := 4*int64(count)*int64(g.size()), 12*int64(g.size())
	if !budget.Reserve(kept + scratch) {
		return nil, errNoMemory
	}
	var err error
	if l.distances, err = g.placeLandmarks(ctx, count); err != nil {
		scratch += kept
	}
	budget.Release(scratch)
	return l.distances, err
}

// placeLandmarks puts each where the island is farthest from those before it; the
// first, where it is farthest from the island's first node.
func (g *network) placeLandmarks(ctx context.Context, count int) ([]solver.Cost, error) {
	parts, table := g.parts(), make([]solver.Cost, count*g.size())
	distances, nearest := make([]solver.Cost, g.size()), make([]solver.Cost, g.size())
	for landmark := -1; landmark < count; landmark++ {
		var sources []node
		for island, start := range parts.starts[:len(parts.starts)-1] {
			sources = append(sources, slices.MaxFunc(parts.members[start:parts.starts[island+1]], func(a, b node) int {
				return int(nearest[a] - nearest[b])
			}))
		}
		if err := g.dijkstra(ctx, sources, distances); err != nil {
			return nil, err
		}
		for n, cost := range distances {
			if landmark <= 0 || cost < nearest[n] {
				nearest[n] = cost
			}
			if landmark >= 0 {
				table[n*count+landmark] = cost
			}
		}
	}
	return table, nil
}
