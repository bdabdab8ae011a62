package tuner_test

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
)

// needle is best at λ = 0.1234 alone, and otherwise the better the lower λ is.
func needle() tuner.Study {
	study := scriptedStudy(8, func(_ int, _ *solver.Workspace, params solver.Params) solver.Result {
		if params.Lambda.Forward == 1234 {
			return solver.Result{Status: solver.Solved, Expansions: 10}
		}
		return solver.Result{Status: solver.Solved, Expansions: 1000 + int64(params.Lambda.Forward)}
	})
	study.Trials = 5
	return study
}

// tuneAndHear returns a study as a run leaves it, with the run's notes.
func tuneAndHear(t *testing.T, db *studies.DB, study tuner.Study, options tuner.Options) (studies.Study, string) {
	t.Helper()
	var notes strings.Builder
	options.Progress = func(p tuner.Progress) { notes.WriteString(p.Note + "\n") }
	summary, err := tuner.Tune(t.Context(), db, []tuner.Study{study}, options)
	if err != nil {
		t.Fatal(err)
	}
	return summary.Studies[0], notes.String()
}

func lambdas(study studies.Study) (all []solver.Decimal) {
	for _, trial := range study.Trials {
		all = append(all, trial.Lambda.Forward)
	}
	return all
}

func TestTriedValuesDisplaceNoOpener(t *testing.T) {
	study := needle()
	study.Try = []string{"lambda=0.1234", "lambda=0.12340", "lambda=1.5"}
	got := tune(t, openDB(t), 1, study).Studies[0]
	want := []solver.Decimal{1234, 15_000, 2500, 0, 5000, 10_000, 20_000}
	if sources(got) != "tt-----" || !slices.Equal(lambdas(got), want) || bestOf(t, got).Number != 0 {
		t.Errorf("trials %s at %v", sources(got), lambdas(got))
	}
}

func TestAFinishedStudyTriesValuesOnce(t *testing.T) {
	for _, perDirection := range []bool{false, true} {
		db, study := openDB(t), needle()
		study.PerDirection = perDirection
		before := tune(t, db, 1, study).Studies
		study.Try = []string{"lambda=0.1234"}
		stored, _ := db.Studies(t.Context())
		if finished, err := study.FinishedIn(stored); finished || err != nil {
			t.Errorf("with values still to try: finished %t, error %v", finished, err)
		}
		want := solver.Both(1234)
		if perDirection {
			want.Backward = bestOf(t, before[0]).Lambda.Backward
		}
		for range 2 {
			got := tune(t, db, 1, study).Studies[0]
			if sources(got) != "-----t" || bestOf(t, got).Lambda != want || got.Incomplete() != "" {
				t.Errorf("trials %s, best %v, %s", sources(got), bestOf(t, got).Lambda, got.Incomplete())
			}
		}
	}
}

func TestAConfirmedResultStandsUntilConfirmedAgain(t *testing.T) {
	db, study, fresh := openDB(t), needle(), needle().Set
	fresh.Instances, study.Set.Instances = fresh.Instances[4:], study.Set.Instances[:4]
	confirm := &tuner.Confirm{Set: fresh}
	study.Confirm = confirm
	tune(t, db, 1, study)
	study.Confirm, study.Try = nil, []string{"lambda=0.1234"}
	got, notes := tuneAndHear(t, db, study, tuner.Options{})
	if bestOf(t, got).Lambda.Forward != 0 || !strings.Contains(notes, "--confirm") {
		t.Errorf("λ* %v, notes %q", bestOf(t, got).Lambda, notes)
	}
	study.Confirm = confirm
	if got := bestOf(t, tune(t, db, 1, study).Studies[0]); got.Source != studies.FromUser {
		t.Errorf("confirmed again, the winner is %+v", got)
	}
}

