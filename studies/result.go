package studies

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Incomplete says why the study has fewer trials than were asked for, or a
// confirmation that has not ended. Otherwise it is empty.
func (s *Study) Incomplete() string {
	reason := cmp.Or(s.Obstacle, "it was interrupted, reached --time-limit or is still running")
	switch {
	case len(s.Trials) < s.Wanted:
		return fmt.Sprintf("%d of %d trials: %s", len(s.Trials), s.Wanted, reason)
	case s.Confirmation != nil && !s.Confirmation.Ended():
		return fmt.Sprintf("its confirmation has come to %s fresh instances: %s", thousands(s.Confirmation.Instances()), reason)
	}
	return ""
}

// NoResult says why none of the study's trials is complete.
func (s *Study) NoResult() string {
	rejected := len(slices.DeleteFunc(slices.Clone(s.Trials), func(t Trial) bool { return t.State != Rejected }))
	again := fmt.Sprintf("start again after `%s`, or under another --label", s.removal())
	switch {
	case len(s.Trials) < s.Wanted:
		return s.Incomplete()
	case rejected == len(s.Trials):
		return "the runner rejected every trial, by printing Inf; its answers are stored, so mend it and use another --db, or change the range or the instances and " + again
	case s.RunnerCap > 0:
		return fmt.Sprintf("every trial was rejected or had a run that reached --runner-cap %s; raise that, and %s", sheet.Number(s.RunnerCap), again)
	}
	return "every trial so far was far worse than a value still to be tried; raise --trials"
}

// Edge returns the limit of the range that λ* lies on, within a hundredth of the
// range, if it is one that the user set: a better λ may lie beyond it.
func (s *Study) Edge() (limit solver.Decimal, ok bool) {
	best, ok := s.Winner()
	margin := (s.Max - s.Min) / 100
	switch {
	case ok && s.Min > 0 && min(best.Lambda.Forward, best.Lambda.Backward) <= s.Min+margin:
		return s.Min, true
	case ok && s.Max < s.W && max(best.Lambda.Forward, best.Lambda.Backward) >= s.Max-margin:
		return s.Max, true
	}
	return 0, false
}

// nearBest is how far above λ*'s mean a trial may be and count as about as good.
const nearBest = 1.05

// entry returns the study's λ*, if a trial is complete.
func (s *Study) entry() (table.Entry, bool) {
	winner, ok := s.Winner()
	low, high := winner.Lambda, winner.Lambda
	for _, trial := range s.Trials {
		if trial.Value <= nearBest*winner.Value {
			low = solver.Lambda{Forward: min(low.Forward, trial.Lambda.Forward), Backward: min(low.Backward, trial.Lambda.Backward)}
			high = solver.Lambda{Forward: max(high.Forward, trial.Lambda.Forward), Backward: max(high.Backward, trial.Lambda.Backward)}
		}
	}
	origin := &table.Origin{
		MeanExpansions: winner.Value, Low: low, High: high, Trials: len(s.Trials), Seed: s.Seed, Protocol: s.Protocol,
		Min: s.Min, Max: s.Max, Runner: s.Runner, TuningSet: s.TuningSet, Fingerprint: s.Fingerprint, TestSet: s.TestSet,
		Flags: append([]string(nil), s.Flags...), Program: s.Program, Method: s.Method(), Incomplete: s.Incomplete(),
		TestFingerprint: s.TestFingerprint, RunnerCap: s.RunnerCap,
	}
	if c := s.Confirmation; c.Ended() {
		origin.Confirmed = table.Confirmed{
			Known: s.Known(), Within: c.Within(), Finalists: len(c.Finalists), Instances: c.Instances(), FreshSet: c.FreshSet, Budget: c.Budget,
		}
	}
	return table.Entry{Cell: s.Cell, Origin: origin}.With(winner.Values()), ok
}

// Table returns the λ* of those studies that have one.
func Table(all []Study) table.Table {
	var t table.Table
	for i := range all {
		if entry, ok := all[i].entry(); ok {
			t = append(t, entry)
		}
	}
	return t
}
