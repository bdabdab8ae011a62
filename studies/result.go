package studies

import (
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/internal/wording"
	"github.com/lambdatune/lambdatune/studies/table"
)

// quickProtocol is the one whose trials run in stages, until a budget is spent.
const quickProtocol = "quick"

// Incomplete says why the study has fewer trials than were asked for and its budget
// allows, or a confirmation that has not ended. Otherwise it is empty.
func (s *Study) Incomplete() string { return s.progress().Incomplete() }

// NoResult says why the study has no Best.
func (s *Study) NoResult() string {
	progress := s.progress()
	for _, t := range s.Trials {
		switch {
		case t.Source != "" || t.State != Rejected:
		case t.Cause == OutOfMemory:
			progress.OutOfMemory++
		default:
			progress.Rejected++
		}
	}
	if nearest, ok := s.NearestToCostLimit(); ok && s.Incomplete() == "" {
		return progress.OverCostLimit(s.MaxCostRatio, s.Kind().Describe(nearest.Values()), nearest.CostRatio)
	}
	return progress.NoResult()
}

func (s *Study) progress() wording.Progress {
	progress := wording.Progress{
		Cell: s.Cell, Trials: s.ProposedTrials(), Wanted: s.Wanted, Obstacle: s.Obstacle, RunnerCap: s.RunnerCap,
		Budgeted: s.Protocol == quickProtocol, BudgetSpent: s.BudgetSpent,
	}
	if c := s.Confirmation; c != nil && !c.Ended() {
		progress.Confirming, progress.FreshInstances = true, c.Instances()
	}
	return progress
}

// Known says in plain words how near the result is to the best. It is empty for a
// study with no confirmation that has ended.
func (s *Study) Known() string {
	c := s.Confirmation
	if !c.Ended() {
		return ""
	}
	best, _ := s.Best()
	return wording.Confirmation{
		Finalists: len(c.Finalists), Instances: c.Instances(), Within: c.Within(), Budget: c.Budget,
		Settled: c.Outcome == Settled, BudgetSpent: c.Outcome == BudgetSpent,
		InstancesSpent: c.Outcome == InstancesSpent,
		Among:          c.Trials, Trials: len(s.Trials), Capped: best.Cap > 0,
	}.Known()
}

