package studies

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// TrialRecords returns a row per trial.
func TrialRecords(all []Study) sheet.Sheet {
	records := sheet.Sheet{Columns: []string{
		"domain", "heuristic", "w", "number", "lambda", "state", "value", "instances", "expansions", "lambda_backward", "size", "per_direction",
	}}
	for _, s := range all {
		for _, t := range s.Trials {
			records.Add(sheet.String(s.Domain), sheet.String(s.Heuristic), sheet.Number(s.W.Float()), sheet.Int(t.Number),
				sheet.Decimal(t.Lambda.Forward), sheet.String(t.State), sheet.Number(t.Value), sheet.Int(t.Instances), sheet.Number(t.Expansions),
				sheet.Decimal(t.Lambda.Backward), sheet.String(s.Size), sheet.Bool(s.PerDirection))
		}
	}
	return records
}

// ScoreRecords returns a row per score. Means are empty unless all instances were solved.
func ScoreRecords(scores []Score) sheet.Sheet {
	records := sheet.Sheet{Columns: []string{
		"domain", "heuristic", "algorithm", "policy", "w", "lambda", "instances", "solved", "mean_expansions", "mean_cost_ratio", "mean_seconds",
		"lambda_backward", "size", "bound", "mean_expansions_at_least", "ratio", "ratio_low", "ratio_high", "verdict", "per_direction", "test_set",
	}}
	for _, s := range scores {
		var forward, backward, expansions, seconds sheet.Value
		if s.Algorithm == solver.WBAE {
			forward, backward = sheet.Decimal(s.Lambda.Forward), sheet.Decimal(s.Lambda.Backward)
		}
		if s.Solved == s.Instances {
			expansions, seconds = sheet.Number(s.MeanExpansions), sheet.Fixed(s.MeanSeconds, 6)
		}
		records.Add(sheet.String(s.Domain), sheet.String(s.Heuristic), sheet.String(s.Algorithm), sheet.String(s.Policy), sheet.Number(s.W.Float()),
			forward, sheet.Int(s.Instances), sheet.Int(s.Solved), expansions, sheet.Number(s.MeanCostRatio), seconds,
			backward, sheet.String(s.Size), sheet.String(s.Bound), sheet.Number(s.MeanExpansions),
			sheet.Number(s.Ratio.Estimate), sheet.Number(s.Ratio.Low), sheet.Number(s.Ratio.High), sheet.String(s.Verdict()),
			sheet.Bool(s.PerDirection), sheet.String(s.TestSet))
	}
	return records
}

// ScoreTables returns tables in the shape of the paper's: one per row of Appendix F
// and measure, with a line per contender and a column per W.
func ScoreTables(scores []Score) []sheet.Sheet {
	var cells table.Table
	for _, s := range scores {
		cells = append(cells, table.Entry{Cell: s.Cell})
	}
	var tables []sheet.Sheet
	for _, row := range cells.Rows() {
		columns := []string{"algorithm"}
		for _, w := range slices.DeleteFunc(slices.Clone(cells), func(e table.Entry) bool { return e.Row != row }).Weights() {
			columns = append(columns, "W="+w.String())
		}
		for _, measure := range measures {
			t := sheet.Sheet{Title: fmt.Sprintf("%s: %s", row, measure.title), Columns: columns}
			for _, s := range scores {
				if text := measure.text(s); s.Row == row && text != "" {
					t.Put([]sheet.Value{sheet.String(s.Contender.String())}, "W="+s.W.String(), sheet.String(text))
				}
			}
			if slices.ContainsFunc(slices.Concat(t.Rows...), func(v sheet.Value) bool { return strings.HasPrefix(v.String(), sameMark) }) {
				t.Title += " (" + sameMark + "means " + string(NoDifference) + ")"
			}
			if len(t.Rows) > 0 {
				tables = append(tables, t)
			}
		}
	}
	return tables
}

const sameMark = "~ "

var measures = []struct {
	title string
	text  func(Score) string
}{
	{"mean expansions", func(s Score) string { return s.qualified(sheet.Fixed(s.MeanExpansions, 0)) }},
	{"λ*'s expansions over each rival's, with a 95% interval", func(s Score) string {
		if math.IsNaN(s.Ratio.Estimate) {
			return ""
		}
		text := fmt.Sprintf("%.2f [%.2f, %.2f]", s.Ratio.Estimate, s.Ratio.Low, s.Ratio.High)
		if s.Verdict() == NoDifference {
			return sameMark + text
		}
		return text
	}},
	{"mean cost over optimum", func(s Score) string { return sheet.Fixed(s.MeanCostRatio, 3).String() }},
	{"mean seconds", func(s Score) string {
		decimals := 2 - int(math.Floor(math.Log10(max(s.MeanSeconds, 1e-6))))
		return s.qualified(sheet.Fixed(s.MeanSeconds, min(max(decimals, 0), 6)))
	}},
}

// qualified marks a mean as a lower bound if some searches did not finish.
func (s Score) qualified(mean sheet.Value) string {
	if s.Solved < s.Instances {
		return fmt.Sprintf(">%s (%d unsolved)", mean, s.Instances-s.Solved)
	}
	return mean.String()
}
