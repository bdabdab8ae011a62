package studies_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
)

func TestTheHighestBoundIsKeptInAnyObjective(t *testing.T) {
	db, err := studies.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"), studies.ReadWrite)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	ids, err := db.Intern(t.Context(), []studies.Instance{{Domain: "mine", Content: "a", Identity: "a"}})
	if err != nil {
		t.Fatal(err)
	}
	for _, objective := range kind.Objectives() {
		setting := studies.Setting{Algorithm: solver.WBAE, Bound: solver.GCD, Runner: string(objective), W: solver.One}
		for _, step := range []struct {
			status      solver.Status
			value, want float64
		}{{solver.Stopped, 5, 5}, {solver.Stopped, 9, 9}, {solver.Stopped, 7, 9}, {solver.Solved, 8, 8}} {
			search := studies.Search{Instance: ids[0], Status: step.status, Cost: math.NaN()}
			if err := db.SaveSearch(t.Context(), setting, search.WithMeasure(objective, step.value)); err != nil {
				t.Fatal(err)
			}
			stored, err := db.Searches(t.Context(), setting)
			if got := stored[ids[0]].Measure(objective); err != nil || got != step.want {
				t.Errorf("%s after %v: %v, %v", objective, step, got, err)
			}
		}
	}
}
