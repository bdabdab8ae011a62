package solver

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// Check tests the contract of [Space] and [Problem] on about the given number of
// states, along seeded random walks from both ends, and describes the first breach.
// With a heuristic that is not consistent, a search can return more than W times
// the optimum and not notice.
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
	for step := range states {
		if step%walkLength == 0 {
			here = p.node([2]S{p.Start, p.Goal}[step/walkLength%2])
		}
		neighbours := p.Space.Successors(&here, nil)
		for _, next := range neighbours {
			if err := p.checkMove(here, next, neighbours); err != nil {
				return fmt.Errorf("the move from state %#x to %#x: %w", here.State, next.State, err)
			}
		}
		if len(neighbours) > 0 {
			here = p.node(neighbours[random.Uint64()%uint64(len(neighbours))].State)
		}
	}
	return nil
}

func (p *Problem[S]) checkMove(here, next Node[S], siblings []Node[S]) error {
	fresh := p.node(next.State)
	switch {
	case next.Cost < max(p.Cheapest, 1) || next.Cost > MaxCost:
		return fmt.Errorf("it costs %d; costs must be from %d to %d", next.Cost, max(p.Cheapest, 1), MaxCost)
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
		return fmt.Errorf("the estimate to the goal is not consistent: it goes from %d to %d at cost %d", here.ToGoal, next.ToGoal, next.Cost)
	case max(here.ToStart-next.ToStart, next.ToStart-here.ToStart) > next.Cost:
		return fmt.Errorf("the estimate to the start is not consistent: it goes from %d to %d at cost %d", here.ToStart, next.ToStart, next.Cost)
	}
	all := p.Space.Successors(&fresh, nil)
	if !slices.ContainsFunc(all, func(n Node[S]) bool { return n.State == here.State && n.Cost == next.Cost }) {
		return fmt.Errorf("it cannot be undone at its cost, %d", next.Cost)
	}
	kept := p.Space.Successors(&next, nil)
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
