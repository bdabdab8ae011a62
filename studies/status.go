package studies

import (
	"cmp"

	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// state says how far a study has come.
type state string

const (
	finished state = "finished" // it has all the trials that were asked for, and no confirmation under way
	running  state = "running"
	stopped  state = "stopped" // it was interrupted, has failed, or waits for its turn
)

func (db *DB) stateOf(study *Study) state {
	switch {
	case db.isRunning(study):
		return running
	case study.Incomplete() == "":
		return finished
	}
	return stopped
}

// StatusRecords returns a row for each of the given studies of db.
func (db *DB) StatusRecords(all []Study) sheet.Sheet {
	records := sheet.Sheet{Columns: []string{
		"label", "algorithm", "domain", "size", "heuristic", "w", "per_direction", "state", "trials", "trials_wanted", "method", "lambda", "lambda_backward",
	}}
	records.Columns = append(append(records.Columns, furtherColumns(all, func(s Study) kind.Kind { return s.Kind() })...), "mean_expansions", "note")
	for i := range all {
		s := &all[i]
		var values sheet.Record
		progress := sheet.Record{
			"state": sheet.String(db.stateOf(s)), "trials": sheet.Int(len(s.Trials)), "trials_wanted": sheet.Int(s.Wanted),
			"method": sheet.String(s.Method()), "note": sheet.String(cmp.Or(s.Obstacle, s.Known())),
		}
		if entry, ok := s.entry(); ok {
			values, progress["mean_expansions"] = s.Kind().Record(entry.Values()), sheet.Number(entry.Origin.MeanExpansions)
		} else if s.Incomplete() == "" {
			progress["note"] = sheet.String(s.NoResult())
		}
		records.AddRecord(s.Record(), values, progress)
	}
	return records
}
