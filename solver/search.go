package solver

import (
	"cmp"
	"context"
	"fmt"
	"time"
)

// Search finds a path from problem.Start to problem.Goal that costs at most W
// times the optimum. A nil workspace means a temporary one with no budget.
//
// Reaching params.Limit or the workspace's budget is a Status, not an error.
// If ctx ends first, Search returns the work done so far and ctx's error.
func Search[S State](ctx context.Context, workspace *Workspace, problem Problem[S], params Params) (Solution[S], error) {
	if err := params.Validate(); err != nil {
		return Solution[S]{}, err
	}
	if workspace == nil {
		workspace = NewWorkspace(nil)
		defer workspace.Release()
	}
	began := time.Now()
	problem.Divisor = max(problem.Divisor, 1)
	params.Algorithm = cmp.Or(params.Algorithm, WBAE)
	s := &search[S]{ctx: ctx, problem: problem, params: params}
	defer s.table.wipe()

	var solution Solution[S]
	solution.Status = OutOfMemory
	if s.open(workspace) {
		solution.Status = s.run()
	}
	solution.Expansions, solution.Generated = s.expansions, s.generated
	err := s.fault(solution.Status)
	if solution.Status == Solved && err == nil {
		solution.Cost = Cost(s.best)
		if params.Path {
			solution.Path, err = s.path()
		}
	}
	solution.Elapsed = time.Since(began)
	return solution, err
}

type direction uint8

const (
	forward direction = iota
	backward
)

// side is one direction's half of a search.
type side[S State] struct {
	direction direction
	target    S
	formula   formula
	queue     queue[S]
	watch     *watch // nil unless the bound or the turn needs more than the first priority

	// The first open state, once settled. Its successors are generated a turn
	// early, so that their slots arrive from memory while the other side works.
	settled    bool
	first      Node[S]
	marks      *marks
	priority   int64
	g          int64
	successors []Node[S]

	wide  bool // some state had manySuccessors
	scout *scout[S]
}

type search[S State] struct {
	ctx     context.Context
	problem Problem[S]
	params  Params
	table   table[S]
	sides   [2]side[S]
	rule    stopRule

	best    int64 // U
	meeting S

	addresses []uintptr // to prefetch

	expansions, generated int64
	seenCosts             Cost // all costs and estimates, or-ed, to catch one out of range
	overflowed            bool
}

// run is the paper's Algorithm 1.
func (s *search[S]) run() Status {
	f, b := &s.sides[forward], &s.sides[backward]
	checkAt := int64(0)
	for (f.settled || s.settle(f)) && (b.settled || s.settle(b)) && (s.best == noPath || !s.boundReached()) {
		if s.expansions == checkAt {
			if s.ctx.Err() != nil || s.params.Limit > 0 && s.expansions == s.params.Limit {
				return Stopped
			}
			if checkAt += 1024; s.params.Limit > 0 {
				checkAt = min(checkAt, s.params.Limit)
			}
		}
		this := &s.sides[s.turn()&1]
		if n := len(this.successors); (s.table.count+n > s.table.capacity || !this.queue.hasRoom(n)) && !s.makeRoom(this) {
			if s.ctx.Err() != nil {
				return Stopped
			}
			return OutOfMemory
		}
		s.expand(this)
	}
	if s.best == noPath {
		return Unsolvable
	}
	return Solved
}

// open puts the start on the forward side and the goal on the backward side.
func (s *search[S]) open(workspace *Workspace) bool {
	s.best, s.rule = noPath, newStopRule(s.params, s.problem.Divisor, s.problem.Cheapest)
	if !s.table.init(workspace, s.problem.Indices) {
		return false
	}
	ends := [2]S{s.problem.Start, s.problem.Goal}
	for d := range direction(2) {
		this := &s.sides[d]
		this.direction, this.target = d, ends[d^1]
		this.formula, this.watch = newFormula(s.params, d), newWatch(s.params, d)
		if !this.queue.init(&workspace.queues[d]) {
			return false
		}
		// The source is the only successor of a state that costs nothing.
		this.successors = append(make([]Node[S], 0, 16), s.problem.node(ends[d]))
		s.relax(this)
	}
	s.generated = 0
	return true
}

