package tuner_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
)

// scripted is a puzzle whose searches are a function, for landscapes and needs of any shape.
type scripted struct {
	number int
	search func(number int, workspace *solver.Workspace, params solver.Params) solver.Result
}

func (s scripted) String() string                   { return fmt.Sprint("instance ", s.number) }
func (s scripted) Task(string) (solver.Task, error) { return s, nil }
func (s scripted) Check(int) error                  { return nil }

func (s scripted) Search(_ context.Context, workspace *solver.Workspace, params solver.Params) (solver.Solution[string], error) {
	result := s.search(s.number, workspace, params)
	if params.Limit > 0 && result.Expansions > params.Limit {
		result = solver.Result{Status: solver.Stopped, Expansions: params.Limit}
	}
	return solver.Solution[string]{Result: result}, nil
}

func scriptedStudy(count int, search func(int, *solver.Workspace, solver.Params) solver.Result) tuner.Study {
	puzzles := make([]scripted, count)
	for i := range puzzles {
		puzzles[i] = scripted{i, search}
	}
	return tuner.Study{Set: instances.NewSet("scripted", "numbers", puzzles), Heuristic: "none", W: 2 * solver.One}
}

// hungry needs so many bytes of the budget for instance 3 and up.
func hungry(bytes int64, refusals *atomic.Int64) tuner.Study {
	study := scriptedStudy(8, func(number int, workspace *solver.Workspace, params solver.Params) solver.Result {
		if number >= 3 {
			if !workspace.Budget().Reserve(bytes) {
				refusals.Add(1)
				return solver.Result{Status: solver.OutOfMemory, Expansions: 1}
			}
			defer workspace.Budget().Release(bytes)
			time.Sleep(2 * time.Millisecond)
		}
		return solver.Result{Status: solver.Solved, Expansions: 20_000 - int64(params.Lambda.Forward)/2}
	})
	study.Trials = 5
	return study
}

func TestSearchesThatDoNotFitTogetherRunAlone(t *testing.T) {
	var refusals atomic.Int64
	summary, err := tuner.Tune(t.Context(), openDB(t), []tuner.Study{hungry(3<<30, &refusals)}, tuner.Options{Jobs: 4, Memory: 4 << 30})
	if want := tune(t, openDB(t), 1, hungry(0, &refusals)); err != nil || refusals.Load() == 0 || trialsOf(summary) != trialsOf(want) {
		t.Errorf("error %v after %d refusals; trials %s", err, refusals.Load(), trialsOf(summary))
	}
}

func TestOutOfMemoryIsRecordedAndTriedAgainWithMore(t *testing.T) {
	var refusals atomic.Int64
	db, wanted := openDB(t), []tuner.Study{hungry(3<<30, &refusals)}
	for run := range 2 {
		refusals.Store(0)
		summary, err := tuner.Tune(t.Context(), db, wanted, tuner.Options{Jobs: 1, Memory: 2 << 30})
		if !errors.Is(err, tuner.ErrIncomplete) || len(studies.Table(summary.Studies)) > 0 || !strings.Contains(summary.Studies[0].Incomplete(), "out of memory under --memory 2048MiB") {
			t.Fatalf("error %v, studies %+v", err, summary.Studies)
		}
		if (refusals.Load() > 0) != (run == 0) {
			t.Errorf("run %d tried the search %d times", run, refusals.Load())
		}
	}
	summary, err := tuner.Tune(t.Context(), db, wanted, tuner.Options{Jobs: 1, Memory: 4 << 30})
	if want := tune(t, openDB(t), 1, hungry(0, &refusals)); err != nil || summary.Studies[0].Incomplete() != "" || trialsOf(summary) != trialsOf(want) {
		t.Errorf("with more memory: error %v, trials %s", err, trialsOf(summary))
	}
}
