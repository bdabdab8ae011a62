package comparison

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/optima"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

// A mean cost ratio needs all optima, so one that is out of reach ends the search for them.
const givenUp = "%v, so there are no cost ratios and no more optima are sought; " +
	"--optimum none skips them from the start"

// ownOptima is our solver's search for a set's optima, which comes before all comparisons.
type ownOptima struct {
	*optima.Costs
	progress *progress.Part
}

func (o ownOptima) find(ctx context.Context, worker *pool.Worker) error {
	defer o.progress.Start()()
	var found atomic.Int64
	err := o.Find(ctx, worker, o.Unstated, studies.Contender{}.Own, func() {
		found.Add(1)
		o.progress.Advance(1, "")
	})
	if errors.Is(err, optima.ErrOutOfReach) {
		o.progress.Advance(len(o.Unstated)-int(found.Load()), fmt.Sprintf(givenUp, err))
		return nil
	}
	return err
}

// checkRunnerCosts finds a runner's optima and checks its results against them, if it has reported any cost.
func (r *run) checkRunnerCosts(ctx context.Context, worker *pool.Worker) error {
	hasCost := func(s evaluate.Result) bool { return s.Status == solver.Solved && !math.IsNaN(s.Cost) }
	reporting := slices.IndexFunc(r.results, func(all []evaluate.Result) bool {
		return slices.ContainsFunc(all, hasCost)
	})
	if reporting < 0 {
		return nil
	}
	err := r.optima.Find(ctx, worker, r.optima.Unstated, r.settings[reporting].Own, func() {})
	if errors.Is(err, optima.ErrOutOfReach) {
		r.progress.Advance(0, fmt.Sprintf(givenUp, err))
		return nil
	}
	r.hasOptima = err == nil
	for i, results := range r.results {
		for position := 0; err == nil && position < len(results); position++ {
			err = r.checkCost(position, results[position], r.settings[i])
		}
	}
	return err
}

// checkCost fails if a search's cost is not between the optimum and W times it.
func (r *run) checkCost(position int, result evaluate.Result, setting studies.Setting) error {
	if !r.hasOptima || result.Status != solver.Solved {
		return nil
	}
	optimum := r.optima.At(position)
	if optimum.Allows(result.Cost, setting.W) {
		return nil
	}
	wayOut := "the file's optimum may be wrong or for other rules: --optimum search ignores it"
	if r.Solver != nil {
		wayOut = "the optimum is the runner's own cost at W = 1: mend the runner, or skip this with --optimum none"
	} else if slices.Contains(r.optima.Unstated, position) {
		wayOut = "a heuristic is not consistent: Task.Check finds where"
	}
	return fmt.Errorf("%s found a path of cost %g for %q, which is not between the optimum %g and W = %s times it; %s",
		setting.Algorithm, result.Cost, r.Set.Instances[position], optimum.Cost, setting.W, wayOut)
}

// costRatio returns a search's cost over the optimum, or NaN.
func (r *run) costRatio(position int, result evaluate.Result) float64 {
	if !r.hasOptima || result.Status != solver.Solved {
		return math.NaN()
	}
	optimum := r.optima.At(position)
	if math.Abs(result.Cost-optimum.Cost) <= optimum.Tolerance {
		return 1
	}
	return result.Cost / optimum.Cost
}
