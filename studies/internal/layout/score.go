package layout

import (
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Score is what is shown of one contender in a test.
type Score struct {
	Cell table.Cell
	// Contender is the name that Algorithm and Policy make.
	Contender, Algorithm, Policy string
	// Values are the contender's by column, and Own those of them that a user has declared.
	Values            sheet.Record
	Own               kind.Own
	TestSet, Bound    string
	ByRunner          bool
	Instances, Solved int
	// Mean is that of Objective. All means are lower bounds unless every instance was solved.
	Objective                            kind.Measure
	Mean, Expansions, Seconds, CostRatio float64
	// Median and P95 are those of Objective, or NaN.
	Median, P95 float64
	// Label is that of the study whose values ran.
	Label string
	// Ratio is the reference's Mean over this one, from Low to High. Tie says that these hold 1.
	Ratio, Low, High float64
	Tie              bool
	Verdict          string
}

// ScoreRecords returns a row per score. Means are empty unless all instances were solved.
func ScoreRecords(scores []Score) sheet.Sheet {
	optional := []string{"label", "reference", "objective", "mean_objective", "mean_objective_at_least"}
	records := sheet.Sheet{Columns: slices.Concat([]string{
		"domain", "heuristic", "algorithm", "policy", "w", "lambda", "instances", "solved",
		"mean_expansions", "mean_cost_ratio", "mean_seconds", "lambda_backward", "size", "bound",
		"mean_expansions_at_least", "ratio", "ratio_low", "ratio_high", "verdict", "per_direction", "test_set",
	}, optional, valueColumns(scores))}
	for _, s := range scores {
		if median, p95 := s.quantileColumns(); !math.IsNaN(s.Median) && !slices.Contains(records.Columns, median) {
			records.Columns = append(records.Columns, median, p95)
		}
	}
	for _, s := range scores {
		records.AddRecord(s.Cell.Record(), s.Values, s.contenderRecord(), s.record())
	}
	omitUsual(&records, optional...)
	return records
}

// valueColumns returns the columns of the scores' values beside λ.
func valueColumns(scores []Score) []string {
	columns := furtherColumns(scores, func(s Score) kind.Kind { return s.Cell.Kind() })
	for _, s := range scores {
		for name := range s.Own.All() {
			if !slices.Contains(columns, name) {
				columns = append(columns, name)
			}
		}
	}
	return columns
}

func (s Score) quantileColumns() (median, p95 string) {
	if s.Objective.IsExpansions() {
		return "median_expansions", "p95_expansions"
	}
	return "median_objective", "p95_objective"
}

// contenderRecord says what ran, and on which set.
func (s Score) contenderRecord() sheet.Record {
	return sheet.Record{
		"label": sheet.String(s.Label), "algorithm": sheet.String(s.Algorithm), "policy": sheet.String(s.Policy),
		"bound": sheet.String(s.Bound), "test_set": sheet.String(s.TestSet),
	}
}

func (s Score) record() sheet.Record {
	record := sheet.Record{
		"instances": sheet.Int(s.Instances), "solved": sheet.Int(s.Solved),
		"mean_expansions_at_least": sheet.Number(s.Expansions), "mean_cost_ratio": sheet.Number(s.CostRatio),
		"ratio": sheet.Number(s.Ratio), "ratio_low": sheet.Number(s.Low), "ratio_high": sheet.Number(s.High),
		"verdict": sheet.String(s.Verdict), "reference": sheet.String(s.Cell.Kind().Algorithm()),
		"objective": sheet.String(s.Objective.String()),
	}
	median, p95 := s.quantileColumns()
	record[median], record[p95] = sheet.Number(s.Median), sheet.Number(s.P95)
	if !s.Objective.IsExpansions() {
		record["mean_objective_at_least"] = sheet.Number(s.Mean)
	}
	if s.Solved == s.Instances {
		record["mean_expansions"] = record["mean_expansions_at_least"]
		record["mean_objective"] = record["mean_objective_at_least"]
		record["mean_seconds"] = sheet.Fixed(s.Seconds, 6)
	}
	return record
}

// ScoreTables returns tables in the shape of the paper's: for each row of Appendix F, objective
// and bound, one per figure, with a line per contender and a column per W.
func ScoreTables(scores []Score) []sheet.Sheet {
	var tables []sheet.Sheet
	type key struct {
		row              table.Row
		objective, bound string
	}
	severalBounds := slices.ContainsFunc(scores, func(s Score) bool { return s.Bound != scores[0].Bound })
	for _, row := range group.By(scores, func(s Score) key { return key{s.Cell.Row, s.Objective.String(), s.Bound} }) {
		for _, f := range figuresOf(row) {
			if severalBounds {
				f.title += ", under the bound " + row[0].Bound
			}
			if t := f.table(row); len(t.Rows) > 0 {
				tables = append(tables, t)
			}
		}
	}
	return tables
}

// figure is what one table shows of each score. An empty text leaves the score out.
type figure struct {
	subject sheet.Subject
	title   string
	text    func(Score) string
}

const tieMark = "~ "

// figuresOf takes scores with one objective, which comes first.
func figuresOf(row []Score) []figure {
	objective, reference, legend := row[0].Objective, "λ*", ""
	for _, s := range row {
		if s.Cell.Tunes == solver.XBAE {
			reference = "XBAE*"
		}
		if s.Tie {
			legend = " (" + tieMark + "means no real difference)"
		}
	}
	ratios := fmt.Sprintf("%s's %s over each rival's, with a 95%% interval%s", reference, objective.Noun(), legend)
	figures := []figure{
		{sheet.Means, "mean " + objective.Noun(), Score.meanText}, {sheet.Ratios, ratios, Score.ratioText},
	}
	add := func(title string, text func(Score) string) {
		figures = append(figures, figure{sheet.Details, title, text})
	}
	if !objective.IsExpansions() {
		add("mean expansions", func(s Score) string { return s.qualified(sheet.Fixed(s.Expansions, 0)) })
	}
	add("median "+objective.Noun()+" (95th percentile)", Score.quantileText)
	add("mean cost over optimum", func(s Score) string { return sheet.Fixed(s.CostRatio, 3).String() })
	if objective != kind.Seconds {
		add("mean seconds", func(s Score) string { return s.qualified(threeDigits(s.Seconds, 6)) })
	}
	add("the solver's own parameters", func(s Score) string { return s.Own.String() })
	return figures
}

func (f figure) table(row []Score) sheet.Sheet {
	t := sheet.Sheet{
		Title: row[0].Cell.Row.String() + ": " + f.title, Subject: f.subject, Columns: []string{"algorithm"},
	}
	var cells table.Table
	for _, s := range row {
		cells = append(cells, table.Entry{Cell: s.Cell})
	}
	for _, w := range cells.Weights() {
		t.Columns = append(t.Columns, "W="+w.String())
	}
	cross := group.NewCross(&t)
	for _, s := range row {
		if text := f.text(s); text != "" {
			cross.Put([]sheet.Value{sheet.String(s.Contender)}, "W="+s.Cell.W.String(), sheet.String(text))
		}
	}
	return t
}

func (s Score) meanText() string { return s.qualified(s.rounded(s.Mean)) }

func (s Score) quantileText() string {
	switch {
	case math.IsNaN(s.Median):
		return ""
	case math.IsNaN(s.P95):
		return s.rounded(s.Median).String() + " (unsolved)"
	}
	return fmt.Sprintf("%s (%s)", s.rounded(s.Median), s.rounded(s.P95))
}

// rounded takes an amount of the objective.
func (s Score) rounded(amount float64) sheet.Value {
	switch {
	case s.Objective == kind.Seconds:
		return threeDigits(amount, 12)
	case s.ByRunner && amount < 100: // its bare number may be of any size
		return threeDigits(amount, 6)
	}
	return sheet.Fixed(amount, 0)
}

func (s Score) ratioText() string {
	if math.IsNaN(s.Ratio) {
		return ""
	}
	ratio, low, high := sheet.FormatInterval(s.Ratio, s.Low, s.High)
	text := fmt.Sprintf("%s [%s, %s]", ratio, low, high)
	if s.Tie {
		return tieMark + text
	}
	return text
}

func threeDigits(x float64, mostDecimals int) sheet.Value {
	decimals := 2 - int(math.Floor(math.Log10(max(x, math.Pow10(-mostDecimals)))))
	return sheet.Fixed(x, min(max(decimals, 0), mostDecimals))
}

// qualified marks a mean as a lower bound if some searches did not finish. An unknown one stays empty.
func (s Score) qualified(mean sheet.Value) string {
	if s.Solved < s.Instances && mean.String() != "" {
		return fmt.Sprintf(">%s (%d unsolved)", mean, s.Instances-s.Solved)
	}
	return mean.String()
}
