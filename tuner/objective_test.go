package tuner_test

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/lambdatune/lambdatune/instances"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner"
)

// meanGenerated measures values on a set, apart from the tuner's bookkeeping.
func meanGenerated(t *testing.T, batch tuner.Batch) float64 {
	t.Helper()
	solutions, err := tuner.Solve(t.Context(), []tuner.Batch{batch}, tuner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var total int64
	for _, found := range solutions[0] {
		total += found.Generated
	}
	return float64(total) / float64(len(solutions[0]))
}

func TestTheRaceTheConfirmationAndTheTestWorkOnTheObjective(t *testing.T) {
	study := smallStudies(t)[1]
	study.Objective = kind.Generated
	if err := new(tuner.Sets).AddConfirm(&study, "", 2, nil); err != nil {
		t.Fatal(err)
	}
	db := openDB(t)
	summary := tune(t, db, 2, study)
	if alone := tune(t, openDB(t), 1, study); trialsOf(alone) != trialsOf(summary) {
		t.Errorf("one job gives\n%s\nand two\n%s", trialsOf(alone), trialsOf(summary))
	}
	winner, _ := summary.Studies[0].Winner()
	batch := tuner.Batch{Set: study.Set, Heuristic: study.Heuristic, Params: solver.Params{W: study.W, Lambda: winner.Lambda}}
	if want := meanGenerated(t, batch); winner.Value != want {
		t.Errorf("the winner's value is %v, and it generates %v", winner.Value, want)
	}

	batch.Set = load(t, study.Set.Domain, "7", "random:20:77")
	scores, err := tuner.Test(t.Context(), db, []tuner.Comparison{{
		Set: batch.Set, Heuristic: study.Heuristic, W: study.W,
		Contenders: []studies.Contender{{Policy: studies.Tuned, Lambda: winner.Lambda}, {Policy: "0"}},
	}}, tuner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ours := meanGenerated(t, batch)
	batch.Params.Lambda = solver.Both(0)
	if want := ours / meanGenerated(t, batch); scores[0].Mean() != ours || math.Abs(scores[1].Ratio.Estimate-want) > 1e-12 {
		t.Errorf("the scores are %+v, want a mean of %v and a ratio of %v", scores, ours, want)
	}
}

// stopwatch prints seconds, which are least at λ = 1/W².
type stopwatch struct{}

func (stopwatch) String() string { return "stopwatch" }

func (stopwatch) Run(_ context.Context, call tuner.Call) (float64, error) {
	return 0.001 + math.Abs((call.Lambda.Forward-call.W.InverseSquare()).Float())/100, nil
}

func TestARunnersFigureIsTheObjectiveAndNeverExpansions(t *testing.T) {
	db, study := openDB(t), smallStudies(t)[0]
	study.Runner, study.Objective = stopwatch{}, kind.Seconds
	entry := studies.Table(tune(t, db, 2, study).Studies)[0]
	if origin := entry.Origin; math.Abs(origin.MeanObjective-0.001) > 1e-12 || !math.IsNaN(origin.MeanExpansions) {
		t.Errorf("the origin is %+v", origin)
	}
	_, err := tuner.Test(t.Context(), db, []tuner.Comparison{{
		Set: load(t, study.Set.Domain, "3x3", "random:5:77"), Heuristic: study.Heuristic, W: study.W, Runner: study.Runner,
		Contenders: []studies.Contender{{Policy: studies.Tuned, Lambda: entry.Lambda}},
	}}, tuner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	scores, err := db.Scores(t.Context())
	if err != nil || math.Abs(scores[0].Mean()-0.001) > 1e-12 || !math.IsNaN(scores[0].MeanExpansions) {
		t.Errorf("the stored scores are %+v, %v", scores, err)
	}
}

// sluggish is a puzzle whose first search with some values is slow, as on fresh memory. Later
// ones are quickest at λ = 0, though every λ has the same expansions.
type sluggish struct {
	scripted
	met *sync.Map
}

func (s sluggish) Task(string) (solver.Task, error) { return s, nil }

func (s sluggish) Search(_ context.Context, _ *solver.Workspace, params solver.Params) (solver.Solution[string], error) {
	took := time.Duration(1+params.Lambda.Forward.Float()*4) * 20 * time.Microsecond
	if _, again := s.met.LoadOrStore(fmt.Sprint(s.number, params.Lambda), true); !again && params.Lambda.Forward == 0 {
		took *= 100
	}
	for began := threadTime(); threadTime()-began < took; {
		runtime.KeepAlive(began)
	}
	return solver.Solution[string]{Result: solver.Result{Status: solver.Solved, Expansions: 5, Elapsed: took}}, nil
}

func threadTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now)
	return time.Duration(now.Nano())
}

func TestAFirstTouchDoesNotDecideAStudyOfSeconds(t *testing.T) {
	db, met := openDB(t), new(sync.Map)
	puzzles := []sluggish{{scripted{number: 0}, met}, {scripted{number: 1}, met}}
	study := tuner.Study{Set: instances.NewSet("sluggish", "two", puzzles), Heuristic: "none", W: 2 * solver.One, Trials: 5}
	tune(t, db, 1, study) // it stores searches whose times are single samples
	met.Clear()
	study.Objective, study.Label = kind.Seconds, "timed"
	if best, _ := tune(t, db, 1, study).Studies[0].Best(); best.Lambda.Forward != 0 || best.Value != 20e-6 {
		t.Errorf("the best trial is %+v", best)
	}
}
