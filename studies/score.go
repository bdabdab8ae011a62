package studies

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Contender is an algorithm with, if it takes any, its values and the word that chose them.
type Contender struct {
	Algorithm solver.Algorithm
	Policy    Policy
	Lambda    solver.Lambda
	// Shape is zero unless the algorithm is XBAE*.
	Shape solver.Shape
	// Own has the values of an outside solver's own parameters.
	Own kind.Own
}

// Values returns the contender's λ, and any further values that its algorithm takes.
func (c Contender) Values() kind.Values {
	return kind.Values{Lambda: c.Lambda, Shape: c.Shape, Own: c.Own}
}

// With returns the contender with other values.
func (c Contender) With(v kind.Values) Contender {
	c.Lambda, c.Shape, c.Own = v.Lambda, v.Shape, v.Own
	return c
}

// IsReference reports whether c is what the others in a test of cell are compared with:
// XBAE* in a cell of that kind, and else λ*. If several are, the first counts.
func (c Contender) IsReference(cell table.Cell) bool {
	if cell.Tunes == solver.XBAE {
		return c.Algorithm == solver.XBAE
	}
	return c.Policy == Tuned
}

// StudyIn returns the cell of the study that c's tuned values come from, in a test of cell.
func (c Contender) StudyIn(cell table.Cell) table.Cell {
	k, _ := kind.Of(c.Algorithm, cell.PerDirection)
	return c.Policy.StudyIn(cell).As(k)
}

// Setting returns what decides the searches of a contender in a cell.
func (c Contender) Setting(cell table.Cell, bound solver.Bound) Setting {
	params := c.Values().Params(c.Algorithm, cell.W).Standard()
	setting := Setting{
		Heuristic: cell.Heuristic, Algorithm: params.Algorithm, Bound: cmp.Or(bound, solver.GCD), W: cell.W,
	}
	if _, takesValues := kind.Of(setting.Algorithm, false); takesValues {
		return setting.With(kind.Values{Lambda: params.Lambda, Shape: params.Shape, Own: c.Own})
	}
	return setting
}

func (c Contender) String() string {
	if c.Policy == "" {
		return string(c.Algorithm)
	}
	return fmt.Sprintf("%s λ=%s", c.Algorithm, c.Policy)
}

// Score is how one contender did on a test set.
type Score struct {
	table.Cell
	Contender
	TestSet, Fingerprint string
	Bound                solver.Bound
	Instances, Solved    int
	// MeanExpansions and MeanSeconds are lower bounds unless all are solved.
	MeanExpansions, MeanSeconds float64
	// MeanCostRatio is cost over optimum, or NaN if any of either is unknown.
	MeanCostRatio float64
	// Ratio is the reference's Mean over this contender's; NaN if there is no such
	// comparison. The reference is XBAE* in a cell of that kind, and else λ*.
	Ratio Interval
	// Runner is the command of the outside solver that ran the test, or empty.
	Runner string
	// Objective is the measure that the test compares, as [kind.Measure.AsObjective] returns it.
	Objective kind.Measure
	// MeanGenerated is NaN in a score from before it was stored.
	MeanGenerated float64
	// TestFlags are those with which the test set was read, as [sheet.JoinWords] joins them.
	TestFlags string
	// Limit is the most expansions that one search was allowed, or 0.
	Limit int64
	// Median and P95 are those of the objective over the instances. Each is NaN if an unsolved
	// search leaves it open, or in a score from before they were stored.
	Median, P95 float64
}

// quantiles returns Median and P95, or NaN where a program has left them unset.
func (s Score) quantiles() (median, p95 float64) {
	if s.P95 == 0 && s.Mean() > 0 {
		return math.NaN(), math.NaN()
	}
	return s.Median, s.P95
}

// Mean returns the mean of the test's objective. It is a lower bound unless all are solved.
func (s Score) Mean() float64 {
	switch s.Objective {
	case kind.Generated:
		return s.MeanGenerated
	case kind.Seconds:
		return s.MeanSeconds
	default:
		return s.MeanExpansions
	}
}

