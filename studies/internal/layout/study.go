// Package layout sets studies and test scores out as rows and columns, and as Optuna's journal.
package layout

import (
	"maps"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Study is what is shown of a study.
type Study struct {
	Cell      table.Cell
	Kind      kind.Kind
	Region    kind.Region
	Objective kind.Measure
	Sampler   string
	Trials    []Trial
	// MaxCostRatio is 0 if there is no limit.
	MaxCostRatio float64
	// Start lists the borrowed values that it opened with.
	Start string
	// Result is nil until it has an answer.
	Result *table.Entry
}

// Trial is what is shown of a trial. Value and Spent are in the unit of its study's objective.
type Trial struct {
	Number, Instances, Method int
	Values                    kind.Values
	State                     string
	Value, Spent              float64
	// Value compares within a Stage alone, and Estimate across them.
	Stage         int
	Cap, Estimate float64
	Partial       table.Partial
	Source, Cause string
	Allowed       float64
	// CostRatio is 0 unless it was measured.
	CostRatio float64
}

// particularColumns are those that only some trials have.
var particularColumns = []string{
	"stage", "cap", "solved", "left_out", "partial_mean", "source", "cause", "allowed", "cost_ratio",
}

// particulars returns those of them that are numbers, without the ones that do not apply.
func (t Trial) particulars() map[string]float64 {
	numbers := map[string]float64{"stage": float64(t.Stage), "cap": t.Cap, "allowed": t.Allowed}
	maps.DeleteFunc(numbers, func(_ string, x float64) bool { return x == 0 || math.IsInf(x, 0) })
	if p := t.Partial; p.Instances > 0 {
		numbers["solved"], numbers["left_out"] = float64(p.Instances), float64(p.LeftOut)
		numbers["partial_mean"] = p.Mean
	}
	return numbers
}

// Status is a study with how far it has come.
type Status struct {
	Study
	State, Method, Note string
	Wanted              int
}

// Finalist is a trial's result in a confirmation.
type Finalist struct {
	Number, Instances int
	Values            kind.Values
	Ratio, High       float64
}

func (s Study) record() sheet.Record {
	record := s.Cell.Record()
	record["objective"], record["sampler"] = sheet.String(s.Objective.String()), sheet.String(s.Sampler)
	if s.MaxCostRatio > 0 {
		record["max_cost_ratio"] = sheet.Fixed(s.MaxCostRatio, -1)
	}
	return record
}

// byObjective returns the column for a figure, so that one named for expansions never holds another measure.
func byObjective(objective kind.Measure, ofExpansions, ofOthers string) string {
	if objective.IsExpansions() {
		return ofExpansions
	}
	return ofOthers
}

// usual is what a column may hold throughout and still say nothing, if that is not the empty text.
var usual = map[string]string{
	"algorithm": string(solver.WBAE), "reference": string(solver.WBAE),
	"method": "1", "objective": string(kind.Expansions),
}

func omitUsual(records *sheet.Sheet, columns ...string) {
	for _, column := range columns {
		records.Omit(column, usual[column])
	}
}

func furtherColumns[T any](items []T, kindOf func(T) kind.Kind) []string {
	kinds := make([]kind.Kind, len(items))
	for i, item := range items {
		kinds[i] = kindOf(item)
	}
	return kind.FurtherColumns(kinds...)
}

// Trials returns a row per trial.
func Trials(all []Study) sheet.Sheet {
	optional := append([]string{"label", "algorithm", "method", "objective", "spent", "sampler"}, particularColumns...)
	optional = append(optional, "max_cost_ratio")
	records := sheet.Sheet{Columns: slices.Concat([]string{
		"domain", "heuristic", "w", "number", "lambda", "state", "value", "instances", "expansions",
		"lambda_backward", "size", "per_direction",
	}, optional, furtherColumns(all, func(s Study) kind.Kind { return s.Kind }))}
	for _, s := range all {
		study, spent := s.record(), byObjective(s.Objective, "expansions", "spent")
		for _, t := range s.Trials {
			particulars := sheet.Record{"source": sheet.String(t.Source), "cause": sheet.String(t.Cause)}
			for column, x := range t.particulars() {
				particulars[column] = sheet.Number(x)
			}
			if t.CostRatio > 0 {
				particulars["cost_ratio"] = sheet.Fixed(t.CostRatio, 6)
			}
			records.AddRecord(study, s.Kind.Record(t.Values), particulars, sheet.Record{
				"number": sheet.Int(t.Number), "state": sheet.String(t.State), "method": sheet.Int(t.Method),
				"value": sheet.Number(t.Value), "instances": sheet.Int(t.Instances), spent: sheet.Number(t.Spent),
			})
		}
	}
	omitUsual(&records, optional...)
	return records
}

// Statuses returns a row per study.
func Statuses(all []Status) sheet.Sheet {
	optional := []string{
		"objective", "mean_objective", "solved", "left_out", "partial_mean", "sampler", "start", "max_cost_ratio",
	}
	further := furtherColumns(all, func(s Status) kind.Kind { return s.Kind })
	records := sheet.Sheet{Columns: slices.Concat([]string{
		"label", "algorithm", "domain", "size", "heuristic", "w", "per_direction",
		"state", "trials", "trials_wanted", "method", "lambda", "lambda_backward",
	}, further, []string{"mean_expansions"}, optional, []string{"note"})}
	for _, s := range all {
		var result sheet.Record
		if e := s.Result; e != nil {
			result = s.Kind.Record(e.Values())
			result[byObjective(s.Objective, "mean_expansions", "mean_objective")] = sheet.Number(e.Origin.Mean())
			maps.Copy(result, e.Origin.Partial.Record())
		}
		records.AddRecord(s.record(), result, sheet.Record{
			"state": sheet.String(s.State), "trials": sheet.Int(len(s.Trials)), "trials_wanted": sheet.Int(s.Wanted),
			"method": sheet.String(s.Method), "note": sheet.String(s.Note), "start": sheet.String(s.Start),
		})
	}
	omitUsual(&records, optional...)
	return records
}

// Finalists returns a row per finalist of a study of kind k.
func Finalists(k kind.Kind, all []Finalist) sheet.Sheet {
	finalists := sheet.Sheet{
		Title: "Finalists", Columns: []string{"trial", "values", "fresh instances", "winner over it", "at most"},
	}
	for _, f := range all {
		finalists.Add(sheet.Int(f.Number), sheet.String(k.Describe(f.Values)), sheet.Int(f.Instances),
			sheet.Fixed(f.Ratio, 3), sheet.Fixed(f.High, 3))
	}
	return finalists
}