// settle finds this side's first open state, closing on the way those that the
// other side has closed. It reports false if none is left.
func (s *search[S]) settle(this *side[S]) bool {
	d := this.direction & 1
	for this.queue.order.len() > 0 {
		e, k := this.queue.pop()
		if s.table.cells != nil {
			this.marks = &s.table.cells[uint32(e.state[0])]
		} else {
			this.marks = s.table.probe(e.state, false)
		}
		if this.marks[d] >= closed {
			continue // stale: the state was queued again with a lower g, and went first
		}
		e.unpack(&this.first)
		this.priority, this.g = int64(k.priority), k.g()
		if this.marks[d^1] >= closed {
			s.close(this)
			continue
		}
		this.successors = s.problem.Space.Successors(&this.first, this.successors[:0])
		if len(this.successors) > manySuccessors {
			this.wide = true
			s.weed(this)
		}
		if s.table.large {
			s.warm(this)
		}
		this.settled = true
		return true
	}
	return false
}

// Above this many successors, one expansion has probes enough to overlap.
const manySuccessors = 8

// weed drops the successors that relax would skip as no better than U, with no
// branch to mispredict and before their slots are fetched.
func (s *search[S]) weed(this *side[S]) {
	if s.best == noPath {
		return
	}
	successors, slack, kept := this.successors, s.best-this.g, 0
	for i := range successors {
		next := &successors[i]
		h := next.ToGoal
		if this.direction == backward {
			h = next.ToStart
		}
		hopeful := uint64(int64(next.Cost)+int64(h)-slack) >> 63
		successors[kept] = *next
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

// turn returns the side that expands next.
func (s *search[S]) turn() direction {
	switch s.rule.turns {
	case alternate:
		return direction(s.expansions & 1)
	case fewerOpen:
		if s.sides[backward].watch.promising.total < s.sides[forward].watch.promising.total {
			return backward
		}
	case forwardOnly:
	}
	return forward
}

func (s *search[S]) expand(this *side[S]) {
	s.close(this)
	if other := &s.sides[this.direction&1^1]; other.marks == this.marks {
		s.close(other) // its first open state is now closed on this side
	}
	s.expansions++
	s.relax(this)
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
		var seen *marks
		if s.table.cells != nil {
			seen = &s.table.cells[uint32(next.State[0])]
		} else {
			seen = s.table.probe(next.State, true)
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
		this.queue.push(this.formula.priority(g, h, back), g, next)
		s.generated++
		if other := seen[d^1]; other != 0 && g+other.g() < s.best {
			s.improve(g+other.g(), next.State)
		}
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

func (s *search[S]) boundReached() bool {
	f, b := &s.sides[forward], &s.sides[backward]
	return s.rule.reached(f.priority, b.priority, f.watch, b.watch)
}

func (s *search[S]) makeRoom(this *side[S]) bool {
	for s.table.count+len(this.successors) > s.table.capacity {
		if !s.table.grow(s.ctx) {
			return false
		}
		for d := range s.sides {
			s.sides[d].marks = s.table.find(s.sides[d].first.State)
		}
	}
	return this.queue.makeRoom(len(this.successors))
}

// fault returns the reason, if any, why a search that ended with status has no answer.
func (s *search[S]) fault(status Status) error {
	switch {
	case s.seenCosts&^MaxCost != 0:
		return fmt.Errorf("the space gave a cost or an estimate outside [0, %d]; count costs in larger units", MaxCost)
	case status == Unsolvable && s.overflowed:
		return fmt.Errorf("no path costs less than %d; count costs in larger units", noPath)
	case status == Stopped:
		return s.ctx.Err()
	}
	return nil
}
