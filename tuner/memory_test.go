package tuner_test

import (
	"context"
	"errors"
	"fmt"
	"math"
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
	wanted[0].Trials = 7
	for run := range 2 {
		refusals.Store(0)
		summary, err := tuner.Tune(t.Context(), db, wanted, tuner.Options{Jobs: 1, Memory: 2 << 30})
		if !errors.Is(err, tuner.ErrIncomplete) || len(studies.Table(summary.Studies)) > 0 || !strings.Contains(summary.Studies[0].Incomplete(), "out of memory under --memory 2048MiB") {
			t.Fatalf("error %v, studies %+v", err, summary.Studies)
		}
		if !strings.Contains(err.Error(), "--protocol quick") || len(summary.Studies[0].Trials) != 5 {
			t.Errorf("error %v after %d trials", err, len(summary.Studies[0].Trials))
		}
		if (refusals.Load() > 0) != (run == 0) {
			t.Errorf("run %d tried the search %d times", run, refusals.Load())
		}
	}
	summary, err := tuner.Tune(t.Context(), db, wanted, tuner.Options{Jobs: 1, Memory: 4 << 30})
	if err != nil {
		t.Fatal(err)
	}
	got, want := summary.Studies[0], tune(t, openDB(t), 1, hungry(0, &refusals)).Studies[0]
	if got.Incomplete() != "" || sources(got) != "-----rrrrr--" || bestOf(t, got).Value != bestOf(t, want).Value {
		t.Errorf("with more memory: error %v, trials %s", err, trialsOf(summary))
	}
}

func TestARefusalIsNotBlamedOnTheBudget(t *testing.T) {
	const beyondAnyMachine = 1 << 58
	wanted := beyondAnyMachine
	study := scriptedStudy(4, func(_ int, workspace *solver.Workspace, _ solver.Params) solver.Result {
		_, free, ok := solver.Allocate[uint8](workspace.Budget(), wanted)
		if !ok {
			return solver.Result{Status: solver.OutOfMemory, Expansions: 1}
		}
		free()
		return solver.Result{Status: solver.Solved, Expansions: 100}
	})
	study.Trials = 2
	db, options := openDB(t), tuner.Options{Jobs: 2, Memory: 4 * beyondAnyMachine}
	_, err := tuner.Tune(t.Context(), db, []tuner.Study{study}, options)
	if !errors.Is(err, tuner.ErrIncomplete) || !strings.Contains(err.Error(), "the system refused") || strings.Contains(err.Error(), "--memory") {
		t.Fatalf("error %v", err)
	}
	wanted, options.Memory = 1, 1<<30
	if _, err := tuner.Tune(t.Context(), db, []tuner.Study{study}, options); err != nil {
		t.Errorf("once the system grants the memory: %v", err)
	}
}

func TestOptimaAreGivenUpAtTheFirstThatDoesNotFit(t *testing.T) {
	var attempts atomic.Int64
	study := scriptedStudy(50, func(number int, workspace *solver.Workspace, params solver.Params) solver.Result {
		if params.W == solver.One && number >= 3 {
			if attempts.Add(1); workspace.Budget().Limit() < 3<<30 {
				return solver.Result{Status: solver.OutOfMemory, Expansions: 1}
			}
		}
		return solver.Result{Status: solver.Solved, Cost: 10, Expansions: 100}
	})
	db, c := openDB(t), tuner.Comparison{Set: study.Set, Heuristic: study.Heuristic, W: study.W, Contenders: []studies.Contender{{Policy: "0"}}}
	for _, run := range []struct {
		memory, attempts int64
		fits             bool
	}{{2 << 30, 1, false}, {2 << 30, 0, false}, {4 << 30, 47, true}} {
		attempts.Store(0)
		var notes strings.Builder
		var last tuner.Progress
		scores, err := tuner.Test(t.Context(), db, []tuner.Comparison{c}, tuner.Options{Jobs: 1, Memory: run.memory, Progress: func(p tuner.Progress) {
			last = p
			notes.WriteString(p.Note)
		}})
		if err != nil || attempts.Load() != run.attempts || scores[0].Solved != 50 || math.IsNaN(scores[0].MeanCostRatio) == run.fits {
			t.Fatalf("%+v: error %v, %d attempts, scores %+v", run, err, attempts.Load(), scores)
		}
		if strings.Contains(notes.String(), "--optimum none") == run.fits || last.Overall < 0.999 {
			t.Errorf("%+v: notes %q, progress %v", run, &notes, last.Overall)
		}
	}
}

