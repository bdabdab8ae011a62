package tuning

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/quick"
)

// errOverBudget ends a trial that is not stored. Its searches are, so a higher budget loses nothing.
var errOverBudget = errors.New("the budget is spent")

// isBudgetSpentIn reports whether a stored study is known to have ended at a budget as high as s's.
func (s *Study) isBudgetSpentIn(stored *studies.Study) bool {
	named := s.Wanted.Budget
	passedByDefault := stored.Budget == 0 && named > 0 && stored.Spent() > named
	return stored.BudgetSpent && stored.Budget >= named || passedByDefault
}

// stages returns the state of a study of the protocol quick, as its stored trials give it.
func (r *studyRun) stages() (*quick.Study, error) {
	if r.quick == nil {
		r.quick = quick.New(quick.Setup{
			Cube: kind.Cube{Kind: r.kind, Region: r.stored.Region()}, Order: r.Set.Order(r.key("stages")),
			Openers: r.openers(), SolverCap: r.tuning.Solver.Cap(),
			Unit: evaluate.PerExpansion(r.stored.Objective), Embedded: r.Solver == nil,
		})
	}
	return r.quick, r.quick.Follow(r.stored.Trials)
}

// nextQuickTrial is nextTrial under the protocol quick. extra has any values from outside
// the study's own course, which run whatever the budget has left.
func (r *studyRun) nextQuickTrial(
	ctx context.Context, worker *pool.Worker, trial studies.Trial, extra *kind.Values,
) (studies.Trial, error) {
	stages, err := r.stages()
	if err != nil {
		return trial, err
	}
	budget := cmp.Or(r.Wanted.Budget, r.stored.Budget, stages.DefaultBudget())
	if !math.IsInf(budget, 1) {
		r.progress.budget = budget
	}
	left := budget - stages.Spent()
	if extra != nil {
		left = evaluate.Unlimited
	}
	var step quick.Step
	switch {
	case !stages.HasLeader():
		piloted, err := stages.Pilot(r.pilotOpeners(stages, extra), r.searchOnce(ctx, worker), left)
		if err != nil {
			return trial, err
		}
		if piloted.OverBudget {
			return trial, errOverBudget
		}
		step, trial.Expansions, left = piloted.Step, piloted.Spent, left-piloted.Spent
		if extra != nil && *step.Values != *extra {
			trial.Source = ""
		}
	case extra != nil:
		step = stages.Given(*extra)
	default:
		step = stages.Next()
		if stages.Needs(step) >= left {
			return trial, errOverBudget
		}
	}
	err = r.sampling.Optimize(r.onOneScale(), step.Values, func(values kind.Values) (studies.Trial, error) {
		contest := stages.Contest(step, values, r.orderOf(trial.Number), left)
		err := r.race(ctx, worker, values, contest)
		if contest.OverBudget() {
			return trial, errOverBudget
		}
		if trial, err = r.rejectIfNeeded(contest.End(trial.With(values)), err); err != nil {
			return trial, err
		}
		if trial.Partial.Instances > 0 {
			if trial, err = r.judgeCost(ctx, worker, trial, contest.Solved()); err != nil {
				return trial, err
			}
		}
		if err := r.db.AddTrial(ctx, &r.stored, trial); err != nil {
			return trial, err
		}
		return r.onOneScale()[trial.Number], nil
	})
	return trial, err
}

// onOneScale returns the stored trials with values that a sampler can compare across stages.
func (r *studyRun) onOneScale() []studies.Trial {
	trials := slices.Clone(r.stored.Trials)
	for i, estimate := range r.stored.Estimates() {
		trials[i].Value = estimate
	}
	return trials
}

// pilotOpeners returns the values that may begin the study. One with a base begins with that one's result.
func (r *studyRun) pilotOpeners(stages *quick.Study, extra *kind.Values) []kind.Values {
	openers := stages.Untried()
	if r.base != nil {
		openers = openers[:min(len(openers), 1)]
	}
	if extra != nil {
		return slices.Insert(openers, 0, *extra)
	}
	return openers
}

func (r *studyRun) searchOnce(ctx context.Context, worker *pool.Worker) quick.Search {
	return func(values kind.Values, position int, limit float64) (cost float64, solved, over bool, err error) {
		cache, err := r.tuning.Cache(ctx, r.setting(values), len(r.stored.Trials))
		if err != nil {
			return 0, false, false, err
		}
		result, err := cache.Get(ctx, worker, position, limit)
		if errors.Is(err, evaluate.ErrTimeOut) {
			return 0, false, true, nil
		}
		return result.Value, result.Status == solver.Solved, result.Status != solver.Stopped, err
	}
}

// endAtBudget records that the budget has ended the study, unless an earlier run has asked for more.
func (r *studyRun) endAtBudget(ctx context.Context) error {
	r.budgetSpent = true
	if r.Wanted.Budget > 0 && r.Wanted.Budget != r.stored.Budget {
		return nil
	}
	return r.db.SetBudgetSpent(ctx, &r.stored, true)
}
