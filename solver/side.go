package solver

import "slices"

type direction uint8

const (
	forward direction = iota
	backward
)

// side is one direction's half of a search.
type side[S State] struct {
	direction direction
	space     Space[S]
	target    S
	formula   formula
	queue     queue
	watch     *watch // nil unless the bound or the turn needs more than the first priority

	// The first open state, once settled. Its successors are generated a turn
	// early, so that their groups arrive from memory while the other side works.
	settled    bool
	first      Node[S]
	marks      *marks
	priority   int64
	g          int64
	successors []Node[S]
	hashes     []uint64 // theirs, unless the table is direct

	expansions int64
	// For the turn rule Gain: peak is the highest that the lowest priority has been,
	// from W·h at the source on, and base is W below that start.
	peak, base int64

	wide  bool // some state had manySuccessors
	scout *scout[S]

	// calendar takes the place of queue while it is in use. It comes last, to keep the other fields together.
	calendar calendar
}

// settle finds this side's first open state, closing on the way those that the
// other side has closed. It reports false if none is left.
func (s *search[S]) settle(this *side[S]) bool {
	d := this.direction & 1
	for {
		var e entry
		if this.calendar.inUse {
			it := this.calendar.pop()
			if it == nil {
				return false
			}
			e, this.priority, this.g = it.entry, it.priority, int64(it.g)
		} else {
			if this.queue.order.len() == 0 {
				return false
			}
			var k key
			e, k = this.queue.pop()
			this.priority, this.g = k.priority(), k.g()
		}
		state, marks := s.table.at(e.state)
		if this.marks = marks; marks[d] >= closed {
			continue // stale: the state was queued again with a lower g, and went first
		}
		unpack(e, state, &this.first)
		if this.marks[d^1] >= closed {
			s.close(this)
			continue
		}
		this.successors = this.space.Successors(&this.first, this.successors[:0])
		if len(this.successors) > manySuccessors {
			this.wide = true
			s.weed(this)
		}
		if s.table.cells == nil {
			this.hashSuccessors()
		}
		if s.table.large {
			s.warm(this)
		}
		this.settled = true
		return true
	}
}

// hasRoom reports whether the successors can be queued.
func (s *side[S]) hasRoom() bool {
	if s.calendar.inUse {
		return len(s.successors) <= s.calendar.room
	}
	return s.queue.hasRoom(len(s.successors))
}

func (s *side[S]) hashSuccessors() {
	successors := s.successors
	hashes := slices.Grow(s.hashes[:0], len(successors))[:len(successors)]
	for i := range successors {
		hashes[i] = hash(&successors[i].State)
	}
	s.hashes = hashes
}

// Above this many successors, one expansion has probes enough to overlap.
const manySuccessors = 8

// weed drops the successors that relax would skip as no better than U, with no
// branch to mispredict and before their groups are fetched.
func (s *search[S]) weed(this *side[S]) {
	if s.best == noPath {
		return
	}
	successors, slack, kept := this.successors, s.best-this.g, 0
	for i := range successors {
		next := successors[i]
		h := next.ToGoal
		if this.direction == backward {
			h = next.ToStart
		}
		hopeful := uint64(int64(next.Cost)+int64(h)-slack) >> 63
		successors[kept] = next
		kept += int(hopeful)
	}
	this.successors = successors[:kept]
}

func (s *search[S]) close(this *side[S]) {
	this.marks[this.direction&1] |= closed
	this.settled = false
	if this.watch != nil {
		h, back := s.estimates(this, &this.first)
		this.watch.leave(this.g, h, back)
	}
}

func (s *search[S]) expand(this *side[S]) {
	s.close(this)
	if other := &s.sides[this.direction&1^1]; other.marks == this.marks {
		s.close(other) // its first open state is now closed on this side
	}
	s.expansions++
	this.expansions++
	if this.calendar.inUse {
		s.relaxDirect(this)
	} else {
		s.relax(this)
	}
}

// relax queues those of this side's successors that may lead to a better path.
func (s *search[S]) relax(this *side[S]) {
	d := this.direction & 1
	for i := range this.successors {
		next := &this.successors[i]
		s.seenCosts |= next.Cost | next.ToGoal | next.ToStart
		g := this.g + int64(next.Cost)
		h, back := s.estimates(this, next)
		if g+h >= s.best {
			s.overflowed = s.best == noPath
			continue
		}
		state, seen := handle(next.State[0]), (*marks)(nil)
		if s.table.cells != nil {
			seen = &s.table.cells[uint32(next.State[0])]
		} else {
			state, seen = s.table.probe(&next.State, this.hashes[i], true)
		}
		if this.watch != nil {
			this.watch.reach(seen[d], g, h, back)
		}
		if seen[d] >= openAt(g) {
			continue
		}
		if s.table.cells != nil {
			s.table.touch(uint32(next.State[0]), seen)
		}
		seen[d] = openAt(g)
		this.queue.push(this.formula.priority(g, h, back), g, pack(state, next))
		s.generated++
		if other := seen[d^1]; other != 0 && g+other.g() < s.best {
			s.improve(g+other.g(), next.State)
		}
	}
}

// relaxDirect is relax for a side that has a calendar, and so a direct table and no watch. It calls
// nothing, which keeps its values in registers.
func (s *search[S]) relaxDirect(this *side[S]) {
	d, c, successors, was := this.direction&1, &this.calendar, this.successors, s.best
	for i := range successors {
		next := &successors[i]
		s.seenCosts |= next.Cost | next.ToGoal | next.ToStart
		g, seen := this.g+int64(next.Cost), &s.table.cells[uint32(next.State[0])]
		if seen[d] >= openAt(g) {
			continue
		}
		h, back := s.estimates(this, next)
		if g+h >= s.best {
			s.overflowed = s.best == noPath
			continue
		}
		s.table.touch(uint32(next.State[0]), seen)
		seen[d] = openAt(g)
		c.link(c.add(this.formula.priority(g, h, back), g, pack(handle(next.State[0]), next)))
		s.generated++
		if other := seen[d^1]; other != 0 && g+other.g() < s.best {
			s.best, s.meeting = g+other.g(), next.State
		}
	}
	if s.best < was {
		s.rule.aimAt(s.best)
	}
}

// estimates returns h, raised to ε away from the target, and h′.
func (s *search[S]) estimates(this *side[S], node *Node[S]) (h, back int64) {
	h, back = int64(node.ToGoal), int64(node.ToStart)
	if this.direction == backward {
		h, back = back, h
	}
	if h < int64(s.problem.Cheapest) && node.State != this.target {
		h = int64(s.problem.Cheapest)
	}
	return h, back
}

func (s *search[S]) improve(cost int64, meeting S) {
	s.best, s.meeting = cost, meeting
	s.rule.aimAt(cost)
	for d := range s.sides {
		if watch := s.sides[d].watch; watch != nil {
			watch.promising.lowerCeiling(cost * int64(One))
		}
	}
}
