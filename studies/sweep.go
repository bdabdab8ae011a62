package studies

import (
	"context"
	"database/sql"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/internal/layout"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// SweepPoint is one value of one parameter, measured on a study's tuning set while the
// others stay at the winner's values.
type SweepPoint struct {
	// Around is the number of the winning trial.
	Around    int
	Parameter string
	// Values are those that ran. They differ from the winner's in Parameter, and as far as that forces others to.
	Values kind.Values
	// Cap is the total of the objective at which the point was to be given up, or 0.
	Cap float64
	// Instances are those that the winner solves, and LeftOut the rest of the set. Both are 0 until it is measured.
	Instances, LeftOut, Solved int
	// Mean is the objective's. It is a lower bound unless all Instances are solved, and NaN
	// if an outside solver has rejected the values or timed out.
	Mean float64
	// Ratio is the winner's total over this point's. Where Mean is a bound, so is its Estimate, and its ends are NaN.
	Ratio Interval
	// CostRatio is its paths' total cost over the optimum, or 0. It is measured only under a study's MaxCostRatio.
	CostRatio float64
}

const sweepColumns = valueColumns + ", around_trial, parameter, cap, instances, left_out, solved, mean, " +
	"ratio, ratio_low, ratio_high, cost_ratio"

// savePoint keeps whichever of two measurements says more, so their order does not matter.
var savePoint = upsert("sweep_points", sweepColumns+", value, study_id") + `
	WHERE (excluded.instances, excluded.solved, coalesce(excluded.mean, 0)) > (instances, solved, coalesce(mean, 0))`

// SaveSweep stores points of a study. One that is stored already stays, unless the new one says more.
// Store a point before it is measured too, so that [Compact] keeps its searches.
func (db *DB) SaveSweep(ctx context.Context, study *Study, points ...SweepPoint) error {
	return db.write(ctx, func(tx *sql.Tx) error {
		found, err := collect(tx, itself[int64], `SELECT id FROM studies WHERE id = ?`, study.id)
		if err == nil && len(found) == 0 {
			err = fmt.Errorf("%s has %w %s any more", db.path, ErrNoStudy, study.Cell)
		}
		if err != nil {
			return err
		}
		return study.saveSweep(tx, points)
	})
}

func (s *Study) saveSweep(tx *sql.Tx, points []SweepPoint) error {
	parameters := s.Kind().Parameters()
	for _, p := range points {
		i := slices.IndexFunc(parameters, func(swept kind.Parameter) bool { return swept.Name == p.Parameter })
		if i < 0 {
			return fmt.Errorf("a sweep has the parameter %q, which the study %s does not tune", p.Parameter, s.Cell)
		}
		_, err := tx.Exec(savePoint, valueValues(s.Tunes, p.Values,
			p.Around, p.Parameter, p.Cap, p.Instances, p.LeftOut, p.Solved, p.Mean,
			p.Ratio.Estimate, p.Ratio.Low, p.Ratio.High, sql.NullFloat64{Float64: p.CostRatio, Valid: p.CostRatio > 0},
			parameters[i].Text(p.Values), s.id)...)
		if err != nil {
			return err
		}
	}
	return nil
}

// sweeps returns all stored points by their study's id, also those around earlier winners.
func (db *DB) sweeps(ctx context.Context) (map[int64][]SweepPoint, error) {
	type row struct {
		SweepPoint
		study Study
	}
	fields := func(r *row) []any {
		return cellFields(&r.study.Cell, valueFields(&r.study.Tunes, func(v kind.Values) { r.Values = v },
			&r.Around, &r.Parameter, &r.Cap, &r.Instances, &r.LeftOut, &r.Solved, (*optional)(&r.Mean),
			(*optional)(&r.Ratio.Estimate), (*optional)(&r.Ratio.Low), (*optional)(&r.Ratio.High),
			(*zeroIfNull)(&r.CostRatio), &r.study.id)...)
	}
	rows, err := read(ctx, db, fields, `SELECT `+qualified("s", cellColumns)+`, `+qualified("p", sweepColumns)+`, s.id
		FROM sweep_points p JOIN studies s ON s.id = p.study_id`)
	points := map[int64][]SweepPoint{}
	for _, r := range rows {
		points[r.study.id] = append(points[r.study.id], r.SweepPoint)
	}
	return points, err
}

// ReadSweeps fills in the Sweep of some studies of db, with the points that were measured around each one's Winner.
func (db *DB) ReadSweeps(ctx context.Context, all []Study) error {
	stored, err := db.sweeps(ctx)
	for i := range all {
		s := &all[i]
		winner, ok := s.Winner()
		around := group.Map(stored[s.id], func(p SweepPoint) int { return p.Around })[winner.Number]
		// With more memory or time the winner may solve more instances. Means over fewer do not compare with those.
		most := 1
		for _, p := range around {
			most = max(most, p.Instances)
		}
		s.Sweep = slices.DeleteFunc(around, func(p SweepPoint) bool { return !ok || p.Instances < most })
	}
	return err
}

// SweepRecords returns a row for each point of the studies' sweeps.
func SweepRecords(all []Study) sheet.Sheet { return layout.SweepRecords(each(all, Study.shownSweep)) }

// SweepTables returns the study's Sweep for a reader: its points, and for a study of several values,
// what is lost when each is put back to its default. A table that has nothing to show has no rows.
func (s *Study) SweepTables() (points, losses sheet.Sheet) {
	shown := s.shownSweep()
	return shown.PointTable(), shown.LossTable()
}

func (s Study) shownSweep() layout.Sweep {
	winner, _ := s.Winner()
	return layout.Sweep{
		Study:  layout.Study{Cell: s.Cell, Kind: s.Kind(), Objective: s.Objective, MaxCostRatio: s.MaxCostRatio},
		Winner: winner.Values(), Points: each(s.Sweep, SweepPoint.shown),
	}
}

func (p SweepPoint) shown() layout.Point {
	return layout.Point{
		Parameter: p.Parameter, Values: p.Values, Instances: p.Instances, LeftOut: p.LeftOut, Solved: p.Solved,
		Mean: p.Mean, Ratio: p.Ratio.Estimate, Low: p.Ratio.Low, High: p.Ratio.High, CostRatio: p.CostRatio,
	}
}
