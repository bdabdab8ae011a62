package solver

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// Check tests the contract of [Space], [Directed] and [Problem] on about the given
// number of states, along seeded random walks from both ends, and describes the first
// breach. With a heuristic that is not consistent, a search can return more than W
// times the optimum and not notice. On one-way moves it asks for what every algorithm
// can use: a heuristic that changes by at most the cost, up or down.
func (p Problem[S]) Check(states int) error {
	if toGoal, _ := p.Space.Estimate(p.Goal); toGoal != 0 {
		return fmt.Errorf("the goal's estimate to the goal is %d; it must be 0", toGoal)
	}
	if _, toStart := p.Space.Estimate(p.Start); toStart != 0 {
		return fmt.Errorf("the start's estimate to the start is %d; it must be 0", toStart)
	}
	const walkLength = 200
	random := rand.NewPCG(1, 1)
	var here Node[S]
	spaces := p.spaces()
	for step := range states {
		d := direction(step / walkLength % 2)
		if step%walkLength == 0 {
			here = p.node([2]S{p.Start, p.Goal}[d])
		}
		neighbours := spaces[d].Successors(&here, nil)
		for _, next := range neighbours {
			if err := p.checkMove(spaces[d], spaces[d^1], here, next, neighbours); err != nil {
				return fmt.Errorf("the move from state %#x to %#x: %w", here.State, next.State, err)
			}
		}
		if len(neighbours) > 0 {
			here = p.node(neighbours[random.Uint64()%uint64(len(neighbours))].State)
		}
	}
	return nil
}

// checkMove checks a move in the space ahead, which the space back must undo.
func (p *Problem[S]) checkMove(ahead, back Space[S], here, next Node[S], siblings []Node[S]) error {
	fresh := p.node(next.State)
	switch {
	case next.Cost < max(p.Cheapest, 0) || next.Cost > MaxCost:
		return fmt.Errorf("it costs %d; costs must be from %d to %d", next.Cost, max(p.Cheapest, 0), MaxCost)
	case next.Cost%max(p.Divisor, 1) != 0:
		return fmt.Errorf("it costs %d, which Divisor %d does not divide", next.Cost, p.Divisor)
	case p.Indices > 0 && int64(uint32(next.State[0])) >= int64(p.Indices):
		return fmt.Errorf("the index %d is not below Indices %d", uint32(next.State[0]), p.Indices)
	case fresh.ToGoal != next.ToGoal || fresh.ToStart != next.ToStart:
		return fmt.Errorf("the estimates are %d and %d from Successors, but %d and %d from Estimate",
			next.ToGoal, next.ToStart, fresh.ToGoal, fresh.ToStart)
	case (next.ToGoal|next.ToStart)&^MaxCost != 0:
		return fmt.Errorf("the estimates %d and %d are not both from 0 to %d", next.ToGoal, next.ToStart, MaxCost)
	case max(here.ToGoal-next.ToGoal, next.ToGoal-here.ToGoal) > next.Cost:
		return fmt.Errorf("the estimate to the goal is not consistent: it goes from %d to %d at cost %d",
			here.ToGoal, next.ToGoal, next.Cost)
	case max(here.ToStart-next.ToStart, next.ToStart-here.ToStart) > next.Cost:
		return fmt.Errorf("the estimate to the start is not consistent: it goes from %d to %d at cost %d",
			here.ToStart, next.ToStart, next.Cost)
	}
	leadsBack := func(n Node[S]) bool { return n.State == here.State && n.Cost == next.Cost }
	if !slices.ContainsFunc(back.Successors(&fresh, nil), leadsBack) {
		if _, directed := p.Space.(Directed[S]); directed {
			return fmt.Errorf("it is not given by both Successors and Predecessors at its cost, %d", next.Cost)
		}
		return fmt.Errorf("it cannot be undone at its cost, %d; a space with one-way moves must be Directed", next.Cost)
	}
	all, kept := ahead.Successors(&fresh, nil), ahead.Successors(&next, nil)
	for _, after := range all {
		if len(kept) > 0 && kept[0] == after {
			kept = kept[1:]
			continue
		}
		shortcut := func(n Node[S]) bool { return n.State == after.State && n.Cost <= next.Cost+after.Cost }
		if after.State != here.State && !slices.ContainsFunc(siblings, shortcut) {
			return fmt.Errorf("after it, Successors leaves out %#x, which a search may need", after.State)
		}
	}
	if len(kept) > 0 {
		return fmt.Errorf("after it, Successors gives %#x, which it does not give when Move is 0", kept[0].State)
	}
	return nil
}
