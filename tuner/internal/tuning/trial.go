package tuning

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/race"
)

// method is the version of the sampler and the race. It rises with any change
// that gives a set-up other trials.
const method = 2

// runTrial races a trial's values against the best so far, or with none to race,
// runs them on the whole set. It returns the trial as it has ended.
func (r *studyRun) runTrial(ctx context.Context, worker *pool.Worker, trial studies.Trial) (studies.Trial, error) {
	order := r.orderOf(trial.Number)
	contest := race.New(order, evaluate.Unlimited, r.tuning.Stops())
	if r.isAnswered() && r.stored.Protocol == Fast {
		values, err := r.bestValues(ctx, worker)
		if err != nil {
			return trial, err
		}
		contest = race.Against(order, values, r.tuning.Stops())
		if r.kind.Wide() {
			contest.Hurry()
		} else if trial.Source != "" || r.stored.OwnTrials() < len(r.openers()) {
			contest.Favour()
		}
	} else {
		hopeless, spent, err := r.isHopeless(ctx, worker, trial, order)
		trial.Expansions += spent
		if err != nil || hopeless {
			trial.State, trial.Value, trial.Instances = studies.Pruned, math.NaN(), min(pilotSteps, len(order))
			return trial, err
		}
	}
	err := r.race(ctx, worker, trial.Values(), contest)
	trial.State, trial.Value, trial.Instances = studies.Complete, contest.Mean(), contest.Done()
	trial.Expansions += contest.Spent()
	switch {
	case isOutOfMemory(err):
		trial.Cause, trial.Allowed = studies.OutOfMemory, float64(r.tuning.Granted())
		r.progress.Advance(0, fmt.Sprintf("trial %d is rejected: %s", trial.Number, err))
		fallthrough
	case r.rejects(err):
		trial.State, trial.Value, trial.Instances = studies.Rejected, math.NaN(), contest.Done()+1
		return trial, nil
	case contest.Dropped():
		trial.State = studies.Pruned
	}
	return trial, err
}

// orderOf returns the order in which a trial takes the instances.
func (r *studyRun) orderOf(trial int) []int { return r.Set.Order(r.key(fmt.Sprint("trial ", trial))) }

func (r *studyRun) setting(values kind.Values) studies.Setting {
	s := &r.stored
	return studies.Setting{Heuristic: s.Heuristic, Algorithm: r.kind.Algorithm(), Bound: solver.GCD, W: s.W}.With(values)
}

// incumbent follows the best trial, so that a long study need not look for it again and again.
type incumbent struct {
	studies.Trial
	found bool
	// seen is the number of trials that it has been chosen from.
	seen int
	// values are its results by instance, once they are needed.
	values []float64
}

// among is [studies.Study.Best], for a list of trials that only grows.
func (b *incumbent) among(trials []studies.Trial) (studies.Trial, bool) {
	newer := studies.Study{Trials: trials[b.seen:]}
	if best, ok := newer.Best(); ok && (!b.found || best.Value < b.Value) {
		*b = incumbent{Trial: best, found: true}
	}
	b.seen = len(trials)
	return b.Trial, b.found
}

// bestValues returns the stored results of the best trial, by instance.
func (r *studyRun) bestValues(ctx context.Context, worker *pool.Worker) ([]float64, error) {
	best, _ := r.best.among(r.stored.Trials)
	if r.best.values != nil {
		return r.best.values, nil
	}
	cache, err := r.tuning.Cache(ctx, r.setting(best.Values()), len(r.stored.Trials))
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(r.Set.Instances))
	for position := range values {
		result, err := cache.Get(ctx, worker, position, evaluate.Unlimited)
		if err != nil {
			return nil, err
		}
		values[position] = result.Value
	}
	r.best.values = values
	return values, nil
}

var (
	errRaceOver = errors.New("the race is over")
	errRejected = errors.New("the runner has rejected the values")
)

// rejects reports whether err is the end of some values, and not of the study. With
// nothing complete, a time-out may as well mean that no values will do.
func (r *studyRun) rejects(err error) bool {
	return errors.Is(err, errRejected) || errors.Is(err, evaluate.ErrTimeOut) && r.isAnswered()
}

// race takes values through a contest. Spare workers search ahead, each with a limit no
// lower than its real one will be; results count strictly in order, so the
// outcome is that of one worker.
func (r *studyRun) race(ctx context.Context, worker *pool.Worker, values kind.Values, contest *race.Race) error {
	cache, err := r.tuning.Cache(ctx, r.setting(values), len(r.stored.Trials))
	if err != nil {
		return err
	}
	type outcome struct {
		evaluate.Result
		err error
	}
	var mu sync.Mutex
	ahead := map[int]outcome{}
	err = worker.Share(ctx, len(contest.Order()), func(ctx context.Context, worker *pool.Worker, step int) error {
		mu.Lock()
		limit := contest.Limit(step)
		for earlier, o := range ahead {
			if earlier < step {
				limit -= math.Floor(o.Value)
			}
		}
		mu.Unlock()
		var o outcome
		if limit > 0 {
			o.Result, o.err = cache.Get(ctx, worker, contest.Order()[step], limit)
		}

		mu.Lock()
		defer mu.Unlock()
		ahead[step] = o
		for o, ready := ahead[contest.Done()]; ready && !contest.Dropped(); o, ready = ahead[contest.Done()] {
			switch {
			case o.err != nil:
				return o.err
			case o.Status == studies.RejectedSearch:
				return errRejected
			case o.Status == solver.OutOfMemory && o.Value < contest.Limit(contest.Done()):
				return r.shortOfMemory(values, r.Set.Instances[contest.Order()[contest.Done()]])
			}
			delete(ahead, contest.Done())
			contest.Record(o.Value, o.Status == solver.Solved)
		}
		if contest.Dropped() {
			return errRaceOver
		}
		return nil
	})
	if errors.Is(err, errRaceOver) {
		return nil
	}
	return err
}
