package tuning

import (
	"cmp"
	"context"
	"math"
	"sync"

	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

// budgetSteps is the resolution of the progress of the protocol quick.
const budgetSteps = 100

// tracker reports a study's progress, and forecasts its work in expansions.
type tracker struct {
	*progress.Part
	run *studyRun
	// budget is what a study of the protocol quick may spend, or 0 while that is not known.
	budget float64

	// mu guards the rest, which other goroutines see.
	mu sync.Mutex
	// worked is the work of this run's searches, of which so many have ended.
	worked, searches float64
	estimate         estimate
}

// track announces the study's parts to the user.
func (r *studyRun) track(reporter *progress.Reporter) {
	name, steps := r.stored.Cell.String(), r.Wanted.Wanted
	if r.stored.Protocol == Quick {
		steps = budgetSteps
	}
	t := &tracker{Part: reporter.Add(name, steps, r.stored.Cell), run: r, budget: r.stored.Budget}
	r.progress, r.tuning.Searched, t.Forecast = t, t.searched, t.forecast
	if r.stored.Protocol == Fast {
		t.Advice = t.advice
	}
	if r.Confirm != nil {
		r.confirming = reporter.Add(name+", confirming", confirmSteps, r.stored.Cell)
		r.confirming.Forecast = func() progress.Forecast { return progress.Forecast{Doubt: 1} } // the tracker's has it
		if r.reached(confirmed) {
			r.confirming.Done = confirmSteps
		}
	}
	t.Done, t.Best = t.steps(), t.best()
	t.reestimate()
}

// follow is resume, with the study timed meanwhile.
func (r *studyRun) follow(ctx context.Context, worker *pool.Worker, goal milestone) error {
	defer r.progress.Start()()
	defer r.progress.reestimate()
	return r.resume(ctx, worker, goal)
}

// update reports the study as it is stored, which tells its steps, with a line for the user unless note is empty.
func (t *tracker) update(note string) {
	const manyTrials, every = 500, 50 // an estimate reads all trials
	if trials := len(t.run.stored.Trials); trials > manyTrials && trials%every != 0 && !t.run.hasAllTrials() {
		t.Part.Advance(0, note)
		return
	}
	t.reestimate()
	t.Reach(t.steps(), t.best(), note)
	if confirming := t.run.confirming; confirming != nil {
		confirming.Best = t.Best
	}
}

// steps counts the trials, or under a budget the share of it that is spent.
func (t *tracker) steps() int {
	switch s := &t.run.stored; {
	case t.run.hasAllTrials():
		return t.Total
	case s.Protocol != Quick:
		return s.ProposedTrials()
	default:
		share := max(s.Spent()/cmp.Or(t.budget, math.Inf(1)), float64(len(s.Trials))/float64(t.run.Wanted.Wanted))
		return min(int(share*budgetSteps), budgetSteps-1)
	}
}

func (t *tracker) best() string {
	if !t.run.isAnswered() {
		return ""
	}
	best, _ := t.run.stored.Winner()
	return t.run.kind.Describe(best.Values())
}
