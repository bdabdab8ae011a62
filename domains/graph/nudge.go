package graph

import (
	"cmp"
	"iter"
	"math"
)

// fitPace returns a pace, up to about the one wanted, that no arc beats, and the arc that was fastest.
//
// In real files a few arcs are too cheap for their length, mostly short ones whose cost was rounded down. Instead
// of letting them set the pace, it moves their ends closer, in places. Any places give a consistent heuristic,
// as long as no arc beats the pace between them. Where too much would have to move, it tries a lower pace.
func fitPace(g *network, places []vector, wanted float64) (pace float64, fastest link) {
	n := nudger{ways: g.ways(), places: places, moved: map[node]move{}, mostWork: 1<<14 + len(g.out.arcs)/8}
	if g.cheapest == 0 {
		n.joinFreeArcs()
	}
	var suspects []link
	least := math.Inf(1)
	for from := range node(g.size()) {
		for _, a := range g.out.of(from) {
			l := link{from, a}
			own := l.pace(places[from], places[a.to])
			if own < wanted {
				suspects = append(suspects, l)
			}
			if own <= least {
				least, fastest = own, l
			}
		}
	}
	// Even the first try is a little lower, as a straight road needs some slack to take up a nudge.
	const tries, firstCut = 12, 1.0 / 512
	pace, cut := wanted, firstCut
	for range tries {
		pace, cut = pace*(1-cut), min(2*cut, 0.5)
		if pace <= least {
			break
		}
		if n.settle(suspects, pace) {
			return pace, fastest
		}
	}
	return min(least, wanted), fastest
}

// nudger moves nodes until no arc is too long for its cost. Nodes that arcs of cost 0 join move as one.
type nudger struct {
	ways   []*adjacency
	places []vector

	pace  float64
	moved map[node]move
	// queue has the nodes whose arcs are still to be checked.
	queue []node
	// work counts the arcs that were looked at.
	work, mostWork int
}

// move is where a node came from, and how often it has moved.
type move struct {
	home  vector
	times int
}

// links yields a node's arcs, directions ignored.
func (n *nudger) links(from node) iter.Seq[link] {
	return func(yield func(link) bool) {
		for _, way := range n.ways {
			for _, a := range way.of(from) {
				if n.work++; !yield(link{from, a}) {
					return
				}
			}
		}
	}
}

// spread offers take a node, and those that arcs of cost 0 join to one that it took.
func (n *nudger) spread(first node, take func(node) bool) {
	for stack := []node{first}; len(stack) > 0; {
		here := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !take(here) {
			continue
		}
		for l := range n.links(here) {
			if l.cost == 0 {
				stack = append(stack, l.to)
			}
		}
	}
}

// joinFreeArcs gives the ends of each arc of cost 0 one place.
func (n *nudger) joinFreeArcs() {
	joined := make([]bool, len(n.places))
	for first := range node(len(n.places)) {
		n.spread(first, func(member node) bool {
			if joined[member] {
				return false
			}
			joined[member], n.places[member] = true, n.places[first]
			return true
		})
	}
}

// withinLimits keeps the loading quick, and the network in its shape.
func (n *nudger) withinLimits() bool {
	return n.work <= n.mostWork && len(n.moved) <= 8+len(n.places)/16
}

// settle makes all arcs keep to a pace that only suspects beat. If that goes past the limits, it moves nothing.
func (n *nudger) settle(suspects []link, pace float64) bool {
	n.pace, n.queue, n.work = pace, nil, 0
	for i := 0; i < len(suspects) && n.withinLimits(); i++ {
		n.shorten(suspects[i])
	}
	for ; len(n.queue) > 0 && n.withinLimits(); n.queue = n.queue[1:] {
		for l := range n.links(n.queue[0]) {
			if n.withinLimits() {
				n.shorten(l)
			}
		}
	}
	if n.withinLimits() {
		return true
	}
	for member, m := range n.moved {
		n.places[member] = m.home
	}
	clear(n.moved)
	return false
}

// excess is by how much an arc is too long, in cost, if it starts at a place.
func (n *nudger) excess(from vector, a arc) float64 {
	return max(0, float64(n.pace*from.angle(n.places[a.to]))-float64(a.cost))
}

// strain is the excess of all arcs of a node, if it were at a place.
func (n *nudger) strain(of node, at vector) (sum float64) {
	for l := range n.links(of) {
		sum += n.excess(at, l.arc)
	}
	return sum
}

// shorten moves one end of an arc that is too long. It takes the end that then strains its other arcs less, such
// as a misplaced node, unless that has moved far more often: no node may swing between two others for ever.
func (n *nudger) shorten(l link) {
	from, to := n.places[l.from], n.places[l.to]
	if n.excess(from, l.arc) == 0 {
		return
	}
	angle := float64(l.cost) / n.pace * (1 - 1.0/4096)
	newFrom, newTo := to.towards(from, angle), from.towards(to, angle)
	const mostLead = 4
	lead := n.moved[l.from].times - n.moved[l.to].times
	if lead < -mostLead || lead <= mostLead && n.strain(l.from, newFrom) < n.strain(l.to, newTo) {
		n.put(l.from, newFrom)
	} else {
		n.put(l.to, newTo)
	}
}

func (n *nudger) put(first node, at vector) {
	n.queue = append(n.queue, first) // even if rounding leaves it where it is, for then its arc is still too long
	n.spread(first, func(member node) bool {
		if n.places[member] == at {
			return false
		}
		m := cmp.Or(n.moved[member], move{home: n.places[member]})
		n.moved[member], n.places[member] = move{m.home, m.times + 1}, at
		if member != first {
			n.queue = append(n.queue, member)
		}
		return true
	})
}
