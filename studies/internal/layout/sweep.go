package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Sweep is what is shown of a study's sweep.
type Sweep struct {
	Study
	Winner kind.Values
	Points []Point
}

// Point is one value of a sweep. Ratio, Low and High are the winner's total over the point's.
type Point struct {
	Parameter                  string
	Values                     kind.Values
	Instances, LeftOut, Solved int
	// Mean is NaN if the values were rejected.
	Mean, Ratio, Low, High float64
	// CostRatio is 0 unless it was measured.
	CostRatio float64
}

func (p Point) isRejected() bool { return math.IsNaN(p.Mean) }

func (p Point) isBound() bool { return p.Solved < p.Instances && !p.isRejected() }

// along returns the points of one parameter, from its lowest value to its highest.
func (s Sweep) along(parameter kind.Parameter) []Point {
	points := slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return p.Parameter != parameter.Name })
	slices.SortFunc(points, func(a, b Point) int {
		return cmp.Compare(parameter.Number(a.Values), parameter.Number(b.Values))
	})
	return points
}

func (s Sweep) isDefault(parameter kind.Parameter, p Point) bool {
	return parameter.Text(p.Values) == parameter.Text(s.Kind.Defaults(s.Cell.W))
}

func (s Sweep) isOverCostLimit(p Point) bool { return p.CostRatio > s.MaxCostRatio }

// remarks say what is special about a point.
func (s Sweep) remarks(parameter kind.Parameter, p Point) (remarks []string) {
	if p.Values == s.Winner {
		remarks = append(remarks, "tuned")
	}
	if s.isDefault(parameter, p) {
		remarks = append(remarks, "default")
	}
	if s.isOverCostLimit(p) {
		remarks = append(remarks, "over the cost limit")
	} else if p.Low > 1 {
		remarks = append(remarks, "better")
	}
	return remarks
}

// moved lists the other values that had to leave the winner's, to be permitted.
func (s Sweep) moved(p Point) string {
	var moved []string
	for _, other := range s.Kind.Parameters() {
		if text := other.Text(p.Values); other.Name != p.Parameter && text != other.Text(s.Winner) {
			moved = append(moved, other.Symbol+" = "+text)
		}
	}
	return strings.Join(moved, ", ")
}

// SweepRecords returns a row per point. Means are empty unless all instances were solved.
func SweepRecords(all []Sweep) sheet.Sheet {
	optional := []string{
		"label", "algorithm", "objective", "mean_objective", "mean_objective_at_least", "left_out", "cost_ratio",
	}
	records := sheet.Sheet{Columns: slices.Concat([]string{
		"domain", "size", "heuristic", "w", "per_direction", "parameter", "value", "status", "instances", "solved",
		"mean_expansions", "mean_expansions_at_least", "ratio", "ratio_low", "ratio_high", "note",
		"lambda", "lambda_backward",
	}, furtherColumns(all, func(s Sweep) kind.Kind { return s.Kind }), optional)}
	for _, s := range all {
		for _, parameter := range s.Kind.Parameters() {
			for _, p := range s.along(parameter) {
				records.AddRecord(s.record(), s.Kind.Record(p.Values), s.pointRecord(parameter, p))
			}
		}
	}
	omitUsual(&records, optional...)
	return records
}

func (s Sweep) pointRecord(parameter kind.Parameter, p Point) sheet.Record {
	mean := byObjective(s.Objective, "mean_expansions", "mean_objective")
	record := sheet.Record{
		"parameter": sheet.String(p.Parameter), "value": s.Kind.Record(p.Values)[p.Parameter],
		"instances": sheet.Int(p.Instances), "solved": sheet.Int(p.Solved),
		"note":             sheet.String(strings.Join(s.remarks(parameter, p), ", ")),
		mean + "_at_least": sheet.Number(p.Mean),
	}
	switch {
	case p.isRejected():
		record["status"] = sheet.String("rejected")
	case p.isBound():
		record["status"] = sheet.String("stopped")
	default:
		record["status"], record[mean] = sheet.String("solved"), sheet.Number(p.Mean)
		record["ratio"] = sheet.Number(p.Ratio)
		record["ratio_low"], record["ratio_high"] = sheet.Number(p.Low), sheet.Number(p.High)
	}
	if p.LeftOut > 0 {
		record["left_out"] = sheet.Int(p.LeftOut)
	}
	if p.CostRatio > 0 {
		record["cost_ratio"] = sheet.Fixed(p.CostRatio, 6)
	}
	return record
}

