// Package optima finds the optimal costs of instances, against which tests and studies measure their paths.
package optima

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// printedError is the relative error allowed in a runner's costs, which it may print with six digits.
const printedError = 1e-5

// Source says whether the optima that instances state are taken, and whether the others are searched for.
type Source struct{ Stated, Searched bool }

// Request says whose optima are wanted.
type Request struct {
	Set    *instances.Set
	Row    table.Row
	Source Source
	// Runner is nil for our solver. Its costs may follow other rules, so stated optima do not hold for it.
	Runner    evaluate.Solver
	Objective kind.Measure
	// Limit, unless 0, is what one search may spend: expansions, or a runner's objective.
	Limit float64
}

// Shared lets the cells of one run find each optimum once.
type Shared map[key]*Costs

type key struct {
	set              *instances.Set
	source           Source
	runner           string
	runnerCap, limit float64
}

// For returns the costs that answer a request. It searches for nothing.
func (s Shared) For(session *evaluate.Session, r Request) *Costs {
	k := key{set: r.Set, source: r.Source, limit: r.Limit}
	if r.Runner != nil {
		k.runner, k.runnerCap = r.Runner.Key(), r.Runner.Cap()
	}
	if s[k] == nil {
		s[k] = newCosts(session, r)
	}
	return s[k]
}

// Costs holds the optimal costs of a set.
type Costs struct {
	// Cell is where they are searched for, and Unstated lists the positions that need a search.
	Cell     table.Cell
	Unstated []int

	set       *instances.Set
	evaluator *evaluate.Evaluator
	byRunner  bool
	limit     float64
	// busy admits one Find at a time.
	busy chan struct{}
	// costs are NaN where unknown.
	costs []instances.Optimum
}

func newCosts(session *evaluate.Session, r Request) *Costs {
	c := &Costs{
		Cell: table.Cell{Row: r.Row, W: solver.One}, set: r.Set, byRunner: r.Runner != nil,
		limit: cmp.Or(r.Limit, evaluate.Unlimited), busy: make(chan struct{}, 1),
	}
	if !c.byRunner {
		r.Objective = ""
		// Every heuristic finds the same optimum. The paper's strongest is quickest, and serves all rows.
		usual := r.Set.Domain.Heuristics(r.Set.Size)
		if slices.Contains(usual, r.Row.Heuristic) && r.Set.Size == r.Set.Domain.PublishedSize() {
			c.Cell.Heuristic = usual[0]
		}
	}
	c.evaluator = session.Evaluator(r.Runner, r.Objective)
	for position, instance := range r.Set.Instances {
		optimum := instances.Optimum{Cost: math.NaN()}
		if r.Source.Stated && !c.byRunner && instance.Optimum != nil {
			optimum = *instance.Optimum
		} else if r.Source.Searched {
			c.Unstated = append(c.Unstated, position)
		}
		c.costs = append(c.costs, optimum)
	}
	return c
}

// At returns the optimum at a position that is not Unstated, or that a Find has returned for without an error.
func (c *Costs) At(position int) instances.Optimum { return c.costs[position] }

// ErrOutOfReach marks an optimum that a search did not find. Its text begins the error's.
var ErrOutOfReach = errors.New("the optimum")

func (c *Costs) outOfReach(position int, why string) error {
	return fmt.Errorf("%w of %q %s", ErrOutOfReach, c.set.Instances[position], why)
}

// Find searches at W = 1 for those optima at some positions that are not known yet, and calls
// found for each. It gives up at the first that is out of reach. own are a runner's own values.
func (c *Costs) Find(ctx context.Context, worker *pool.Worker, positions []int, own kind.Own, found func()) error {
	select {
	case c.busy <- struct{}{}:
		defer func() { <-c.busy }()
	case <-ctx.Done():
		return ctx.Err()
	}
	positions = slices.DeleteFunc(slices.Clone(positions), func(p int) bool { return !math.IsNaN(c.costs[p].Cost) })
	if len(positions) == 0 {
		return nil
	}
	if err := c.evaluator.Use(ctx, c.set); err != nil {
		return err
	}
	optimal := studies.Contender{Algorithm: solver.WBAE}.With(kind.Values{Lambda: solver.Both(solver.One), Own: own})
	cache, err := c.evaluator.Cache(ctx, optimal.Setting(c.Cell, solver.GCD), 0)
	if err != nil {
		return err
	}
	search := func(ctx context.Context, worker *pool.Worker, position int) error {
		if err := c.search(ctx, worker, cache, position); err != nil {
			return err
		}
		found()
		return nil
	}
	// What is stored comes first, since it may show that searching is of no use.
	var missing []int
	for _, position := range positions {
		if _, stored := cache.Known(position, c.limit); !stored {
			missing = append(missing, position)
		} else if err := search(ctx, worker, position); err != nil {
			return err
		}
	}
	return worker.Share(ctx, len(missing), func(ctx context.Context, worker *pool.Worker, i int) error {
		return search(ctx, worker, missing[i])
	})
}

func (c *Costs) search(ctx context.Context, worker *pool.Worker, cache *evaluate.Cache, position int) error {
	result, err := cache.Get(ctx, worker, position, c.limit)
	switch {
	case errors.Is(err, evaluate.ErrTimeOut):
		return c.outOfReach(position, "takes the runner longer than --runner-timeout at W = 1")
	case err != nil:
		return fmt.Errorf("seeking an optimum at W = 1: %w", err)
	case result.Status == solver.OutOfMemory:
		return c.outOfReach(position, "does not fit in memory")
	case result.Status == solver.Stopped && result.Value >= c.limit:
		return c.outOfReach(position, "takes more than --max-expansions at W = 1")
	case result.Status == solver.Stopped:
		return c.outOfReach(position, "takes the runner more than --runner-cap at W = 1")
	case result.Status != solver.Solved || math.IsNaN(result.Cost):
		return c.outOfReach(position, "is unknown, as the runner reports no cost for it at W = 1")
	}
	c.costs[position].Cost = result.Cost
	if c.byRunner {
		c.costs[position].Tolerance = printedError * result.Cost
	}
	return nil
}
