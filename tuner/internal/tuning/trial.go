package tuning

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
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
	if nearest, ok := r.nearestToRace(trial); ok {
		return r.runAgainstNearest(ctx, worker, trial, nearest)
	}
	order := r.orderOf(trial.Number)
	contest := race.New(order, evaluate.Unlimited, r.tuning.Stops())
	if r.isAnswered() && r.stored.Protocol == Fast {
		values, err := r.bestValues(ctx, worker)
		if err != nil {
			return trial, err
		}
		contest = race.Against(order, values, r.tuning.Stops())
		if r.kind.Wide() {
			contest.PruneEarly()
		} else if trial.Source != "" || r.stored.ProposedTrials() < len(r.openers()) {
			contest.WidenMargin()
		}
	} else {
		hopeless, spent, err := r.isHopeless(ctx, worker, trial, order)
		trial.Expansions += spent
		if err != nil || hopeless {
			trial.State, trial.Value, trial.Instances = studies.Pruned, math.NaN(), min(pilotSteps, len(order))
			return trial, err
		}
	}
	err := r.race(ctx, worker, trial.Values(), uncapped{contest})
	trial.State, trial.Value, trial.Instances = studies.Complete, contest.Mean(), contest.Done()
	trial.Expansions += contest.Spent()
	if contest.Dropped() {
		trial.State = studies.Pruned
	} else if err == nil {
		return r.judgeCost(ctx, worker, trial, order)
	}
	return r.rejectIfNeeded(trial, err)
}

// rejectIfNeeded returns a trial as rejected if the error that ended its race is its values' own.
func (r *studyRun) rejectIfNeeded(trial studies.Trial, err error) (studies.Trial, error) {
	switch {
	case isOutOfMemory(err):
		trial.Cause, trial.Allowed = studies.OutOfMemory, float64(r.tuning.Granted())
		r.progress.Advance(0, fmt.Sprintf("trial %d is rejected: %s", trial.Number, err))
	case !r.rejects(err):
		return trial, err
	case errors.Is(err, evaluate.ErrTimeOut):
		trial.Cause, trial.Allowed = studies.OutOfTime, r.allowance(studies.OutOfTime)
		r.progress.Advance(0, fmt.Sprintf("trial %d is rejected: at %s, a run timed out; "+
			"a longer --runner-timeout tries it again", trial.Number, r.kind.Describe(trial.Values())))
	}
	trial.State, trial.Value, trial.Instances = studies.Rejected, math.NaN(), trial.Instances+1
	return trial, nil
}

// orderOf returns the order in which a trial takes the instances.
func (r *studyRun) orderOf(trial int) []int { return r.Set.Order(r.key(fmt.Sprint("trial ", trial))) }

func (r *studyRun) setting(values kind.Values) studies.Setting {
	s := &r.stored
	setting := studies.Setting{Heuristic: s.Heuristic, Algorithm: r.kind.Algorithm(), Bound: solver.GCD, W: s.W}
	return setting.With(values)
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
	if best, ok := newer.Best(); ok && (!b.found || best.Stage > 0 || best.Value < b.Value) {
		*b = incumbent{Trial: best, found: true}
	}
	if b.found && slices.ContainsFunc(newer.Trials, b.isRefutedBy) {
		*b = incumbent{}
	}
	b.seen = len(trials)
	return b.Trial, b.found
}

func (b *incumbent) isRefutedBy(later studies.Trial) bool {
	return later.Number > b.Number && later.Cause == studies.OverCostLimit && later.Values() == b.Values()
}

// bestValues returns the stored results of the best trial, by instance.
func (r *studyRun) bestValues(ctx context.Context, worker *pool.Worker) (_ []float64, err error) {
	best, _ := r.best.among(r.stored.Trials)
	if r.best.values == nil {
		r.best.values, err = r.valuesOf(ctx, worker, best)
	}
	return r.best.values, err
}

// valuesOf returns the stored results of a trial that ran on the whole set, by instance.
func (r *studyRun) valuesOf(ctx context.Context, worker *pool.Worker, trial studies.Trial) ([]float64, error) {
	cache, err := r.tuning.Cache(ctx, r.setting(trial.Values()), len(r.stored.Trials))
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

// contest decides, result by result, whether a trial goes on. See [race.Race].
type contest interface {
	Order() []int
	Done() int
	Dropped() bool
	// Limit is what the race allows a step, less what the steps before it spend.
	Limit(step int) float64
	// Cap is the most that a step may spend in any case.
	Cap(step int) float64
	Record(value float64, solved bool)
	// Excuse reports whether the trial goes on after a search that ran out of memory or time.
	Excuse(value float64) bool
}

// uncapped is a race that lets no search off.
type uncapped struct{ *race.Race }

func (uncapped) Cap(int) float64     { return evaluate.Unlimited }
func (uncapped) Excuse(float64) bool { return false }

// race takes values through a contest. Spare workers search ahead, each with a limit no
// lower than its real one will be; results count strictly in order, so the
// outcome is that of one worker.
func (r *studyRun) race(ctx context.Context, worker *pool.Worker, values kind.Values, contest contest) error {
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
		limit = min(limit, contest.Cap(step))
		mu.Unlock()
		var o outcome
		if limit > 0 {
			o.Result, o.err = cache.Get(ctx, worker, contest.Order()[step], limit)
		}

		mu.Lock()
		defer mu.Unlock()
		ahead[step] = o
		for o, ready := ahead[contest.Done()]; ready && !contest.Dropped(); o, ready = ahead[contest.Done()] {
			next := contest.Done()
			delete(ahead, next)
			if o.Status == solver.OutOfMemory && o.Value < min(contest.Limit(next), contest.Cap(next)) {
				o.err = r.shortOfMemory(values, r.Set.Instances[contest.Order()[next]])
			}
			switch {
			case o.Status == studies.RejectedSearch:
				return errRejected
			case o.err == nil:
				contest.Record(o.Value, o.Status == solver.Solved)
			case !isOutOfMemory(o.err) && !errors.Is(o.err, evaluate.ErrTimeOut) || !contest.Excuse(o.Value):
				return o.err
			default:
				cause, _, _ := strings.Cut(o.err.Error(), "\n")
				r.progress.Advance(0, "an instance is left out for good, so a higher limit needs a new --label: "+cause)
			}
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
