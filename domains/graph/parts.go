package graph

import (
	"slices"
	"sort"
)

// parts tells which nodes a path joins. It is immutable.
type parts struct {
	*network
	// members lists the nodes island by island, directions ignored; starts has each
	// island's place in it, and then its length.
	members []node
	starts  []uint32
	// strong numbers the sets of nodes that all reach each other. No arc leads to a
	// lower number. In an undirected graph they are the islands.
	strong []uint32
}

func (g *network) findParts() *parts {
	p := &parts{network: g, members: make([]node, 0, g.size()), strong: make([]uint32, g.size())}
	for root := range node(g.size()) {
		if p.strong[root] == 0 {
			p.starts = append(p.starts, uint32(len(p.members)))
			p.members = flood(p.members, root, p.strong, uint32(len(p.starts)), g.ways()...)
		}
	}
	if p.starts = append(p.starts, uint32(len(p.members))); !g.directed {
		return p
	}
	// Kosaraju's algorithm.
	order, count := finishingOrder(g.out), uint32(0)
	clear(p.strong)
	var queue []node
	for _, root := range slices.Backward(order) {
		if p.strong[root] == 0 {
			count++
			queue = flood(queue[:0], root, p.strong, count, g.in)
		}
	}
	return p
}

// flood gives a mark to the unmarked nodes that root reaches, and appends them to queue.
func flood(queue []node, root node, marks []uint32, mark uint32, ways ...*adjacency) []node {
	marks[root], queue = mark, append(queue, root)
	for i := len(queue) - 1; i < len(queue); i++ {
		for _, a := range ways {
			for _, next := range a.of(queue[i]) {
				if marks[next.to] == 0 {
					marks[next.to], queue = mark, append(queue, next.to)
				}
			}
		}
	}
	return queue
}

// finishingOrder lists the nodes as a depth-first search is done with them.
func finishingOrder(a *adjacency) []node {
	size := len(a.first) - 1
	// The stack grows down from the end of the list, which grows up to meet it.
	order, taken := make([]node, size), make([]uint32, size) // 1 + the arcs followed, once reached
	done, top := 0, size
	for root := range node(size) {
		if taken[root] == 0 {
			top--
			order[top], taken[root] = root, 1
		}
		for top < size {
			here := order[top]
			arcs := a.of(here)
			if int(taken[here]) > len(arcs) {
				order[done], done, top = here, done+1, top+1
				continue
			}
			next := arcs[taken[here]-1].to
			if taken[here]++; taken[next] == 0 {
				top--
				order[top], taken[next] = next, 1
			}
		}
	}
	return order
}

// islandAt returns the members of the island that has a place in members.
func (p *parts) islandAt(place int) []node {
	island := sort.Search(len(p.starts), func(i int) bool { return int(p.starts[i]) > place })
	return p.members[p.starts[island-1]:p.starts[island]]
}

// joins reports whether a path leads from one node to another. Between strong sets
// it searches from both ends by turns, since one end mostly reaches few nodes.
func (p *parts) joins(from, to node) bool {
	if p.strong[from] == p.strong[to] || !p.directed || p.strong[from] > p.strong[to] {
		return p.strong[from] == p.strong[to]
	}
	ways, queues := [2]*adjacency{p.out, p.in}, [2][]node{{from}, {to}}
	seen := [2]map[node]bool{{from: true}, {to: true}}
	sets := [2]map[uint32]bool{{p.strong[from]: true}, {p.strong[to]: true}}
	for side := 0; len(queues[side]) > 0; side ^= 1 {
		here := queues[side][0]
		queues[side] = queues[side][1:]
		for _, next := range ways[side].of(here) {
			set := p.strong[next.to]
			if sets[side^1][set] {
				return true
			}
			if !seen[side][next.to] && set >= p.strong[from] && set <= p.strong[to] {
				seen[side][next.to], sets[side][set], queues[side] = true, true, append(queues[side], next.to)
			}
		}
	}
	return false
}
