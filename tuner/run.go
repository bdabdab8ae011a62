package tuner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/crew"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

// studyRun is one study while it runs.
type studyRun struct {
	Study
	*session
	// single is the study that a per-direction one starts from.
	single   *studyRun
	stored   studies.Study
	ids      []studies.InstanceID
	progress *part
	waited   bool
	// bestCosts holds the expansions, by instance, of the trial numbered bestNumber.
	bestCosts  []float64
	bestNumber int
}

// outOfMemory stops a study: its trial can be neither scored nor dropped, and
// later proposals depend on it.
type outOfMemory struct{ error }

// resume runs the trials that are missing.
func (r *studyRun) resume(ctx context.Context, worker *crew.Worker) error {
	if len(r.stored.Trials) >= r.Trials {
		return nil
	}
	unlock, err := r.db.Lock(&r.stored)
	if errors.Is(err, studies.ErrLocked) && !r.waited {
		r.waited = true
		r.progress.advance(0, "another process is running it; waiting")
	}
	if err != nil {
		return err
	}
	defer unlock()
	if r.stored, err = r.db.Study(ctx, r.Cell()); err != nil {
		return err
	}
	r.progress.advance(len(r.stored.Trials)-r.progress.Done, "")
	if r.ids, err = r.db.Intern(ctx, storable(r.Set)); err != nil {
		return err
	}
	if err := r.db.SetObstacle(ctx, &r.stored, ""); err != nil {
		return err
	}
	for len(r.stored.Trials) < r.Trials {
		trial, err := r.nextTrial(ctx, worker)
		if errors.As(err, &outOfMemory{}) {
			return r.db.SetObstacle(ctx, &r.stored, err.Error())
		}
		if err == nil {
			err = r.db.AddTrial(ctx, &r.stored, trial)
		} else if ctx.Err() == nil {
			cause, _, _ := strings.Cut(err.Error(), "\n")
			_ = r.db.SetObstacle(ctx, &r.stored, cause) // the database itself may be what failed
		}
		if err != nil {
			return fmt.Errorf("%s: %w", r.Cell(), err)
		}
		r.progress.advance(1, r.conclusion())
	}
	return nil
}

func (r *studyRun) conclusion() string {
	best, ok := r.stored.Best()
	if !ok || len(r.stored.Trials) < r.Trials {
		return ""
	}
	return fmt.Sprintf("λ* = %s, mean %s", best.Lambda, sheet.Number(best.Value))
}

// shortfall says why the study has no final λ*, or is empty.
func (r *studyRun) shortfall() string {
	if len(r.stored.Trials) < r.Trials {
		return r.stored.Incomplete()
	}
	if _, ok := r.stored.Best(); !ok {
		return "every trial so far was far worse than a value still to be tried; raise --trials"
	}
	return ""
}

// key starts every label from which the study draws random numbers.
func (r *studyRun) key(purpose string) string {
	return fmt.Sprintf("%d %q %q %q %d %t %s", r.Seed, r.Set.Domain, r.Set.Size, r.Heuristic, r.W, r.PerDirection, purpose)
}

func (r *studyRun) ledgerAt(ctx context.Context, lambda solver.Lambda) (*ledger, error) {
	setting := studies.Setting{Heuristic: r.Heuristic, Algorithm: solver.WBAE, Bound: solver.GCD, W: r.W, Lambda: lambda}
	if r.Runner != nil {
		setting.Runner = fmt.Sprintf("%s (seed %d)", r.Runner, r.Seed)
	}
	l, err := r.ledger(ctx, r.Set, r.ids, setting)
	l.runner, l.call = r.Runner, Call{Trial: len(r.stored.Trials), Seed: r.Seed, W: r.W, Lambda: lambda, PerDirection: r.PerDirection}
	return l, err
}

func (r *studyRun) nextTrial(ctx context.Context, worker *crew.Worker) (studies.Trial, error) {
	trial := studies.Trial{Number: len(r.stored.Trials)}
	var err error
	if trial.Lambda, err = r.propose(); err != nil {
		return trial, err
	}
	contest := &race{order: r.Set.Order(r.key(fmt.Sprint("trial ", trial.Number))), ceiling: unlimited, interruptible: r.Runner == nil}
	if best, ok := r.stored.Best(); ok && r.Protocol == Fast {
		costs, err := r.costsOf(ctx, worker, best)
		if err != nil {
			return trial, err
		}
		contest.against(costs)
	} else if contest.dropped, trial.Expansions, err = r.screen(ctx, worker, trial.Lambda, contest.order); err != nil {
		return trial, err
	}
	if contest.dropped {
		contest.done = min(screenSteps, len(contest.order))
	} else if err := r.run(ctx, worker, trial.Lambda, contest); err != nil {
		return trial, err
	}
	trial.State, trial.Value, trial.Instances = studies.Complete, contest.mean(), contest.done
	trial.Expansions += contest.spent
	if contest.dropped {
		trial.State = studies.Pruned
	}
	return trial, nil
}

// costsOf returns the stored expansions of the best trial, by instance.
func (r *studyRun) costsOf(ctx context.Context, worker *crew.Worker, best studies.Trial) ([]float64, error) {
	if r.bestCosts != nil && r.bestNumber == best.Number {
		return r.bestCosts, nil
	}
	results, err := r.ledgerAt(ctx, best.Lambda)
	if err != nil {
		return nil, err
	}
	costs := make([]float64, len(r.ids))
	for position := range costs {
		result, err := results.search(ctx, worker, position, unlimited)
		if err != nil {
			return nil, err
		}
		costs[position] = result.Expansions
	}
	r.bestCosts, r.bestNumber = costs, best.Number
	return costs, nil
}

var errRaceOver = errors.New("the race is over")

// run takes a λ through a race. Spare workers search ahead, each with a limit no
// lower than its real one will be; results count strictly in order, so the
// outcome is that of one worker.
func (r *studyRun) run(ctx context.Context, worker *crew.Worker, lambda solver.Lambda, contest *race) error {
	results, err := r.ledgerAt(ctx, lambda)
	if err != nil {
		return err
	}
	type outcome struct {
		studies.Search
		err error
	}
	var mu sync.Mutex
	ahead := map[int]outcome{}
	err = worker.Share(ctx, len(contest.order), func(ctx context.Context, worker *crew.Worker, step int) error {
		mu.Lock()
		limit := contest.limit(step)
		for earlier, o := range ahead {
			if earlier < step {
				limit -= math.Floor(o.Expansions)
			}
		}
		mu.Unlock()
		var o outcome
		if limit > 0 {
			o.Search, o.err = results.search(ctx, worker, contest.order[step], limit)
		}

		mu.Lock()
		defer mu.Unlock()
		ahead[step] = o
		for o, ready := ahead[contest.done]; ready && !contest.dropped; o, ready = ahead[contest.done] {
			if o.err != nil {
				return o.err
			}
			if o.Status == solver.OutOfMemory && o.Expansions < contest.limit(contest.done) {
				return outOfMemory{fmt.Errorf("at λ = %s, the search of %q ran out of memory under --memory %s; run again with more",
					lambda, r.Set.Instances[contest.order[contest.done]], machine.Bytes(r.memory))}
			}
			delete(ahead, contest.done)
			contest.record(o.Expansions, o.Status == solver.Solved)
		}
		if contest.dropped {
			return errRaceOver
		}
		return nil
	})
	if errors.Is(err, errRaceOver) {
		return nil
	}
	return err
}
