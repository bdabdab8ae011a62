package tuner

import (
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
)

// openers returns the values that Fast tries before it asks the sampler. The
// landscape jumps at them, and a continuous sampler would never hit one.
func (r *studyRun) openers() []solver.Lambda {
	if r.Protocol == Paper {
		return nil
	}
	var openers []solver.Lambda
	for _, lambda := range []solver.Decimal{r.W.InverseSquare(), 0, r.W.Inverse(), solver.One, r.W} {
		if opener := solver.Both(min(max(lambda, r.Range.Min), r.Range.Max)); !slices.Contains(openers, opener) {
			openers = append(openers, opener)
		}
	}
	return openers
}

// propose returns the next trial's λ. It depends on the set-up and the stored
// trials alone, so a resumed study equals an uninterrupted one.
func (r *studyRun) propose() (lambda solver.Lambda, err error) {
	trials := r.stored.Trials
	if openers := r.openers(); len(trials) < len(openers) {
		return openers[len(trials)], nil
	}
	s := sampler{Range: *r.Range, perDirection: r.PerDirection, startup: 10}
	// A value that was tried teaches nothing; in a narrow range there may be no other.
	const attempts = 20
	for attempt := range attempts {
		lambda, err = s.sample(r.key(fmt.Sprint("proposal ", len(trials), " ", attempt)), trials)
		if err != nil || !slices.ContainsFunc(trials, func(t studies.Trial) bool { return t.Lambda == lambda }) {
			break
		}
	}
	return lambda, err
}
