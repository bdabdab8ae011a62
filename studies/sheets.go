package studies

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// TrialRecords returns a row per trial.
func TrialRecords(all []Study) sheet.Sheet {
	records := sheet.Sheet{Columns: append([]string{
		"domain", "heuristic", "w", "number", "lambda", "state", "value", "instances", "expansions", "lambda_backward", "size", "per_direction",
		"label", "algorithm", "method",
	}, furtherColumns(all, func(s Study) kind.Kind { return s.Kind() })...)}
	for _, s := range all {
		cell := s.Record()
		for _, t := range s.Trials {
			records.AddRecord(cell, s.Kind().Record(t.Values()), sheet.Record{
				"number": sheet.Int(t.Number), "state": sheet.String(t.State), "value": sheet.Number(t.Value),
				"instances": sheet.Int(t.Instances), "expansions": sheet.Number(t.Expansions), "method": sheet.Int(t.Method),
			})
		}
	}
	records.Omit("label", "")
	records.Omit("algorithm", string(solver.WBAE))
	records.Omit("method", "1")
	return records
}

func furtherColumns[T any](items []T, kindOf func(T) kind.Kind) []string {
	kinds := make([]kind.Kind, len(items))
	for i, item := range items {
		kinds[i] = kindOf(item)
	}
	return kind.FurtherColumns(kinds...)
}

// ScoreRecords returns a row per score. Means are empty unless all instances were solved.
func ScoreRecords(scores []Score) sheet.Sheet {
	records := sheet.Sheet{Columns: append([]string{
		"domain", "heuristic", "algorithm", "policy", "w", "lambda", "instances", "solved", "mean_expansions", "mean_cost_ratio", "mean_seconds",
		"lambda_backward", "size", "bound", "mean_expansions_at_least", "ratio", "ratio_low", "ratio_high", "verdict", "per_direction", "test_set",
		"label", "reference",
	}, furtherColumns(scores, func(s Score) kind.Kind { return s.Kind() })...)}
	for _, s := range scores {
		result := sheet.Record{
			"algorithm": sheet.String(s.Algorithm), "policy": sheet.String(s.Policy), "bound": sheet.String(s.Bound), "test_set": sheet.String(s.TestSet),
			"instances": sheet.Int(s.Instances), "solved": sheet.Int(s.Solved),
			"mean_expansions_at_least": sheet.Number(s.MeanExpansions), "mean_cost_ratio": sheet.Number(s.MeanCostRatio),
			"ratio": sheet.Number(s.Ratio.Estimate), "ratio_low": sheet.Number(s.Ratio.Low), "ratio_high": sheet.Number(s.Ratio.High),
			"verdict": sheet.String(s.Verdict()), "reference": sheet.String(s.Kind().Algorithm()),
		}
		if s.SolvedAll() {
			result["mean_expansions"], result["mean_seconds"] = sheet.Number(s.MeanExpansions), sheet.Fixed(s.MeanSeconds, 6)
		}
		records.AddRecord(s.Cell.Record(), s.Contender.ValueRecord(), result)
	}
	records.Omit("reference", string(solver.WBAE))
	records.Omit("label", "")
	return records
}

// ValueRecord returns the contender's values by column; an algorithm that takes none has none.
func (c Contender) ValueRecord() sheet.Record {
	if k, tunable := kind.Of(c.Algorithm, false); tunable {
		return k.Record(c.Values())
	}
	return nil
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
			if slices.ContainsFunc(scores, func(s Score) bool { return s.Row == row && s.Tunes == solver.XBAE }) {
				t.Title = strings.Replace(t.Title, ": λ*'s", ": XBAE*'s", 1)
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
	{"mean expansions", func(s Score) string {
		if s.Runner != "" && s.MeanExpansions < 100 { // it may print seconds
			return s.qualified(threeDigits(s.MeanExpansions))
		}
		return s.qualified(sheet.Fixed(s.MeanExpansions, 0))
	}},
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
	{"mean seconds", func(s Score) string { return s.qualified(threeDigits(s.MeanSeconds)) }},
}

func threeDigits(x float64) sheet.Value {
	decimals := 2 - int(math.Floor(math.Log10(max(x, 1e-6))))
	return sheet.Fixed(x, min(max(decimals, 0), 6))
}

// qualified marks a mean as a lower bound if some searches did not finish.
func (s Score) qualified(mean sheet.Value) string {
	if !s.SolvedAll() {
		return fmt.Sprintf(">%s (%d unsolved)", mean, s.Instances-s.Solved)
	}
	return mean.String()
}
