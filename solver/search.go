package solver

import (
	"context"
	"fmt"
	"time"
)

// Search finds a path from problem.Start to problem.Goal that costs at most W
// times the optimum. A nil workspace means a temporary one with no budget.
//
// Reaching params.Limit or the workspace's budget is a Status, not an error.
// If ctx ends first, Search returns the work done so far and ctx's error.
func Search[S State](
	ctx context.Context, workspace *Workspace, problem Problem[S], params Params,
) (Solution[S], error) {
	if err := params.Validate(); err != nil {
		return Solution[S]{}, err
	}
	return searchUnchecked(ctx, workspace, problem, params)
}

// searchUnchecked also takes values outside the permitted region, so that tests can
// show the bound to fail there.
func searchUnchecked[S State](
	ctx context.Context, workspace *Workspace, problem Problem[S], params Params,
) (Solution[S], error) {
	if workspace == nil {
		workspace = NewWorkspace(nil)
		defer workspace.Release()
	}
	began := time.Now()
	problem.Divisor = max(problem.Divisor, 1)
	s := &search[S]{ctx: ctx, problem: problem, params: params.Standard()}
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

type search[S State] struct {
	ctx     context.Context
	problem Problem[S]
	params  Params
	table   table[S]
	sides   [2]side[S]
	rule    stopRule
	turns   turns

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
		this := &s.sides[s.expansions&1]
		if s.turns != alternate {
			this = &s.sides[s.unevenTurn()&1]
		}
		if (s.table.count+len(this.successors) > s.table.capacity || !this.hasRoom()) && !s.makeRoom(this) {
			if s.ctx.Err() != nil {
				return Stopped
			}
			return OutOfMemory
		}
		s.expand(this)
		if this.calendar.inUse && this.calendar.outgrown() && !this.calendar.moveTo(&this.queue) {
			return OutOfMemory
		}
	}
	if s.best == noPath {
		return Unsolvable
	}
	return Solved
}

// open puts the start on the forward side and the goal on the backward side.
func (s *search[S]) open(workspace *Workspace) bool {
	sources := [2]Node[S]{s.problem.node(s.problem.Start), s.problem.node(s.problem.Goal)}
	// One side's h at its source is the other's h′ at its target.
	atSource := [2]int64{int64(sources[forward].ToGoal), int64(sources[backward].ToStart)}
	s.best, s.turns = noPath, turnsOf(s.params)
	s.rule = newStopRule(s.params, s.problem.Divisor, s.problem.Cheapest,
		[2]int64{atSource[backward], atSource[forward]})
	if !s.table.init(workspace, s.problem.Indices) {
		return false
	}
	spaces := s.problem.spaces()
	for d := range direction(2) {
		this := &s.sides[d]
		this.direction, this.space, this.target = d, spaces[d], sources[d^1].State
		this.formula, this.watch = newFormula(s.params, d), newWatch(s.params, d)
		this.peak, this.base = int64(s.params.W)*atSource[d], int64(s.params.W)*(atSource[d]-1)
		if !this.queue.init(&workspace.queues[d]) {
			return false
		}
		if s.turns == byFewest {
			this.queue.levels = &workspace.levels[d]
			this.queue.levels.reset()
		}
		// The source is the only successor of a state that costs nothing.
		this.successors = append(make([]Node[S], 0, 16), sources[d])
		this.hashSuccessors()
		// A calendar drops stale entries early, and the rule Fewest counts them.
		if s.table.cells != nil && this.watch == nil && s.turns != byFewest &&
			this.calendar.init(&workspace.calendars[d], s.table.cells, d, s.problem.Cheapest) {
			s.relaxDirect(this)
		} else {
			s.relax(this)
		}
	}
	s.generated = 0
	return true
}

func (s *search[S]) boundReached() bool {
	f, b := &s.sides[forward], &s.sides[backward]
	return s.rule.reached(f.priority, b.priority, f.watch, b.watch)
}

func (s *search[S]) makeRoom(this *side[S]) bool {
	for s.table.count+len(this.successors) > s.table.capacity {
		if s.table.indices > 0 && s.table.count >= fewStates && s.table.makeDirect() {
			for d := range s.sides {
				s.sides[d].queue.rename(func(h handle) handle { return handle(s.table.records[h].state[0]) })
			}
		} else if !s.table.grow(s.ctx) {
			return false
		}
		for d := range s.sides {
			s.sides[d].marks = s.table.find(s.sides[d].first.State)
		}
	}
	if this.calendar.inUse {
		return this.calendar.makeRoom(len(this.successors))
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