// SolvedAll reports whether the means are exact, and no mere lower bounds.
func (s Score) SolvedAll() bool { return s.Solved == s.Instances }

// Interval is an estimate with its 95% interval.
type Interval struct{ Estimate, Low, High float64 }

// Verdict says in words how λ* compares with a contender.
type Verdict string

// The verdicts.
const (
	Better       Verdict = "λ* is better"
	NoDifference Verdict = "no real difference" // the interval holds 1
	Worse        Verdict = "λ* is worse"
	Unfinished   Verdict = "unfinished" // the contender left instances unsolved
	// Where XBAE* runs, it takes the place of λ*.
	XBAEBetter Verdict = "XBAE* is better"
	XBAEWorse  Verdict = "XBAE* is worse"
)

// Verdict is empty if the contender was not compared with λ*.
func (s Score) Verdict() Verdict {
	switch {
	case !s.SolvedAll():
		return Unfinished
	case math.IsNaN(s.Ratio.Estimate):
		return ""
	case s.Ratio.High < 1 && s.Tunes == solver.XBAE:
		return XBAEBetter
	case s.Ratio.Low > 1 && s.Tunes == solver.XBAE:
		return XBAEWorse
	case s.Ratio.High < 1:
		return Better
	case s.Ratio.Low > 1:
		return Worse
	}
	return NoDifference
}

// storedScore is a row of the table of scores.
type storedScore struct {
	Score
	// searchRunner is the [Setting.Runner] of its searches. It is empty if a release stored the score.
	searchRunner string
}

const (
	testColumns  = cellColumns + ", fingerprint, bound, runner, objective"
	scoreColumns = testColumns + ", algorithm, policy, " + valueColumns + `, test_instances, test_flags, max_expansions,
		search_runner, instances, solved, mean_expansions, mean_generated, mean_cost_ratio, mean_seconds,
		ratio, ratio_low, ratio_high, median, p95`
	selectScores = `SELECT ` + scoreColumns + ` FROM scores`
)

// testValues are equal for the scores that are compared with each other.
func (s Score) testValues(more ...any) []any {
	return append(cellValues(s.Cell, s.Fingerprint, s.Bound, s.Runner, s.Objective.String()), more...)
}

func (s storedScore) values(more ...any) []any {
	return slices.Concat(s.testValues(s.Algorithm, s.Policy), valueValues(s.Algorithm, s.Values()), []any{
		s.TestSet, s.TestFlags, s.Limit, s.searchRunner, s.Instances, s.Solved,
		s.MeanExpansions, s.MeanGenerated, s.MeanCostRatio, s.MeanSeconds, s.Ratio.Estimate, s.Ratio.Low, s.Ratio.High,
		s.Median, s.P95,
	}, more)
}

func scoreFields(s *storedScore) []any {
	return slices.Concat(
		cellFields(&s.Cell, &s.Fingerprint, &s.Bound, &s.Runner, (*objective)(&s.Objective), &s.Algorithm, &s.Policy),
		valueFields(&s.Algorithm, func(v kind.Values) { s.Contender = s.With(v) },
			&s.TestSet, &s.TestFlags, &s.Limit, &s.searchRunner, &s.Instances, &s.Solved,
			(*optional)(&s.MeanExpansions), (*optional)(&s.MeanGenerated),
			(*optional)(&s.MeanCostRatio), &s.MeanSeconds,
			(*optional)(&s.Ratio.Estimate), (*optional)(&s.Ratio.Low), (*optional)(&s.Ratio.High),
			(*optional)(&s.Median), (*optional)(&s.P95)))
}

func (db *DB) storedScores(ctx context.Context) ([]storedScore, error) {
	return read(ctx, db, scoreFields, selectScores+` ORDER BY sequence`)
}

// Scores returns all stored scores, by cell in the order of Appendix F.
func (db *DB) Scores(ctx context.Context) (all []Score, err error) {
	stored, err := db.storedScores(ctx)
	for _, s := range stored {
		all = append(all, s.Score)
	}
	slices.SortStableFunc(all, func(a, b Score) int { return a.Compare(b.Cell) })
	return all, err
}
