package tuner

import (
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
)

// openers returns the values that are tried before the sampler is asked. The
// landscape jumps at the fixed policies, and a continuous sampler would never hit one.
func (r *studyRun) openers() []solver.Lambda {
	var candidates []solver.Lambda
	if r.PerDirection {
		start, low, high := r.start(), r.Range.Min, r.Range.Max
		candidates = append(candidates, solver.Both(start))
		for _, pair := range [][2]solver.Decimal{{start, high}, {start, low}, {low, high}} {
			candidates = append(candidates, solver.Lambda{Forward: pair[0], Backward: pair[1]}, solver.Lambda{Forward: pair[1], Backward: pair[0]})
		}
		if r.Protocol == Paper {
			candidates = candidates[:1]
		}
	} else if r.Protocol == Fast {
		for _, lambda := range []solver.Decimal{r.W.InverseSquare(), 0, r.W.Inverse(), solver.One, r.W} {
			candidates = append(candidates, solver.Both(min(max(lambda, r.Range.Min), r.Range.Max)))
		}
	}
	var openers []solver.Lambda
	for _, candidate := range candidates {
		if !slices.Contains(openers, candidate) {
			openers = append(openers, candidate)
		}
	}
	return openers
}

// start returns the single λ that a per-direction study begins with: the best of
// as many trials as it is to have itself. Once begun, it keeps that start.
func (r *studyRun) start() solver.Decimal {
	if len(r.stored.Trials) > 0 {
		return r.stored.Trials[0].Lambda.Forward
	}
	best, _ := (&studies.Study{Trials: r.single.stored.Trials[:r.Trials]}).Best()
	return best.Lambda.Forward
}

// propose returns the next trial's λ. It depends on the set-up and the stored
// trials alone, so a resumed study equals an uninterrupted one.
func (r *studyRun) propose() (lambda solver.Lambda, err error) {
	trials := r.stored.Trials
	if openers := r.openers(); len(trials) < len(openers) {
		return openers[len(trials)], nil
	}
	s := sampler{Range: *r.Range, perDirection: r.PerDirection, startup: 10} // Optuna's default
	if r.Protocol == Fast {
		s.startup, s.favoursLow = 5, !r.PerDirection
	}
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
