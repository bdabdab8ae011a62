package tuner_test

import (
	"context"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
)

// constant gives the same figure for every call.
type constant float64

func (constant) String() string                                     { return "constant" }
func (c constant) Run(context.Context, tuner.Call) (float64, error) { return float64(c), nil }

type hashedConstant struct {
	constant
	hash string
}

func (h hashedConstant) Hash() (string, error) { return h.hash, nil }

// A runner with no hash stores its study and searches as the releases did.
func TestAStudyWithNoHashResumesIfItsSearchesRepeat(t *testing.T) {
	db, err := studies.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"), studies.ReadWrite)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	set := load(t, domains.Pancake, "8", "random:4")
	tune := func(runner tuner.Runner, label string) (tuner.Summary, error) {
		study := tuner.Study{Set: set, Heuristic: "gap", W: 2 * solver.One, Trials: 3, Runner: runner, Label: label}
		return tuner.Tune(t.Context(), db, []tuner.Study{study}, tuner.Options{Jobs: 1})
	}
	first, err := tune(constant(5), "")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := tune(hashedConstant{6, "b"}, ""); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Errorf("other results gave the error %v", err)
	}
	resumed, err := tune(hashedConstant{5, "a"}, "")
	if err != nil {
		t.Fatal(err)
	}
	if s := resumed.Studies[0]; resumed.Searches != 0 || s.RunnerHash != "a" || s.RunnerBuild != "" {
		t.Errorf("resumed with %d searches, hash %q and build %q", resumed.Searches, s.RunnerHash, s.RunnerBuild)
	}
	if fresh, err := tune(hashedConstant{5, "a"}, "new"); err != nil || fresh.Searches != first.Searches {
		t.Errorf("a new study ran %d searches, not %d; error %v", fresh.Searches, first.Searches, err)
	}
}
