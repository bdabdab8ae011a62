package comparison

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

// Optima says which optimal costs a test takes from its instances, and whether it searches for the others.
type Optima struct{ Stated, Searched bool }

// optima holds the optimal costs of a set, for all comparisons on it.
type optima struct {
	// solver is ours, on that set.
	solver *evaluate.Evaluator
	// costs are NaN where unknown.
	costs []instances.Optimum

	setting  studies.Setting
	unknown  []int
	progress *progress.Part
}

func newOptima(ctx context.Context, session *evaluate.Session, c Comparison) (*optima, error) {
	cell := table.Cell{Row: c.Cell.Row, W: solver.One}
	// Every heuristic finds the same optimum. The paper's strongest is quickest, and serves all rows.
	usual := c.Set.Domain.Heuristics(c.Set.Size)
	if slices.Contains(usual, cell.Heuristic) && c.Set.Size == c.Set.Domain.PublishedSize() {
		cell.Heuristic = usual[0]
	}
	o := &optima{solver: session.Evaluator(nil, "")}
	o.setting = studies.Contender{Algorithm: solver.WBAE, Lambda: solver.Both(solver.One)}.Setting(cell, solver.GCD)
	for position, instance := range c.Set.Instances {
		optimum := instances.Optimum{Cost: math.NaN()}
		if c.Optima.Stated && instance.Optimum != nil {
			optimum = *instance.Optimum
		} else if c.Optima.Searched {
			o.unknown = append(o.unknown, position)
		}
		o.costs = append(o.costs, optimum)
	}
	o.progress = session.Progress.Add(cell.Row.String()+" optima", len(o.unknown), cell)
	return o, o.solver.Use(ctx, c.Set)
}

// tooHard is the position of an instance whose optimum does not fit in memory.
type tooHard int

func (tooHard) Error() string { return "an optimum does not fit in memory" }

// fill searches for the optima that are not stated. It gives up at the first that
// does not fit in memory, since a mean cost ratio needs them all.
func (o *optima) fill(ctx context.Context, worker *pool.Worker) error {
	defer o.progress.Start()()
	cache, err := o.solver.Cache(ctx, o.setting, 0)
	if err != nil {
		return err
	}
	var found atomic.Int64
	take := func(position int, result evaluate.Result) error {
		if result.Status != solver.Solved {
			return tooHard(position)
		}
		o.costs[position].Cost = result.Cost
		found.Add(1)
		o.progress.Advance(1, "")
		return nil
	}
	// What is stored comes first, since it may show that searching is of no use.
	var missing []int
	for _, position := range o.unknown {
		if result, enough := cache.Known(position, evaluate.Unlimited); enough {
			err = cmp.Or(err, take(position, result))
		} else {
			missing = append(missing, position)
		}
	}
	if err == nil {
		err = worker.Share(ctx, len(missing), func(ctx context.Context, worker *pool.Worker, i int) error {
			result, err := cache.Get(ctx, worker, missing[i], evaluate.Unlimited)
			if err != nil {
				return err
			}
			return take(missing[i], result)
		})
	}
	if position, gaveUp := errors.AsType[tooHard](err); gaveUp {
		o.progress.Advance(len(o.unknown)-int(found.Load()), fmt.Sprintf(
			"the optimum of %q does not fit in memory, so there are no cost ratios and no more optima "+
				"are sought; --optimum none skips them from the start",
			o.solver.Set.Instances[position]))
		return nil
	}
	return err
}

// check fails if a search's cost is not between the optimum and W times it.
func (o *optima) check(position int, result evaluate.Result, setting studies.Setting) error {
	optimum := o.costs[position]
	if result.Status != solver.Solved || optimum.Allows(result.Cost, setting.W) {
		return nil
	}
	wayOut := "the file's optimum may be wrong or for other rules: --optimum search ignores it"
	if slices.Contains(o.unknown, position) {
		wayOut = "a heuristic is not consistent: Task.Check finds where"
	}
	return fmt.Errorf("%s found a path of cost %g for %q, which is not between the optimum %g and W = %s times it; %s",
		setting.Algorithm, result.Cost, o.solver.Set.Instances[position], optimum.Cost, setting.W, wayOut)
}

// ratio returns a search's cost over the optimum, or NaN.
func (o *optima) ratio(position int, result evaluate.Result) float64 {
	switch optimum := o.costs[position]; {
	case result.Status != solver.Solved:
		return math.NaN()
	case math.Abs(result.Cost-optimum.Cost) <= optimum.Tolerance:
		return 1
	default:
		return result.Cost / optimum.Cost
	}
}
