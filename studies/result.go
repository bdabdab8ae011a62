package studies

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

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

// Known says in plain words how near the result is to the best. It is empty for a
// study with no confirmation that has ended.
func (s *Study) Known() string {
	c := s.Confirmation
	if !c.Ended() {
		return ""
	}
	among := fmt.Sprintf("the best of %d finalists, on %s fresh instances", len(c.Finalists), thousands(c.Instances()))
	excess := c.Within() - 1
	known := fmt.Sprintf("within %g%% of %s", math.Ceil(1000*excess)/10, among)
	switch {
	case len(c.Finalists) == 1 && c.Instances() == 0:
		known = "no other value that was tried could be best"
	case len(c.Finalists) == 1:
		known = fmt.Sprintf("all finalists search alike, on %s fresh instances", thousands(c.Instances()))
	case c.Outcome == Settled:
		known = "within 1% of " + among
	case excess > 1:
		known = "too few searches to say how near it is to " + among
	}
	switch c.Outcome {
	case BudgetSpent:
		known += fmt.Sprintf("; --confirm-budget %.0f would about halve that doubt", math.Ceil(4*c.Budget))
	case InstancesSpent:
		known += "; there are no more, so a larger set of them would narrow that doubt"
	case Settled, Unsettled:
	}
	if len(s.Trials) > c.Trials {
		known += fmt.Sprintf("; the trials after the first %d took no part, until --confirm runs again", c.Trials)
	}
	return known
}

// FinalistSheet returns a row for each finalist of the study's confirmation.
func (s *Study) FinalistSheet() sheet.Sheet {
	finalists := sheet.Sheet{Title: "Finalists", Columns: []string{"trial", "values", "fresh instances", "winner over it", "at most"}}
	for _, f := range cmp.Or(s.Confirmation, &Confirmation{}).Finalists {
		if f.Number < len(s.Trials) {
			finalists.Add(sheet.Int(f.Number), sheet.String(s.Kind().Describe(s.Trials[f.Number].Values())), sheet.Int(f.Instances), sheet.Fixed(f.Ratio, 3), sheet.Fixed(f.High, 3))
		}
	}
	return finalists
}

func thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", thousands(n/1000), n%1000)
}

func (s *Study) removal() string {
	return sheet.ShellLine(append([]string{"lambdatune", "remove"}, s.Cell.Flags()...)...)
}

// Conflict names the first field in which wanted differs from the stored study.
func (s *Study) Conflict(wanted *Study) error {
	set := func(s *Study) string {
		return strings.TrimSpace(fmt.Sprintf("%s (fingerprint %s) %s", s.TuningSet, s.Fingerprint, strings.Join(s.Flags, " ")))
	}
	capText := func(most float64) string {
		if most == 0 {
			return "none"
		}
		return sheet.Number(most).String()
	}
	for _, field := range []struct {
		name, stored, wanted string
		same                 bool
	}{
		{"protocol", s.Protocol, wanted.Protocol, s.Protocol == wanted.Protocol},
		{"seed", fmt.Sprint(s.Seed), fmt.Sprint(wanted.Seed), s.Seed == wanted.Seed},
		{"lambda-min", s.Min.String(), wanted.Min.String(), s.Min == wanted.Min},
		{"lambda-max", s.Max.String(), wanted.Max.String(), s.Max == wanted.Max},
		{"runner", cmp.Or(s.Runner, "none"), cmp.Or(wanted.Runner, "none"), s.Runner == wanted.Runner},
		{"runner-cap", capText(s.RunnerCap), capText(wanted.RunnerCap), s.RunnerCap == wanted.RunnerCap},
		{"parameters", cmp.Or(s.Parameters.String(), "none"), cmp.Or(wanted.Parameters.String(), "none"), s.Parameters == wanted.Parameters},
		{"objective", s.Objective.String(), wanted.Objective.String(), s.Objective.String() == wanted.Objective.String()},
		{"sampler", cmp.Or(s.Sampler, "lambdatune's TPE"), cmp.Or(wanted.Sampler, "lambdatune's TPE"), s.Sampler == wanted.Sampler},
		{"instances", set(s), set(wanted), s.Fingerprint == wanted.Fingerprint},
	} {
		if !field.same {
			return fmt.Errorf("the study %s has another set-up: %s is stored as %s, not %s; "+
				"keep to the stored value, give the new study a --label of its own, or drop the old one with `%s`",
				s.Cell, field.name, field.stored, field.wanted, s.removal())
		}
	}
	return nil
}
