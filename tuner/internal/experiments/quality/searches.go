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
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/rivals"
)

const (
	// Values are compared on so many instances first, and then on twice as many each time.
	firstLook = 125
	// A comparison looks several times, so it ends early only on an interval that is widened by this factor.
	widening = 1.5
	// A value is dropped once it takes hopeless times the expansions of another, or
	// cannot beat the best by the factor negligible.
	hopeless, negligible = 3, 1.001
	// searchMemory is the budget of one search, in bytes.
	searchMemory = 4 << 30
)

// searchCache searches a set, and runs no search to its end twice. It is not safe for concurrent use.
type searchCache struct {
	cell
	set       *instances.Set
	workspace *solver.Workspace
	known     map[search]float64
}

type search struct {
	lambda   solver.Decimal
	position int
}

// newSearchCache returns a cache that must be closed.
func newSearchCache(c cell, set *instances.Set) *searchCache {
	return &searchCache{c, set, solver.NewWorkspace(solver.NewBudget(searchMemory)), map[search]float64{}}
}

func (c *searchCache) close() { c.workspace.Release() }

// problem lets a rival tune on the set.
func (c *searchCache) problem() rivals.Problem {
	cost := func(ctx context.Context, lambda solver.Decimal, position int, _ float64) (float64, error) {
		return c.expansions(ctx, search{lambda, position}, math.Inf(1))
	}
	return rivals.Problem{W: c.w, Instances: len(c.set.Instances), Cost: cost}
}

// expansions returns +Inf for a search that was stopped at limit.
func (c *searchCache) expansions(ctx context.Context, s search, limit float64) (float64, error) {
	if expansions, ok := c.known[s]; ok {
		return expansions, nil
	}
	task, err := c.set.Instances[s.position].Task(c.heuristic)
	if err != nil {
		return 0, err
	}
	params := solver.Params{W: c.w, Lambda: solver.Both(s.lambda)}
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
		return 0, fmt.Errorf("a search of %s ended as %s", c.cell, found.Status)
	}
	c.known[s] = float64(found.Expansions)
	return c.known[s], nil
}

// first returns the expansions on the first count instances, or nil if they pass allowance in all.
func (c *searchCache) first(
	ctx context.Context, lambda solver.Decimal, count int, allowance float64,
) ([]float64, error) {
	var all []float64
	for position := range min(count, len(c.set.Instances)) {
		expansions, err := c.expansions(ctx, search{lambda, position}, allowance)
		if err != nil || expansions > allowance {
			return nil, err
		}
		all, allowance = append(all, expansions), allowance-expansions
	}
	return all, nil
}

func (c *searchCache) total(ctx context.Context, lambda solver.Decimal) (float64, error) {
	all, err := c.first(ctx, lambda, len(c.set.Instances), math.Inf(1))
	return floats.Sum(all), err
}

// ratio returns own's expansions over other's on the whole set, or 0 as soon as they are clearly below floor.
func (c *searchCache) ratio(ctx context.Context, own, other solver.Decimal, floor float64) (float64, error) {
	for count := firstLook; ; count *= 2 {
		ours, err := c.first(ctx, own, count, math.Inf(1))
		if err != nil {
			return 0, err
		}
		theirs, err := c.first(ctx, other, count, hopeless*floats.Sum(ours))
		if theirs == nil {
			return 0, err
		}
		if count >= len(c.set.Instances) {
			return floats.Sum(ours) / floats.Sum(theirs), nil
		}
		if r := studies.PairedRatio(ours, theirs); r.Estimate+widening*(r.High-r.Estimate) < floor {
			return 0, nil
		}
	}
}

// best returns the candidate with the fewest expansions. Hopeless ones cost least if they come last.
func (c *searchCache) best(ctx context.Context, candidates []solver.Decimal) (solver.Decimal, error) {
	var hopeful []solver.Decimal
	totals, least := map[solver.Decimal]float64{}, math.Inf(1)
	for _, candidate := range candidates {
		expansions, err := c.first(ctx, candidate, firstLook, hopeless*least)
		if err != nil {
			return 0, err
		}
		if expansions != nil {
			totals[candidate] = floats.Sum(expansions)
			hopeful, least = append(hopeful, candidate), min(least, totals[candidate])
		}
	}
	slices.SortStableFunc(hopeful, func(a, b solver.Decimal) int { return cmp.Compare(totals[a], totals[b]) })
	best := hopeful[0]
	for _, candidate := range hopeful[1:] {
		ratio, err := c.ratio(ctx, best, candidate, negligible)
		if err != nil {
			return 0, err
		}
		if ratio > 1 {
			best = candidate
		}
	}
	return best, nil
}