func TestValuesThatCannotBeTriedStoreNothing(t *testing.T) {
	for try, want := range map[string]string{
		"lambda=1.5":            "from 0 to 1,",
		"gamma=9":               "that range holds with lambda=0.2500",
		"lambda=0,gamma=9":      "gamma must lie from",
		"turn=left":             "choose one of",
		"width=3":               "only lambda, gamma, omega, share, turn",
		"lambda=0.1,lambda=0.2": "given twice",
		"0.05":                  "NAME=VALUE",
	} {
		db, study := openDB(t), needle()
		study.Tunes, study.Try, study.Range = solver.XBAE, []string{try}, &tuner.Range{Max: solver.One}
		_, err := tuner.Tune(t.Context(), db, []tuner.Study{study}, tuner.Options{})
		if stored, _ := db.Studies(t.Context()); err == nil || !strings.Contains(err.Error(), want) || len(stored) > 0 {
			t.Errorf("%s: error %v, %d studies stored", try, err, len(stored))
		}
	}
}

// neighbours is a table with the study's row at W = 1.5 and 3.
func neighbours(study tuner.Study, below, above solver.Decimal) table.Table {
	row := study.Cell().Row
	return table.Table{
		{Cell: table.Cell{Row: row, W: 15_000}, Lambda: solver.Both(below)},
		{Cell: table.Cell{Row: row, W: 30_000}, Lambda: solver.Both(above)},
	}
}

func TestAStudyKeepsTheValuesThatItStartsFrom(t *testing.T) {
	for _, protocol := range []tuner.Protocol{tuner.Fast, tuner.Paper} {
		study := needle()
		study.Protocol, study.Trials, study.Start = protocol, 9, neighbours(study, 700, 1234)
		want := tune(t, openDB(t), 1, study)
		if got := lambdas(want.Studies[0]); !slices.Equal(got[:2], []solver.Decimal{700, 1234}) {
			t.Errorf("%s opens with %v", protocol, got)
		}

		first, merged := filepath.Join(t.TempDir(), "first.db"), filepath.Join(t.TempDir(), "merged.db")
		db, err := studies.Open(t.Context(), first, studies.ReadWrite)
		if err != nil {
			t.Fatal(err)
		}
		study.Trials = 1
		tune(t, db, 1, study)
		if err := errors.Join(db.Close(), studies.Merge(t.Context(), merged, studies.ReadWrite, first)); err != nil {
			t.Fatal(err)
		}
		if db, err = studies.Open(t.Context(), merged, studies.ReadWrite); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = db.Close() })
		for _, run := range []struct {
			start table.Table
			warns bool
		}{{neighbours(study, 1, 2), true}, {nil, false}, {study.Start, false}} {
			study.Start = run.start
			if _, notes := tuneAndHear(t, db, study, tuner.Options{}); strings.Contains(notes, "warning") != run.warns {
				t.Errorf("from %v: notes %q", run.start, notes)
			}
		}
		study.Start, study.Trials = nil, 9
		if got := tune(t, db, 1, study); trialsOf(got) != trialsOf(want) {
			t.Errorf("merged and resumed: %s, want %s", trialsOf(got), trialsOf(want))
		}
	}
}

func TestAPerDirectionStudyStartsWithinItsRange(t *testing.T) {
	study := scriptedStudy(4, func(_ int, _ *solver.Workspace, params solver.Params) solver.Result {
		if params.Lambda == solver.Both(4000) { // the first opener
			return solver.Result{Status: solver.OutOfMemory, Expansions: 1}
		}
		return solver.Result{Status: solver.Solved, Expansions: 100 + int64(params.Lambda.Forward)}
	})
	db := openDB(t)
	study.Trials, study.Range = 3, &tuner.Range{Min: 4000, Max: solver.One}
	tune(t, db, 1, study)
	study.Trials, study.PerDirection = 1, true
	if got := bestOf(t, tune(t, db, 1, study).Studies[0]); got.Values() != (kind.Values{Lambda: solver.Both(5000)}) {
		t.Errorf("λ* = %v, want the single λ*, 0.5", got.Lambda)
	}
}
