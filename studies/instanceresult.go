package studies

import (
	"math"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/internal/layout"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// InstanceResult is how a contender did on one instance of a test set.
type InstanceResult struct {
	Search
	// Name is the instance as its domain writes it.
	Name string
	// Optimum, and the path's cost over it, are NaN if they are not known.
	Optimum, CostRatio float64
}

// DetailedScore is a score with the results that it sums up, in the order of the test set.
type DetailedScore struct {
	Score
	Results []InstanceResult
}

// InstanceRecords returns a row per search. Its measures are lower bounds unless it is solved.
func InstanceRecords(scores []DetailedScore) sheet.Sheet {
	return layout.InstanceRecords(each(scores, func(s DetailedScore) layout.DetailedScore {
		return layout.DetailedScore{Score: s.shown(), Searches: each(s.Results, s.shownSearch)}
	}))
}

func (s Score) shownSearch(r InstanceResult) layout.Search {
	shown := layout.Search{
		Instance: r.Name, Status: string(r.Status), Cost: r.Cost, Optimum: r.Optimum, CostRatio: r.CostRatio,
		Expansions: r.Expansions, Generated: float64(r.Generated), Seconds: r.Seconds, Timings: max(r.Timings, 1),
	}
	if r.Status != solver.Solved {
		shown.Cost = math.NaN()
	}
	// A runner may not report these.
	if math.IsNaN(s.MeanExpansions) {
		shown.Expansions = math.NaN()
	}
	if math.IsNaN(s.MeanGenerated) {
		shown.Generated = math.NaN()
	}
	return shown
}
