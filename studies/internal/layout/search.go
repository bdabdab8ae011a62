package layout

import (
	"slices"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// DetailedScore is a Score with its searches, in the order of the test set.
type DetailedScore struct {
	Score
	Searches []Search
}

// Search is what is shown of one search of a test. A figure that is not known is NaN.
type Search struct {
	Instance, Status                                         string
	Cost, Optimum, CostRatio, Expansions, Generated, Seconds float64
	// Timings is the number of runs of which Seconds is the median.
	Timings int
}

// InstanceRecords returns a row per search. Where algorithms differ, the column contender
// tells the rows apart as policy does where they do not.
func InstanceRecords(all []DetailedScore) sheet.Sheet {
	scores := make([]Score, len(all))
	for i, s := range all {
		scores[i] = s.Score
	}
	records := sheet.Sheet{Columns: slices.Concat([]string{
		"domain", "size", "heuristic", "w", "label", "contender", "algorithm", "policy", "bound",
		"test_set", "position", "instance", "status", "cost", "optimum", "cost_ratio",
		"expansions", "generated", "seconds", "timings", "lambda", "lambda_backward",
	}, valueColumns(scores))}
	for _, s := range all {
		cell, shared := s.Cell.Record(), s.contenderRecord()
		shared["contender"] = sheet.String(s.Contender)
		for position, r := range s.Searches {
			records.AddRecord(cell, s.Values, shared, sheet.Record{
				"position": sheet.Int(position + 1), "instance": sheet.String(r.Instance),
				"status": sheet.String(r.Status), "cost": sheet.Number(r.Cost), "optimum": sheet.Number(r.Optimum),
				"cost_ratio": sheet.Number(r.CostRatio), "expansions": sheet.Number(r.Expansions),
				"generated": sheet.Number(r.Generated), "seconds": sheet.Number(r.Seconds),
				"timings": sheet.Int(r.Timings),
			})
		}
	}
	omitUsual(&records, "label")
	return records
}
