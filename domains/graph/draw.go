package graph

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// drawTrip draws a start, and a goal on its island.
func drawTrip(source *describe.Source, _ string, random describe.Stream) (describe.Puzzle, error) {
	a, err := load(source)
	if err != nil {
		return nil, err
	}
	parts, place := a.parts(), random.Below(a.size())
	island := parts.islandAt(place)
	start, goal := parts.members[place], island[random.Below(len(island))]
	if start == goal || !parts.joins(start, goal) {
		return nil, errors.New("no path joins them")
	}
	return trip{a, start, goal}, nil
}

// deckOfTrips deals the pairs that a path joins, all equally likely. It serves where they
// are too rare for drawTrip to hit, as in a directed tree.
func deckOfTrips(source *describe.Source) (describe.Deck, error) {
	a, err := load(source)
	if err != nil {
		return nil, err
	}
	if err := source.Memory.Check("drawing pairs of the graph", bytesPerStart*int64(a.size())); err != nil {
		return nil, err
	}
	return func(random describe.Stream, take func(describe.Puzzle) bool) error {
		for pairs := newPairDeck(a.parts()); pairs.tickets.total > 0; {
			if start, goal, ok := pairs.deal(random); ok && !take(trip{a, start, goal}) {
				break
			}
		}
		return nil
	}, nil
}

const (
	// bytesPerStart is what a pairDeck takes for each node.
	bytesPerStart = 32
	// keptGoals bounds a pairDeck's lists of goals. Generated sets depend on it.
	keptGoals = 1 << 20
)

// pairDeck draws joined pairs without listing them. Each start holds at least a ticket for each goal
// that it has left. Once one is drawn, a search finds those goals, and the spare tickets are void.
type pairDeck struct {
	*parts
	tickets *lottery
	// dealt has the goals that each start has had, and left those to come, for the latest starts.
	dealt, left map[node][]node
	kept        int
	marks       []uint32
}

func newPairDeck(p *parts) *pairDeck {
	d := &pairDeck{
		parts: p, tickets: newLottery(p.size()), marks: make([]uint32, p.size()),
		dealt: map[node][]node{}, left: map[node][]node{},
	}
	reach := p.reachBounds()
	for n, set := range p.strong {
		d.tickets.set(n, reach[set]-1)
	}
	return d
}

// reachBounds returns, for each strong set, at least the number of nodes that it reaches, with
// its own. That is exact unless two paths lead to one set.
func (p *parts) reachBounds() []uint32 {
	reach := make([]uint32, slices.Max(p.strong)+1)
	lastFirst := slices.Clone(p.members)
	slices.SortFunc(lastFirst, func(a, b node) int { return cmp.Compare(p.strong[b], p.strong[a]) })
	for _, n := range lastFirst {
		set := p.strong[n]
		sum := int(reach[set]) + 1
		for _, next := range p.out.of(n) {
			if other := p.strong[next.to]; other != set {
				sum += int(reach[other])
			}
		}
		reach[set] = uint32(min(sum, p.size()))
	}
	return reach
}

// deal draws a ticket, and returns its pair unless it was a spare one.
func (d *pairDeck) deal(random describe.Stream) (start, goal node, ok bool) {
	holder, ticket := d.tickets.draw(random)
	start = node(holder)
	goals := d.goalsLeft(start)
	ok = ticket < len(goals)
	if ok {
		last := len(goals) - 1
		goal, goals[ticket] = goals[ticket], goals[last]
		goals = goals[:last]
		d.dealt[start] = append(d.dealt[start], goal)
	}
	d.left[start] = goals
	d.tickets.set(holder, uint32(len(goals)))
	if ok && d.strong[start] == d.strong[goal] && random.Below(2) == 1 {
		start, goal = goal, start
	}
	return start, goal, ok
}

// goalsLeft returns the nodes that start reaches and has not been dealt with. Two that
// reach each other are one pair, which the lower of them holds.
func (d *pairDeck) goalsLeft(start node) []node {
	if goals, ok := d.left[start]; ok {
		return goals
	}
	reached := flood(nil, start, d.marks, 1, d.out)
	for _, goal := range d.dealt[start] {
		d.marks[goal] = 0
	}
	goals := reached[:0]
	for _, n := range reached {
		if d.marks[n] != 0 && (n > start || d.strong[n] != d.strong[start]) {
			goals = append(goals, n)
		}
		d.marks[n] = 0
	}
	d.kept += len(reached)
	if d.kept > keptGoals {
		clear(d.left)
		d.kept = len(reached)
	}
	return goals
}

// lottery draws one of its holders' tickets in logarithmic time.
type lottery struct {
	counts []uint32
	// sums is a Fenwick tree over counts.
	sums  []int
	total int
}

func newLottery(holders int) *lottery {
	return &lottery{counts: make([]uint32, holders), sums: make([]int, holders+1)}
}

func (l *lottery) set(holder int, count uint32) {
	change := int(count) - int(l.counts[holder])
	l.counts[holder], l.total = count, l.total+change
	for i := holder + 1; i < len(l.sums); i += i & -i {
		l.sums[i] += change
	}
}

// draw returns a ticket's holder, and its place among those that it holds. There must be one.
func (l *lottery) draw(random describe.Stream) (holder, ticket int) {
	ticket = random.Below(l.total)
	for step := 1 << bits.Len(uint(len(l.counts))); step > 0; step /= 2 {
		if next := holder + step; next < len(l.sums) && l.sums[next] <= ticket {
			holder, ticket = next, ticket-l.sums[next]
		}
	}
	return holder, ticket
}
