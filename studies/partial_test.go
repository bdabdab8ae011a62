package studies_test

import (
	"math"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/report"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

const stagedBasis = "24 instances, with 8 more left out as too hard"

// staged returns a study whose second stage is ten times as dear as its first, and is won by λ = 0.4.
func staged() studies.Study {
	s := studies.Study{
		Cell:   table.Cell{Row: table.Row{Domain: "pancake", Size: "40", Heuristic: "gap"}, W: solver.Round(2)},
		Setup:  studies.Setup{Protocol: "quick", Max: solver.Round(2)},
		Wanted: 50, Budget: 2e8, BudgetSpent: true, TuningSet: "tuning",
	}
	add := func(stage int, lambda, value float64, partial table.Partial) {
		s.Trials = append(s.Trials, studies.Trial{
			Number: len(s.Trials), Lambda: solver.Both(solver.Round(lambda)), State: studies.Pruned,
			Stage: stage, Cap: 5000, Value: value, Partial: partial,
		})
	}
	add(1, 0.25, 200, table.Partial{Instances: 4, Mean: 200})
	add(1, 0.3, 100, table.Partial{Instances: 4, Mean: 100})
	add(1, 0.9, 101, table.Partial{})
	add(2, 0.3, 1000, table.Partial{Instances: 23, LeftOut: 9, Mean: 700})
	add(2, 0.9, 2000, table.Partial{})
	add(2, 0.4, 980, table.Partial{Instances: 24, LeftOut: 8, Mean: 650})
	return s
}

func TestAPartialMeanIsNeverTheMeanOfTheSet(t *testing.T) {
	confirmed, whole, timed := staged(), staged(), staged()
	confirmed.Confirmation = &studies.Confirmation{
		Trials: 6, Outcome: studies.Settled, Winner: 3, Mean: 640, Finalists: []studies.Finalist{{Instances: 9}, {}},
	}
	whole.Trials[5].State, whole.Trials[5].Partial = studies.Complete, table.Partial{Instances: 32, Mean: 980}
	timed.Objective = kind.Seconds
	for _, c := range []struct {
		study         studies.Study
		mean, partial float64
		basis         string
	}{
		{staged(), math.NaN(), 650, stagedBasis},
		{timed, math.NaN(), 650, stagedBasis},
		{confirmed, math.NaN(), 640, stagedBasis},
		{whole, 980, 980, "the whole tuning set of 32 instances"},
	} {
		for _, format := range []sheet.Format{sheet.CSV, sheet.JSON} {
			var file strings.Builder
			if err := studies.Table([]studies.Study{c.study}).Write(&file, format); err != nil {
				t.Fatal(err)
			}
			read, err := table.Parse("table", []byte(file.String()))
			if err != nil {
				t.Fatal(err)
			}
			o := read[0].Origin
			if sheet.Number(o.Mean()) != sheet.Number(c.mean) || o.Partial.Mean != c.partial || o.Basis() != c.basis ||
				o.Budget != 2e8 || o.Incomplete != "" || o.Objective != c.study.Objective {
				t.Errorf("%s reads back as %+v", &file, o)
			}
			if o.Low.Forward != solver.Round(0.3) || o.High.Forward != solver.Round(0.4) {
				t.Errorf("the span is %s to %s, want 0.3 to 0.4", o.Low, o.High)
			}
		}
	}
	if known := confirmed.Known(); !strings.Contains(known, "capped") {
		t.Errorf("the confirmation does not name its cap: %s", known)
	}
}

func TestEveryOutputSaysWhatAnAnswerRestsOn(t *testing.T) {
	s := staged()
	s.Trials[2].Source, s.Start = studies.FromUser, []kind.Values{s.Trials[1].Values()}
	all := []studies.Study{s}
	var text, cpp, journal, trials, page strings.Builder
	for _, err := range []error{
		studies.Table(all).Write(&text, sheet.Text), studies.Table(all).WriteCPP(&cpp), report.Write(&page, all, nil),
		studies.WriteOptunaJournal(&journal, all), sheet.Write(&trials, sheet.JSON, studies.TrialRecords(all)),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	for output, wanted := range map[*strings.Builder][]string{
		&text:    {stagedBasis},
		&cpp:     {stagedBasis},
		&journal: {stagedBasis, `"value":2000,"params":{"lambda":0.25}`, `"source":"try"`, `"start":`},
		&trials:  {`"stage": 2, "cap": 5000, "solved": 24, "left_out": 8, "partial_mean": 650`, `"source": "try"`},
		// λ = 1/W² ran in the first stage alone, where it took twice the leader's work.
		&page: {stagedBasis, "about 0.49 of WBAE*", "--budget 200000000", "given with --try", "Opened with",
			"lambda=0.9000"},
	} {
		for _, want := range wanted {
			if !strings.Contains(output.String(), want) {
				t.Errorf("%q is missing from\n%.2000s", want, output)
			}
		}
	}
}

func TestABudgetEndsAStudy(t *testing.T) {
	s := staged()
	s.Trials = []studies.Trial{{State: studies.Pruned, Stage: 1, Value: 5000}}
	if s.Incomplete() != "" || !strings.Contains(s.NoResult(), "raise --budget") {
		t.Errorf("with its budget spent: incomplete %q, no result %q", s.Incomplete(), s.NoResult())
	}
	s.BudgetSpent = false
	if !strings.Contains(s.Incomplete(), "budget left") {
		t.Errorf("with budget left: incomplete %q", s.Incomplete())
	}
}