// Conflict names the first field in which wanted differs from the stored study.
func (s *Study) Conflict(wanted *Study) error {
	set := func(s *Study) string { return wording.Set(s.TuningSet, s.Fingerprint, s.Flags) }
	for _, field := range []struct {
		name, stored, wanted string
		same                 bool
	}{
		{"protocol", s.Protocol, wanted.Protocol, s.Protocol == wanted.Protocol},
		{"seed", fmt.Sprint(s.Seed), fmt.Sprint(wanted.Seed), s.Seed == wanted.Seed},
		{"lambda-min", s.Min.String(), wanted.Min.String(), s.Min == wanted.Min},
		{"lambda-max", s.Max.String(), wanted.Max.String(), s.Max == wanted.Max},
		{"runner", s.Runner, wanted.Runner, s.Runner == wanted.Runner},
		{"runner-cap", wording.Cap(s.RunnerCap), wording.Cap(wanted.RunnerCap), s.RunnerCap == wanted.RunnerCap},
		{"parameters", s.Parameters.String(), wanted.Parameters.String(), s.Parameters == wanted.Parameters},
		{
			"objective", s.Objective.String(), wanted.Objective.String(),
			s.Objective.String() == wanted.Objective.String(),
		},
		{
			"max-cost-ratio", wording.CostLimit(s.MaxCostRatio), wording.CostLimit(wanted.MaxCostRatio),
			s.MaxCostRatio == wanted.MaxCostRatio,
		},
		{"sampler", wording.Sampler(s.Sampler), wording.Sampler(wanted.Sampler), s.Sampler == wanted.Sampler},
		{"instances", set(s), set(wanted), s.Fingerprint == wanted.Fingerprint},
	} {
		if !field.same {
			return wording.Conflict(s.Cell, field.name, field.stored, field.wanted)
		}
	}
	return nil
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

// Standings returns trials whose values compare with each other, and the Winner on the same
// scale. Of trials that ran in stages, they are the last with each set of values, with
// their Estimates on the scale of the Best's stage. Other studies give all their trials.
func (s *Study) Standings() (trials []Trial, winner Trial) {
	winner, _ = s.Winner()
	if winner.Stage == 0 {
		return s.Trials, winner
	}
	for i, estimate := range s.estimatesAtBest() {
		trial := s.Trials[i]
		if math.IsNaN(estimate) {
			continue
		}
		trial.Value = estimate
		trials = append(slices.DeleteFunc(trials, func(t Trial) bool { return t.Values() == trial.Values() }), trial)
		if trial.Values() == winner.Values() {
			winner.Value = estimate
		}
	}
	return trials, winner
}

// estimatesAtBest returns the Estimates, scaled so that the trials of the Best's stage keep their values.
func (s *Study) estimatesAtBest() []float64 {
	estimates, scale := s.Estimates(), 1.0
	best, ok := s.Best()
	if ok && best.Stage > 0 && estimates[best.Number] > 0 {
		scale = best.Value / estimates[best.Number]
	}
	for i, trial := range s.Trials {
		estimates[i] *= scale
		if trial.Stage == best.Stage {
			estimates[i] = trial.Value // exactly
		}
	}
	return estimates
}

// means returns the winner's mean over the whole tuning set, or NaN, and any over a part of it.
func (s *Study) means() (whole float64, partial table.Partial) {
	winner, _ := s.Winner()
	best, _ := s.Best()
	partial = best.Partial
	if partial.Instances == 0 {
		return winner.Value, partial
	}
	if c := s.Confirmation; c.Ended() && c.Winner < len(s.Trials) {
		// Later trials took no part in the confirmation.
		best, _ = (&Study{Trials: s.Trials[:min(c.Trials, len(s.Trials))]}).Best()
		partial = best.Partial
		partial.Mean = c.Mean
	}
	if best.State != Complete {
		return math.NaN(), partial
	}
	return partial.Mean, partial
}

// entry returns the study's λ*, if it has one.
func (s *Study) entry() (table.Entry, bool) {
	_, ok := s.Winner()
	trials, winner := s.Standings()
	mean, partial := s.means()
	low, high := winner.Lambda, winner.Lambda
	for _, trial := range trials {
		// Under the low caps of earlier stages, poor values look nearly as good as the best.
		if trial.Stage >= winner.Stage && trial.Value <= nearBest*winner.Value {
			low = solver.Lambda{
				Forward: min(low.Forward, trial.Lambda.Forward), Backward: min(low.Backward, trial.Lambda.Backward),
			}
			high = solver.Lambda{
				Forward: max(high.Forward, trial.Lambda.Forward), Backward: max(high.Backward, trial.Lambda.Backward),
			}
		}
	}
	origin := &table.Origin{
		MeanExpansions: mean, Low: low, High: high, Trials: len(s.Trials), Seed: s.Seed, Protocol: s.Protocol,
		Min: s.Min, Max: s.Max, Runner: s.Runner, TuningSet: s.TuningSet,
		Fingerprint: s.Fingerprint, TestSet: s.TestSet,
		Flags: append([]string(nil), s.Flags...), Program: s.Program, Method: s.Method(), Incomplete: s.Incomplete(),
		TestFingerprint: s.TestFingerprint, RunnerCap: s.RunnerCap, Sampler: s.Sampler,
		Partial: partial, Budget: s.Budget, MaxCostRatio: s.MaxCostRatio,
	}
	if !s.Objective.IsExpansions() {
		origin.Objective, origin.MeanObjective, origin.MeanExpansions = s.Objective, mean, math.NaN()
	}
	if c := s.Confirmation; c.Ended() {
		origin.Confirmed = table.Confirmed{
			Known: s.Known(), Within: c.Within(), Finalists: len(c.Finalists),
			Instances: c.Instances(), FreshSet: c.FreshSet, Fingerprint: c.Fingerprint, Budget: c.Budget,
		}
	}
	return table.Entry{Cell: s.Cell, Origin: origin, Parameters: s.Parameters}.With(winner.Values()), ok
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
