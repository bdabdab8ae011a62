package graph

import (
	"context"

	"github.com/lambdatune/lambdatune/solver"
)

// dijkstra finds the distances from the nearest source, with directions ignored, up to solver.MaxCost.
func (g *network) dijkstra(ctx context.Context, sources []node, distances []solver.Cost) error {
	for n := range distances {
		distances[n] = solver.MaxCost
	}
	var open heap
	for _, source := range sources {
		distances[source] = 0
		open.push(uint64(source))
	}
	ways := g.ways()
	for step := 0; len(open) > 0; step++ {
		if step%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		first := open.pop()
		here, distance := node(first), solver.Cost(first>>32)
		if distance > distances[here] {
			continue
		}
		for _, a := range ways {
			for _, next := range a.of(here) {
				if through := distance + next.cost; through < distances[next.to] {
					distances[next.to] = through
					open.push(uint64(through)<<32 | uint64(next.to))
				}
			}
		}
	}
	return nil
}

// heap is a binary heap of distances, each with its node in the low half.
type heap []uint64

func (h *heap) push(key uint64) {
	*h = append(*h, key)
	keys, hole := *h, len(*h)-1
	for ; hole > 0 && key < keys[(hole-1)/2]; hole = (hole - 1) / 2 {
		keys[hole] = keys[(hole-1)/2]
	}
	keys[hole] = key
}

func (h *heap) pop() uint64 {
	keys, size := *h, len(*h)-1
	first, last, hole := keys[0], keys[size], 0
	for child := 1; child < size; child = 2*hole + 1 {
		if child+1 < size && keys[child+1] < keys[child] {
			child++
		}
		if keys[child] >= last {
			break
		}
		keys[hole], hole = keys[child], child
	}
	keys[hole], *h = last, keys[:size]
	return first
}
