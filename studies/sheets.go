package studies

import (
	"cmp"
	"io"
	"strings"

	"github.com/lambdatune/lambdatune/studies/internal/layout"
	"github.com/lambdatune/lambdatune/studies/internal/wording"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// TrialRecords returns a row per trial.
func TrialRecords(all []Study) sheet.Sheet { return layout.Trials(each(all, Study.shown)) }

// WriteOptunaJournal writes studies as a file for Optuna's JournalStorage. Each is
// named by its cell, and has the parameters of its kind.
func WriteOptunaJournal(w io.Writer, all []Study) error {
	return layout.WriteOptunaJournal(w, each(all, Study.shown))
}

// StatusRecords returns a row for each of the given studies of db.
func (db *DB) StatusRecords(all []Study) sheet.Sheet { return layout.Statuses(each(all, db.status)) }

// ScoreRecords returns a row per score. Means are empty unless all instances were solved.
func ScoreRecords(scores []Score) sheet.Sheet { return layout.ScoreRecords(each(scores, Score.shown)) }

// ScoreTables returns tables in the shape of the paper's: one per row of Appendix F
// and measure, with a line per contender and a column per W.
func ScoreTables(scores []Score) []sheet.Sheet { return layout.ScoreTables(each(scores, Score.shown)) }

// FinalistSheet returns a row for each finalist of the study's confirmation.
func (s *Study) FinalistSheet() sheet.Sheet {
	var finalists []layout.Finalist
	for _, f := range cmp.Or(s.Confirmation, &Confirmation{}).Finalists {
		if f.Number < len(s.Trials) {
			finalists = append(finalists, layout.Finalist{
				Number: f.Number, Instances: f.Instances,
				Values: s.Trials[f.Number].Values(), Ratio: f.Ratio, High: f.High,
			})
		}
	}
	return layout.Finalists(s.Kind(), finalists)
}

// ValueRecord returns the contender's values by column; an algorithm that takes none has none.
func (c Contender) ValueRecord() sheet.Record {
	if k, tunable := kind.Of(c.Algorithm, false); tunable {
		return k.Record(c.Values())
	}
	return nil
}

func each[T, Shown any](items []T, show func(T) Shown) []Shown {
	shown := make([]Shown, len(items))
	for i, item := range items {
		shown[i] = show(item)
	}
	return shown
}

func (s Study) shown() layout.Study {
	shown := layout.Study{
		Cell: s.Cell, Kind: s.Kind(), Region: s.Region(), Objective: s.Objective, Sampler: s.Sampler,
		Trials: each(s.Trials, Trial.shown), Start: wording.Values(s.Kind(), s.Start), MaxCostRatio: s.MaxCostRatio,
	}
	for i, estimate := range s.estimatesAtBest() {
		shown.Trials[i].Estimate = estimate
	}
	if entry, ok := s.entry(); ok {
		shown.Result = &entry
	}
	return shown
}

func (t Trial) shown() layout.Trial {
	return layout.Trial{
		Number: t.Number, Instances: t.Instances, Method: t.Method, Values: t.Values(), State: string(t.State),
		Value: t.Value, Spent: t.Expansions, Stage: t.Stage, Cap: t.Cap, Partial: t.Partial,
		Source: string(t.Source), Cause: string(t.Cause), Allowed: t.Allowed, CostRatio: t.CostRatio,
	}
}

func (db *DB) status(s Study) layout.Status {
	status := layout.Status{Study: s.shown(), Method: s.Method(), Wanted: s.Wanted, Note: cmp.Or(s.Obstacle, s.Known())}
	switch {
	case db.isRunning(&s):
		status.State = "running"
	case s.Incomplete() == "":
		status.State = "finished"
	default: // it was interrupted, has failed, or waits for its turn
		status.State = "stopped"
	}
	switch result := status.Result; {
	case result == nil && s.Incomplete() == "":
		status.Note = s.NoResult()
	case result != nil && result.Origin.Basis() != "":
		status.Note = strings.TrimSuffix("rests on "+result.Origin.Basis()+"; "+status.Note, "; ")
	}
	return status
}

func (s Score) shown() layout.Score {
	policy := s.Policy
	if policy.IsTuned() {
		policy = Tuned // the label has a column of its own
	}
	median, p95 := s.quantiles()
	return layout.Score{
		Cell: s.Cell, Contender: s.Contender.String(), Algorithm: string(s.Algorithm), Policy: string(policy),
		Label: s.Policy.StudyIn(s.Cell).Label, Median: median, P95: p95,
		Values: s.ValueRecord(), Own: s.Own, TestSet: s.TestSet, Bound: string(s.Bound), ByRunner: s.Runner != "",
		Instances: s.Instances, Solved: s.Solved, Objective: s.Objective, Mean: s.Mean(),
		Expansions: s.MeanExpansions, Seconds: s.MeanSeconds, CostRatio: s.MeanCostRatio,
		Ratio: s.Ratio.Estimate, Low: s.Ratio.Low, High: s.Ratio.High,
		Tie: s.Verdict() == NoDifference, Verdict: string(s.Verdict()),
	}
}