// PointTable returns a line per point.
func (s Sweep) PointTable() sheet.Sheet {
	t := sheet.Sheet{Columns: []string{
		"parameter", "value", "mean " + s.Objective.Noun(), "against tuned", "note", "needs",
	}}
	for _, parameter := range s.Kind.Parameters() {
		for _, p := range s.along(parameter) {
			t.Title = fmt.Sprintf("Sweep of %s, on %d instances", s.Cell, p.Instances)
			if p.LeftOut > 0 {
				t.Title += fmt.Sprintf("; %d more are too hard for the tuned values", p.LeftOut)
			}
			t.Add(sheet.String(parameter.Name), s.Kind.Record(p.Values)[p.Parameter], sheet.String(p.mean()),
				sheet.String(s.change(p)), sheet.String(strings.Join(s.remarks(parameter, p), ", ")),
				sheet.String(s.moved(p)))
		}
	}
	t.Omit("needs", "")
	return t
}

// LossTable returns a line for each parameter whose default was measured, the greatest loss first.
func (s Sweep) LossTable() sheet.Sheet {
	t := sheet.Sheet{
		Title:   "What matters: the change in " + s.Objective.Noun() + " when one value is put back to its default",
		Columns: []string{"parameter", "tuned", "default", "change", "matters", "needs"},
	}
	type reset struct {
		kind.Parameter
		at Point
	}
	var resets []reset
	for _, parameter := range s.Kind.Parameters() {
		for _, p := range s.along(parameter) {
			if len(s.Kind.Parameters()) > 1 && s.isDefault(parameter, p) {
				resets = append(resets, reset{parameter, p})
			}
		}
	}
	// A rejected default's NaN comes first.
	slices.SortStableFunc(resets, func(a, b reset) int { return cmp.Compare(a.at.Ratio, b.at.Ratio) })
	for _, r := range resets {
		t.Add(sheet.String(r.Name), sheet.String(r.Text(s.Winner)), sheet.String(r.Text(r.at.Values)),
			sheet.String(s.change(r.at)), sheet.String(s.matters(r.at)), sheet.String(s.moved(r.at)))
	}
	t.Omit("needs", "")
	return t
}

// mean keeps four digits or more.
func (p Point) mean() string {
	if p.isRejected() {
		return "rejected"
	}
	decimals := 0
	if p.Mean > 0 {
		decimals = max(3-int(math.Floor(math.Log10(p.Mean))), 0)
	}
	text := sheet.Fixed(p.Mean, decimals).String()
	if p.isBound() {
		return "≥ " + text
	}
	return text
}

// change gives the point's total against the winner's in percent, with its interval.
func (s Sweep) change(p Point) string {
	percent := func(ratio float64) string {
		change := 100/ratio - 100
		if math.Abs(change) < 10 {
			return fmt.Sprintf("%+.1f", change)
		}
		return fmt.Sprintf("%+.0f", change)
	}
	switch {
	case p.isRejected() || p.Values == s.Winner || p.Ratio == 0:
		return ""
	case p.isBound():
		return "≥ " + percent(p.Ratio) + "%"
	case p.Low == 0:
		return percent(p.Ratio) + "%"
	}
	return fmt.Sprintf("%s%% [%s, %s]", percent(p.Ratio), percent(p.High), percent(p.Low))
}

// realLoss is the factor from which a loss matters. A study's span has the same 5%.
const realLoss = 1.05

// matters judges a parameter by the point at its default.
func (s Sweep) matters(p Point) string {
	loss, least, most := 1/p.Ratio, 1/p.High, 1/p.Low
	switch {
	case p.Values == s.Winner:
		return "at its default"
	case s.isOverCostLimit(p):
		return "yes, for the cost limit"
	case p.isRejected():
		return "yes, the default is rejected"
	case loss >= realLoss && (p.isBound() || least > 1):
		return "yes"
	case most < 1:
		return "the default is better"
	case most < realLoss:
		return "no"
	case least > 1:
		return "a little"
	}
	return "unclear"
}
