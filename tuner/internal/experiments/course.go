package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
)

const (
	// Values are compared on so many instances first, and then on twice as many each time.
	firstLook = 125
	// A comparison ends early once its answer is so many standard errors away.
	clearErrors = 3
	// A value of the grid is dropped once it cannot beat the best by this factor.
	negligible = 1.001
	// courseMemory is the budget of one search, in bytes.
	courseMemory = 4 << 30
)

// course is a set on which no search is run to its end twice. It is not safe for concurrent use.
type course struct {
	set       *instances.Set
	heuristic string
	workspace *solver.Workspace
	known     map[attempt]float64
}

type attempt struct {
	params   solver.Params
	position int
}

// newCourse returns a course that must be closed.
func newCourse(set *instances.Set, heuristic string) *course {
	return &course{set, heuristic, solver.NewWorkspace(solver.NewBudget(courseMemory)), map[attempt]float64{}}
}

func (c *course) close() { c.workspace.Release() }

// cost returns a search's expansions, or +Inf if it was stopped at limit.
func (c *course) cost(ctx context.Context, a attempt, limit float64) (float64, error) {
	if cost, ok := c.known[a]; ok {
		return cost, nil
	}
	task, err := c.set.Instances[a.position].Task(c.heuristic)
	if err != nil {
		return 0, err
	}
	params := a.params
	if !math.IsInf(limit, 1) {
		params.Limit = int64(limit) + 1
	}
	found, err := task.Search(ctx, c.workspace, params)
	switch err = cmp.Or(err, ctx.Err()); {
	case err != nil:
		return 0, err
	case found.Status == solver.Stopped:
		return math.Inf(1), nil
	case found.Status != solver.Solved:
		return 0, fmt.Errorf("a search of %s %s ended as %s", c.set.Domain, c.heuristic, found.Status)
	}
	c.known[a] = float64(found.Expansions)
	return c.known[a], nil
}

// costs returns the expansions on the first count instances, or nil if they pass allowance in all.
func (c *course) costs(ctx context.Context, params solver.Params, count int, allowance float64) ([]float64, error) {
	var costs []float64
	for position := range count {
		cost, err := c.cost(ctx, attempt{params, position}, allowance)
		if allowance -= cost; err != nil || allowance < 0 {
			return nil, err
		}
		costs = append(costs, cost)
	}
	return costs, nil
}

func (c *course) whole(ctx context.Context, params solver.Params) ([]float64, error) {
	return c.costs(ctx, params, len(c.set.Instances), math.Inf(1))
}

// compare returns own's expansions over rival's on the whole course, or the zero
// estimate as soon as they are clearly below floor.
func (c *course) compare(ctx context.Context, own, rival solver.Params, floor float64) (estimate, error) {
	for count := firstLook; ; count *= 2 {
		count = min(count, len(c.set.Instances))
		ours, err := c.costs(ctx, own, count, math.Inf(1))
		if err != nil {
			return estimate{}, err
		}
		theirs, err := c.costs(ctx, rival, count, hopelessFactor*floats.Sum(ours))
		if theirs == nil {
			return estimate{}, err
		}
		if e := estimateOf(ours, theirs); count == len(c.set.Instances) {
			return e, nil
		} else if e.plus(clearErrors) < floor {
			return estimate{}, nil
		}
	}
}

// best returns the candidate with the fewest expansions. Hopeless ones cost least if they come last.
func (c *course) best(ctx context.Context, candidates []solver.Params) (solver.Params, error) {
	var hopeful []solver.Params
	first, least := map[solver.Params]float64{}, math.Inf(1)
	for _, candidate := range candidates {
		costs, err := c.costs(ctx, candidate, min(firstLook, len(c.set.Instances)), hopelessFactor*least)
		if err != nil {
			return solver.Params{}, err
		}
		if costs != nil {
			hopeful, first[candidate], least = append(hopeful, candidate), floats.Sum(costs), min(least, floats.Sum(costs))
		}
	}
	slices.SortStableFunc(hopeful, func(a, b solver.Params) int { return cmp.Compare(first[a], first[b]) })
	best := hopeful[0]
	for _, candidate := range hopeful[1:] {
		e, err := c.compare(ctx, best, candidate, negligible)
		if err != nil {
			return solver.Params{}, err
		}
		if e.ratio > 1 {
			best = candidate
		}
	}
	return best, nil
}
