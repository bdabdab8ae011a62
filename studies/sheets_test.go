package studies_test

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// outsideStudy returns an outside solver's confirmed study, with one complete trial of the given value.
func outsideStudy(t *testing.T, k kind.Kind, objective kind.Measure, value float64, own ...string) studies.Study {
	declared, err := kind.Declare(own...)
	check(t, err)
	const w = 2 * solver.One
	s := studies.Study{
		Cell: table.Cell{Row: table.Row{Domain: "mine", Heuristic: "h"}, W: w, Label: "l"}.As(k),
		Setup: studies.Setup{
			Max: w, Runner: "./solve", RunnerCap: 9, Parameters: declared, Objective: objective, Sampler: "*my.Sampler",
		},
		TestFingerprint: "f",
		Confirmation: &studies.Confirmation{
			Trials: 1, FreshSet: "fresh", Outcome: studies.Settled, Mean: value, Finalists: []studies.Finalist{{}},
		},
	}
	trial := studies.Trial{State: studies.Complete, Value: value, Instances: 10, Expansions: 10 * value, Method: 2}
	s.Trials = []studies.Trial{trial.With(s.Kind().Defaults(w))}
	return s
}

// recordsOf returns all that has a row for s, by the command that prints it.
func recordsOf(t *testing.T, s studies.Study) map[string]sheet.Sheet {
	all, value := []studies.Study{s}, s.Trials[0].Value
	score := studies.Score{
		Cell: s.Cell, Contender: studies.Contender{Algorithm: s.Kind().Algorithm()}.With(s.Trials[0].Values()),
		Objective: s.Objective, MeanExpansions: 77, MeanSeconds: value, MeanGenerated: value,
	}
	var file bytes.Buffer
	check(t, studies.Table(all).Write(&file, sheet.CSV))
	lines, err := csv.NewReader(&file).ReadAll()
	check(t, err)
	exported := sheet.Sheet{Columns: lines[0], Rows: make([][]sheet.Value, 1)}
	for _, field := range lines[1] {
		exported.Rows[0] = append(exported.Rows[0], sheet.String(field))
	}
	return map[string]sheet.Sheet{
		"trials": studies.TrialRecords(all), "status": open(t, fixture(t), studies.ReadOnly).StatusRecords(all),
		"test": studies.ScoreRecords([]studies.Score{score}), "export": exported,
	}
}

func TestEveryColumnIsAReservedName(t *testing.T) {
	for command, records := range recordsOf(t, outsideStudy(t, kind.XBAE, kind.Seconds, 1, "mine=1..9")) {
		for _, column := range records.Columns {
			if _, err := kind.Declare(column + "=1..9"); (err == nil) != (column == "mine") {
				t.Errorf("%s writes the column %s, and declaring it gives %v", command, column, err)
			}
		}
	}
}

func TestRecordsHaveOwnParametersAndNameTheObjective(t *testing.T) {
	const mean = "0.000000412"
	for _, k := range kind.All() {
		s := outsideStudy(t, k, kind.Seconds, 4.12e-7, "tie=low,high", "width=1..1000:log")
		for command, records := range recordsOf(t, s) {
			want := map[string]map[string]string{
				"trials": {"value": mean, "expansions": "", "spent": "0.00000412", "sampler": s.Sampler},
				"status": {"mean_objective": mean, "mean_expansions": "", "sampler": s.Sampler},
				"export": {"mean_objective": mean, "mean_expansions": "", "sampler": s.Sampler},
				"test":   {"mean_objective": mean, "mean_expansions": "77"},
			}[command]
			want["objective"], want["tie"], want["width"] = "seconds", "low", "32"
			for column, text := range want {
				if at := slices.Index(records.Columns, column); at < 0 || records.Rows[0][at].String() != text {
					t.Errorf("%s of %s lacks %s = %q: %v", command, k, column, text, records)
				}
			}
		}
	}
}

func TestScoreTablesLeadWithTheObjective(t *testing.T) {
	score := studies.Score{MeanExpansions: 77, MeanGenerated: 300, MeanSeconds: 4.12e-7, MeanCostRatio: 1}
	for objective, want := range map[kind.Measure]string{
		"": "mean expansions 77", kind.Generated: "mean generated nodes 300", kind.Seconds: "mean seconds 0.000000412",
	} {
		score.Objective = objective
		tables := studies.ScoreTables([]studies.Score{score})
		got := tables[0].Title + " " + tables[0].Rows[0][1].String()
		if !strings.HasSuffix(got, want) || tables[0].Subject != sheet.Means ||
			!strings.Contains(tables[1].Title, objective.Noun()) || tables[1].Subject != sheet.Ratios {
			t.Errorf("the tables of %s are %v", objective, tables)
		}
	}
}

func TestAConflictNamesTheField(t *testing.T) {
	stored := outsideStudy(t, kind.Single, kind.Seconds, 1, "tie=a,b")
	for want, change := range map[string]func(*studies.Study){
		"parameters is stored as tie=a,b, not none":        func(s *studies.Study) { s.Parameters = kind.Declared{} },
		"objective is stored as seconds, not expansions":   func(s *studies.Study) { s.Objective = "" },
		"sampler is stored as *my.Sampler, not lambdatune": func(s *studies.Study) { s.Sampler = "" },
	} {
		wanted := stored
		change(&wanted)
		if err := stored.Conflict(&wanted); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, not %q", err, want)
		}
	}
}