// narrow is best at λ = 0.25, its first opener. There, the instances from a number on need 3 GiB.
// So do those from another number on at any λ.
func narrow(count, atBest, atAny int) tuner.Study {
	study := scriptedStudy(count, func(number int, workspace *solver.Workspace, params solver.Params) solver.Result {
		lambda := int64(params.Lambda.Forward)
		if (lambda == 2500 && number >= atBest || number >= atAny) && workspace.Budget().Limit() < 3<<30 {
			return solver.Result{Status: solver.OutOfMemory, Expansions: 1}
		}
		return solver.Result{Status: solver.Solved, Expansions: 100_000 + max(lambda-2500, 2500-lambda)}
	})
	study.Trials = 8
	return study
}

func TestValuesThatRunOutOfMemoryEndNoStudy(t *testing.T) {
	var trials []string
	for _, jobs := range []int{1, 4} {
		db, study := openDB(t), narrow(12, 9, 12)
		got, notes := tuneAndHear(t, db, study, tuner.Options{Jobs: jobs, Memory: 2 << 30})
		first := got.Trials[0]
		if first.State != studies.Rejected || first.Cause != studies.OutOfMemory || first.Allowed != 2<<30 ||
			got.Incomplete() != "" || !strings.Contains(notes, "ran out of memory under --memory 2048MiB") {
			t.Errorf("first trial %+v, notes %q", first, notes)
		}
		for _, run := range []struct {
			memory int64
			want   string
		}{
			{1 << 30, "--------"}, {2 << 30, "--------"}, {5 << 29, "--------r"},
			{4 << 30, "--------rr"}, {8 << 30, "--------rr"},
		} {
			got, _ = tuneAndHear(t, db, study, tuner.Options{Jobs: jobs, Memory: run.memory})
			if sources(got) != run.want {
				t.Errorf("with %d bytes: trials %s, want %s", run.memory, sources(got), run.want)
			}
		}
		if best := bestOf(t, got); best.Number != 9 {
			t.Errorf("the best trial is %+v", best)
		}
		trials = append(trials, fmt.Sprint(got.Trials))
	}
	if trials[0] != trials[1] {
		t.Errorf("the trials depend on the jobs:\n%s", strings.Join(trials, "\n"))
	}
}

func TestThePapersProtocolStopsIfItsUniformTrialsRunOut(t *testing.T) {
	study := narrow(4, 0, 0)
	study.Protocol, study.Trials = tuner.Paper, 30
	summary, err := tuner.Tune(t.Context(), openDB(t), []tuner.Study{study}, tuner.Options{Memory: 2 << 30})
	if !errors.Is(err, tuner.ErrIncomplete) || len(summary.Studies[0].Trials) != 10 {
		t.Errorf("error %v, studies %+v", err, summary.Studies)
	}
}

func TestAFinalistThatRunsOutWithdrawsWhileOthersFit(t *testing.T) {
	for atAny, fits := range map[int]bool{40: true, 10: false} {
		study, fresh := narrow(40, 10, atAny), narrow(40, 10, atAny).Set
		fresh.Instances, study.Set.Instances = fresh.Instances[10:], study.Set.Instances[:10]
		study.Confirm = &tuner.Confirm{Set: fresh}
		summary, err := tuner.Tune(t.Context(), openDB(t), []tuner.Study{study}, tuner.Options{Jobs: 2, Memory: 2 << 30})
		got := summary.Studies[0]
		if errors.Is(err, tuner.ErrIncomplete) == fits || got.Confirmation.Ended() != fits ||
			(bestOf(t, got).Number != 0) != fits {
			t.Errorf("others fit: %t; error %v, confirmation %+v", fits, err, got.Confirmation)
		}
	}
}

func TestPilotRunsAndSizingOutlastAnOpenerThatRunsOut(t *testing.T) {
	study := narrow(30, 0, 30)
	study.Tunes, study.Trials, study.Set.Name = solver.XBAE, 3, instances.Tuning
	options := tuner.Options{Memory: 2 << 30}
	if _, err := new(tuner.Sets).Enlarge(t.Context(), []tuner.Study{study}, nil, options); err != nil {
		t.Errorf("sizing: %v", err)
	}
	if got, _ := tuneAndHear(t, openDB(t), study, options); got.Trials[0].State != studies.Complete {
		t.Errorf("the first trial is %+v", got.Trials[0])
	}
}
