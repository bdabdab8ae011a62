package studies

import (
	"cmp"
	"context"
	"database/sql"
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
	return cell.As(k)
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
	// Ratio is the reference's expansions over this contender's; NaN if there is no such
	// comparison. The reference is XBAE* in a cell of that kind, and else λ*.
	Ratio Interval
	// Runner is the command of the outside solver that ran the test, or empty.
	Runner string
	// Objective is the measure that the test compares, as [kind.Measure.Objective] returns it.
	Objective     kind.Measure
	MeanGenerated float64
	// Flags are those with which the test set was read, as [sheet.JoinWords] joins them.
	Flags string
	// Limit is the most expansions that one search was allowed, or 0.
	Limit int64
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

const scoreColumns = cellColumns + `, test_instances, fingerprint, bound, runner, algorithm, policy, ` + valueColumns + `,
	instances, solved, mean_expansions, mean_cost_ratio, mean_seconds, ratio, ratio_low, ratio_high,
	objective, mean_generated, test_flags, max_expansions`

// Tested is the scores of one cell on one test set, with what finds their searches.
type Tested struct {
	Scores []Score
	// Instances are the test set's, in order.
	Instances []InstanceID
	// Runner is the [Setting.Runner] of the searches.
	Runner string
}

// SaveTest stores a test's scores.
func (db *DB) SaveTest(ctx context.Context, test Tested) error {
	return db.SaveScores(ctx, test.Scores)
}

// Setting returns what decides the searches of a contender in a cell.
func (c Contender) Setting(cell table.Cell, bound solver.Bound) Setting {
	params := c.Values().Params(c.Algorithm, cell.W).Standard()
	setting := Setting{Heuristic: cell.Heuristic, Algorithm: params.Algorithm, Bound: cmp.Or(bound, solver.GCD), W: cell.W}
	if _, takesValues := kind.Of(setting.Algorithm, false); takesValues {
		return setting.With(kind.Values{Lambda: params.Lambda, Shape: params.Shape, Own: c.Own})
	}
	return setting
}

// SaveScores stores scores in place of the same contenders' earlier ones. When
// λ* has changed, the old comparisons with it go too; their searches stay.
func (db *DB) SaveScores(ctx context.Context, scores []Score) error {
	return db.write(ctx, func(tx *sql.Tx) error { return saveScores(tx, scores) })
}

func saveScores(tx *sql.Tx, scores []Score) error {
	sameTest := isCell + ` AND (fingerprint, bound, runner) = (?, ?, ?)`
	for _, s := range scores {
		if s.Policy != Tuned {
			continue
		}
		test := cellValues(s.Cell, s.Fingerprint, s.Bound, s.Runner)
		_, err := tx.Exec(`DELETE FROM scores WHERE `+sameTest+` AND EXISTS
			(SELECT 1 FROM scores WHERE `+sameTest+` AND (algorithm, policy) = (?, ?) AND NOT `+equals(valueColumns)+`)`,
			slices.Concat(test, test, []any{s.Algorithm, Tuned}, valueValues(s.Algorithm, s.Values()))...)
		if err != nil {
			return err
		}
	}
	for _, s := range scores {
		_, err := tx.Exec(`INSERT OR REPLACE `+insertion("scores", scoreColumns+", per_direction"), slices.Concat(
			cellValues(s.Cell, s.TestSet, s.Fingerprint, s.Bound, s.Runner, s.Algorithm, s.Policy),
			valueValues(s.Algorithm, s.Values(), s.Instances, s.Solved, s.MeanExpansions, s.MeanCostRatio, s.MeanSeconds,
				s.Ratio.Estimate, s.Ratio.Low, s.Ratio.High, s.Objective.String(), s.MeanGenerated, s.Flags, s.Limit, perDirection(s.Cell)))...)
		if err != nil {
			return err
		}
	}
	return nil
}

// Scores returns all stored scores, by cell in the order of Appendix F.
func (db *DB) Scores(ctx context.Context) ([]Score, error) {
	all, err := read(ctx, db, func(s *Score) []any {
		return slices.Concat(cellFields(&s.Cell, &s.TestSet, &s.Fingerprint, &s.Bound, &s.Runner, &s.Algorithm, &s.Policy),
			valueFields(&s.Algorithm, func(v kind.Values) { s.Contender = s.With(v) }, &s.Instances, &s.Solved,
				&s.MeanExpansions, (*optional)(&s.MeanCostRatio), &s.MeanSeconds,
				(*optional)(&s.Ratio.Estimate), (*optional)(&s.Ratio.Low), (*optional)(&s.Ratio.High),
				(*objective)(&s.Objective), (*optional)(&s.MeanGenerated), &s.Flags, &s.Limit))
	}, `SELECT `+scoreColumns+` FROM scores ORDER BY sequence`)
	slices.SortStableFunc(all, func(a, b Score) int { return a.Compare(b.Cell) })
	return all, err
}
