package tuning

import (
	"math"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

const (
	// What a trial after the first costs, in passes over the tuning set, until the study's own show more.
	racedTrial, wholeTrial = 0.12, 1.5
	// That guess counts for so many trials.
	guessWeight = 6
	// A confirmation may settle long before its budget is spent.
	confirmShare, confirmSpread = 0.45, 2.5
)

// estimate is the work that a study had left when its last trial or round ended.
type estimate struct {
	// worked is the tracker's at that time.
	worked float64
	// trials and confirmation are the work that they have left. Unless measured, that rests on a guess at a pass.
	trials, confirmation float64
	// spread is the factor by which trials may be off.
	spread             float64
	measured, answered bool
}

// work puts an amount of the objective, spent on so many searches, into expansions.
func (t *tracker) work(amount, searches float64) float64 {
	return amount/evaluate.PerExpansion(t.run.Wanted.Objective) + searches*progress.SearchOverhead
}

func (t *tracker) workOf(trials []studies.Trial) (work float64) {
	for _, trial := range trials {
		work += t.work(trial.Expansions, float64(trial.Instances))
	}
	return work
}

func (t *tracker) searched(value float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.worked, t.searches = t.worked+t.work(value, 1), t.searches+1
}

// reestimate renews the estimate. Only the study's own goroutine may call it.
func (t *tracker) reestimate() {
	r, s := t.run, &t.run.stored
	best, answered := s.Best()
	count := float64(len(r.Set.Instances))
	e := estimate{answered: answered, measured: answered, spread: t.Doubt}
	switch {
	case r.hasAllTrials() || r.blocked:
		e.measured, e.spread = true, 1
	case s.Protocol == Quick && t.budget > 0:
		e.trials, e.measured, e.spread = t.work(max(t.budget-s.Spent(), 0.01*t.budget), 0), true, 1.5
	case s.Protocol == Quick:
		e.trials, e.measured = t.Guess*count, false
	case answered:
		// Later trials are the better guide, since the sampler closes in on the best.
		pass, recent := t.work(best.Value*count, count), s.Trials[(len(s.Trials)+1)/2:]
		each := (t.workOf(recent) + guessWeight*t.trialPasses()*pass) / float64(len(recent)+guessWeight)
		e.trials, e.spread = each*float64(max(r.Wanted.Wanted-s.ProposedTrials(), 1)), 1.6+4/float64(len(s.Trials)+3)
	default:
		e.trials = t.passes() * t.Guess * count
	}
	if r.Confirm != nil && !r.blocked && !r.reached(confirmed) {
		total := t.workOf(s.Trials) + e.trials
		// The budget of a study that has spent that much, and no more for its searches' overhead.
		spent := studies.Trial{Expansions: total * evaluate.PerExpansion(s.Objective)}
		ended := studies.Study{Setup: s.Setup, Budget: s.Budget, Trials: []studies.Trial{spent}}
		e.confirmation = total * r.budgetFor(&ended)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	e.worked = t.worked
	t.estimate = e
}

func (t *tracker) trialPasses() float64 {
	if t.run.Wanted.Protocol == Paper {
		return wholeTrial
	}
	return racedTrial
}

// passes guesses the work of all the study's trials.
func (t *tracker) passes() float64 { return 1 + t.trialPasses()*float64(t.run.Wanted.Wanted-1) }

func (t *tracker) forecast() progress.Forecast {
	t.mu.Lock()
	defer t.mu.Unlock()
	const fewSearches, overrun = 8, 0.1
	e, since := t.estimate, t.worked-t.estimate.worked
	if !e.measured && t.searches > 0 && t.run.Wanted.Protocol != Quick {
		// The first values may be far from the best, so this cannot make a good estimate by itself.
		pass := t.worked / t.searches * float64(len(t.run.Set.Instances))
		if t.searches >= fewSearches || pass*t.passes() > e.trials*e.spread {
			e.trials, e.spread = pass*t.passes(), 4
		}
	}
	if e.trials > 0 {
		e.trials = max(e.trials-since, e.trials/2)
	} else {
		e.confirmation = max(e.confirmation-since, e.confirmation*overrun)
	}
	confirmation := confirmShare * e.confirmation
	least := e.trials/e.spread + confirmation/confirmSpread
	most := e.trials*e.spread + confirmation*confirmSpread
	if most == 0 {
		return progress.Forecast{Done: t.worked, Doubt: 1}
	}
	return progress.Forecast{Done: t.worked, Left: math.Sqrt(least * most), Doubt: math.Sqrt(most / least)}
}
