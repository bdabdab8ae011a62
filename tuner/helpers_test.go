package tuner_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
)

func openDB(t *testing.T) *studies.DB {
	t.Helper()
	db, err := studies.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"), studies.ReadWrite)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func load(t *testing.T, domain domains.Name, size string, spec instances.Spec) *instances.Set {
	t.Helper()
	set, err := (&instances.Loader{Size: size}).Load(domain, spec)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// smallStudies are quick, and have enough trials to reach TPE.
func smallStudies(t *testing.T) []tuner.Study {
	t.Helper()
	return []tuner.Study{
		{Set: load(t, domains.STP, "3x3", "random:30"), Heuristic: "md", W: 15_000, Trials: 20, Seed: 1},
		{Set: load(t, domains.Hanoi, "7", "random:30"), Heuristic: "pdb-5+2", W: 12_000, Trials: 20, Seed: 1},
	}
}

func tune(t *testing.T, db *studies.DB, jobs int, wanted ...tuner.Study) tuner.Summary {
	t.Helper()
	summary, err := tuner.Tune(t.Context(), db, wanted, tuner.Options{Jobs: jobs})
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

func trialsOf(summary tuner.Summary) string {
	return fmt.Sprint(studies.TrialRecords(summary.Studies).Rows)
}

// meanAt measures a λ on a study's set, apart from the tuner's bookkeeping.
func meanAt(t *testing.T, study tuner.Study, lambda solver.Lambda) float64 {
	t.Helper()
	solutions, err := tuner.Solve(t.Context(), []tuner.Batch{{Set: study.Set, Heuristic: study.Heuristic, Params: solver.Params{W: study.W, Lambda: lambda}}}, tuner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var total int64
	for _, found := range solutions[0] {
		total += found.Expansions
	}
	return float64(total) / float64(len(solutions[0]))
}

// sources has a letter for each trial's source, and a dash for the study's own.
func sources(study studies.Study) (letters string) {
	for _, trial := range study.Trials {
		letters += string(trial.Source + "-")[:1]
	}
	return letters
}

func bestOf(t *testing.T, study studies.Study) studies.Trial {
	t.Helper()
	best, ok := study.Winner()
	if !ok {
		t.Fatalf("%s has no result", study.Cell)
	}
	return best
}
