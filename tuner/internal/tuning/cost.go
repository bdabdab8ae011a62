package tuning

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/optima"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/quick"
	"github.com/lambdatune/lambdatune/tuner/internal/race"
)

// Under a limit on the cost ratio, a trial that would take the lead has its paths measured, and is
// rejected if they are too long. So the best trial, which the others race, always meets the limit.

// judgeCost measures a trial that has solved the instances at some positions, and rejects it if it is over the limit.
func (r *studyRun) judgeCost(
	ctx context.Context, worker *pool.Worker, trial studies.Trial, positions []int,
) (_ studies.Trial, err error) {
	if r.stored.MaxCostRatio == 0 {
		return trial, nil
	}
	trial.CostRatio, err = r.costRatio(ctx, worker, trial.Values(), positions)
	if trial.CostRatio > r.stored.MaxCostRatio {
		trial.State, trial.Cause, trial.Value = studies.Rejected, studies.OverCostLimit, math.NaN()
		trial.Partial = studies.Trial{}.Partial
	}
	return trial, err
}

// costRatio returns the total cost of the paths that some values have found, over the total of the optima.
func (r *studyRun) costRatio(
	ctx context.Context, worker *pool.Worker, values kind.Values, positions []int,
) (float64, error) {
	cache, err := r.tuning.Cache(ctx, r.setting(values), len(r.stored.Trials))
	if err != nil {
		return 0, err
	}
	positions = slices.Sorted(slices.Values(positions)) // so that the sums round alike in any trial
	costs := make([]float64, len(positions))
	for i, position := range positions {
		result, err := cache.Get(ctx, worker, position, evaluate.Unlimited)
		if err != nil {
			return 0, err
		}
		if math.IsNaN(result.Cost) {
			return 0, fmt.Errorf(`--max-cost-ratio needs path costs, but the runner reported none for %q; `+
				`have it answer like {"expansions": 471, "cost": 12}, or leave the limit out`,
				r.Set.Instances[position])
		}
		costs[i] = result.Cost
	}
	err = r.optima.Find(ctx, worker, positions, values.Own, func() {})
	if errors.Is(err, optima.ErrOutOfReach) {
		return 0, fmt.Errorf("--max-cost-ratio needs optimal costs, but %w; allow more, or tune on easier instances",
			err)
	} else if err != nil {
		return 0, err
	}
	var total, optimal float64
	for i, position := range positions {
		optimum, cost := r.optima.At(position), costs[i]
		if !optimum.Allows(cost, r.stored.W) {
			return 0, fmt.Errorf("at %s, the path for %q costs %g, which is not between the optimum %g and W times "+
				"it; mend the solver or the file's optimum",
				r.kind.Describe(values), r.Set.Instances[position], cost, optimum.Cost)
		}
		if math.Abs(cost-optimum.Cost) <= optimum.Tolerance {
			cost = optimum.Cost
		}
		total, optimal = total+cost, optimal+optimum.Cost
	}
	if total == optimal { // both may be 0
		return 1, nil
	}
	return total / optimal, nil
}

// nearestToRace returns the trial that bounds the work of another while none meets the limit.
// The user's own values have no such bound.
func (r *studyRun) nearestToRace(trial studies.Trial) (studies.Trial, bool) {
	if r.isAnswered() || r.stored.Protocol != Fast || trial.Source == studies.FromUser {
		return studies.Trial{}, false
	}
	return r.stored.NearestToCostLimit()
}

// runAgainstNearest is runTrial while no trial meets the limit. Values lose if they take many times
// the work of the nearest, or if their first paths are over the limit and no shorter than its.
func (r *studyRun) runAgainstNearest(
	ctx context.Context, worker *pool.Worker, trial, nearest studies.Trial,
) (studies.Trial, error) {
	const fewest, share = 8, 8 // the first paths are one in so many
	allowed, err := r.valuesOf(ctx, worker, nearest)
	if err != nil {
		return trial, err
	}
	for position := range allowed {
		allowed[position] *= quick.ShorterPathsFactor
	}
	order, before := r.orderOf(trial.Number), trial.Expansions
	run := func(positions []int) (ended bool, err error) {
		contest := race.Against(positions, allowed, r.tuning.Stops())
		err = r.race(ctx, worker, trial.Values(), uncapped{contest})
		trial.State, trial.Value, trial.Instances = studies.Pruned, math.NaN(), contest.Done()
		trial.Expansions, ended = before+contest.Spent(), err == nil && !contest.Dropped()
		if ended && len(positions) == len(order) {
			trial.State, trial.Value = studies.Complete, contest.Mean()
		}
		return ended, err
	}
	if first := order[:min(max(len(order)/share, fewest), len(order))]; len(first) < len(order) {
		if ended, err := run(first); !ended {
			return r.rejectIfNeeded(trial, err)
		}
		own, err := r.costRatio(ctx, worker, trial.Values(), first)
		if err != nil {
			return trial, err
		}
		theirs, err := r.costRatio(ctx, worker, nearest.Values(), first)
		if err != nil || own > r.stored.MaxCostRatio && own >= theirs {
			return trial, err
		}
	}
	if ended, err := run(order); !ended {
		return r.rejectIfNeeded(trial, err)
	}
	return r.judgeCost(ctx, worker, trial, order)
}
