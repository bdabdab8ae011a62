package tuner_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
)

func sweep(t *testing.T, db *studies.DB, jobs int, study tuner.Study, plan tuner.SweepPlan) studies.Study {
	t.Helper()
	plan.Cells, plan.Runner = []table.Cell{study.Cell()}, study.Runner
	swept, err := tuner.Sweep(t.Context(), db, plan, tuner.Options{Jobs: jobs})
	if err != nil {
		t.Fatal(err)
	}
	return swept[0]
}

func pointsOf(study studies.Study) string {
	return fmt.Sprint(studies.SweepRecords([]studies.Study{study}).Rows)
}

func storedSweep(t *testing.T, db *studies.DB) studies.Study {
	t.Helper()
	all, err := db.Studies(t.Context())
	if err = errors.Join(err, db.ReadSweeps(t.Context(), all)); err != nil {
		t.Fatal(err)
	}
	return all[len(all)-1]
}

func TestASweepGivesTrueMeansOrTrueBoundsForAnyJobs(t *testing.T) {
	const most = 1.3
	study := smallStudies(t)[1]
	db, other := openDB(t), openDB(t)
	before := tune(t, db, 1, study)
	swept, winner := sweep(t, db, 1, study, tuner.SweepPlan{Cap: most}), bestOf(t, before.Studies[0])
	bounds := 0
	for _, p := range swept.Sweep {
		truth := meanAt(t, study, p.Values.Lambda)
		if p.Solved < p.Instances {
			bounds++
		}
		if math.Abs(p.Mean-min(truth, most*winner.Value)) > 1e-6 || (p.Solved == 30) != (truth < most*winner.Value) {
			t.Errorf("the true mean is %v and the winner's %v, but the sweep has %+v", truth, winner.Value, p)
		}
	}
	if bounds == 0 || bounds > len(swept.Sweep)-5 {
		t.Errorf("%d of %d points are bounds", bounds, len(swept.Sweep))
	}
	stored := storedSweep(t, db)
	if pointsOf(stored) != pointsOf(swept) ||
		trialsOf(tuner.Summary{Studies: []studies.Study{stored}}) != trialsOf(before) {
		t.Errorf("the database has other trials, or the points %s", pointsOf(stored))
	}

	tune(t, other, 4, study)
	sweep(t, other, 4, study, tuner.SweepPlan{Values: []string{"0,1/W"}, Cap: math.Inf(1)})
	if again := sweep(t, other, 4, study, tuner.SweepPlan{Cap: most}); pointsOf(again) != pointsOf(swept) {
		t.Errorf("one job gives\n%s\nand four, with more stored,\n%s", pointsOf(swept), pointsOf(again))
	}
	atZero := func(p studies.SweepPoint) bool { return p.Values.Lambda.Forward == 0 && p.Solved == 30 }
	if slices.ContainsFunc(swept.Sweep, atZero) || !slices.ContainsFunc(storedSweep(t, other).Sweep, atZero) {
		t.Error("the bound at λ = 0 is missing, or has displaced the true mean")
	}
}

func TestASweepMovesOtherValuesOnlyAsFarAsItMust(t *testing.T) {
	for _, k := range []kind.Kind{kind.PerDirection, kind.XBAE} {
		study, db := smallStudies(t)[0], openDB(t)
		study.Tunes, study.PerDirection, study.Objective = k.Algorithm(), k == kind.PerDirection, kind.Generated
		winner := bestOf(t, tune(t, db, 2, study).Studies[0]).Values()
		swept := sweep(t, db, 2, study, tuner.SweepPlan{Points: 3, Cap: math.Inf(1)})
		for _, point := range swept.Sweep {
			params := point.Values.Params(k.Algorithm(), study.W)
			want := meanGenerated(t, tuner.Batch{Set: study.Set, Heuristic: "md", Params: params})
			if point.Mean != want {
				t.Errorf("%+v generates %v", point, want)
			}
			for _, p := range k.Parameters() {
				if p.Name == point.Parameter || p.Text(point.Values) == p.Text(winner) {
					continue
				}
				low, high := p.FloatRange(swept.Region(), point.Values)
				if p.Number(point.Values) != min(max(p.Number(winner), low), high) {
					t.Errorf("%s has moved from %v to %+v", p.Name, winner, point)
				}
			}
		}
		if _, losses := swept.SweepTables(); len(losses.Rows) != len(k.Parameters()) {
			t.Errorf("%s: the losses are %v", k, losses.Rows)
		}
	}
}

// sloped is a runner that does best at λ = 1/W² = 0.25, rejects λ = 2, and cannot solve each tenth instance if hard.
type sloped struct {
	hard  bool
	calls *atomic.Int64
	// failAt is the call that fails.
	failAt int64
}

func (sloped) String() string { return "sloped" }
func (sloped) Cap() float64   { return 1e12 }

func (s sloped) Run(_ context.Context, call tuner.Call) (float64, error) {
	switch lambda := call.Lambda.Forward.Float(); {
	case s.calls.Add(1) == s.failAt:
		return 0, errors.New("the power is out")
	case lambda == 2:
		return math.Inf(1), nil
	case s.hard && call.Position%10 == 0:
		return call.Bound, nil
	default:
		return 100 + math.Round(400*math.Abs(lambda-0.25)), nil
	}
}

func slopedStudy(t *testing.T, runner sloped) tuner.Study {
	t.Helper()
	set := load(t, domains.Pancake, "9", "random:40")
	return tuner.Study{Set: set, Heuristic: "own", W: 2 * solver.One, Trials: 8, Runner: runner}
}

func TestASweepResumesAndSurvivesCompactAndMerge(t *testing.T) {
	path, merged := filepath.Join(t.TempDir(), "a.db"), filepath.Join(t.TempDir(), "b.db")
	open := func(path string) *studies.DB {
		db, err := studies.Open(t.Context(), path, studies.ReadWrite)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = db.Close() })
		return db
	}
	calls, db := new(atomic.Int64), open(path)
	study := slopedStudy(t, sloped{calls: calls})
	tune(t, db, 1, study)
	plan := tuner.SweepPlan{
		Cells: []table.Cell{study.Cell()}, Values: []string{"0.31,0.41"}, Runner: sloped{calls: calls, failAt: 61},
	}
	options := tuner.Options{Jobs: 1, RunnerUnchanged: true}
	calls.Store(0)
	if _, err := tuner.Sweep(t.Context(), db, plan, options); err == nil || len(storedSweep(t, db).Sweep) != 2 {
		t.Fatalf("the error is %v, and the points are %+v", err, storedSweep(t, db).Sweep)
	}
	err := db.Close()
	if _, compacting := studies.Compact(t.Context(), path, studies.ReadWrite); err != nil || compacting != nil {
		t.Fatal(err, compacting)
	}
	swept, err := tuner.Sweep(t.Context(), open(path), plan, options)
	if err != nil || calls.Load() != 81 || swept[0].Sweep[2].Mean != 164 {
		t.Fatalf("%d calls give %+v and %v", calls.Load(), swept, err)
	}
	if err := studies.Merge(t.Context(), merged, studies.ReadWrite, path, path); err != nil {
		t.Fatal(err)
	}
	if copied := storedSweep(t, open(merged)); pointsOf(copied) != pointsOf(swept[0]) {
		t.Errorf("the merge has %s", pointsOf(copied))
	}
}

func TestASweepOfAQuickStudyLeavesOutWhatIsTooHard(t *testing.T) {
	study, db := slopedStudy(t, sloped{hard: true, calls: new(atomic.Int64)}), openDB(t)
	study.Protocol, study.Trials = tuner.Quick, 30
	tune(t, db, 2, study)
	swept := sweep(t, db, 2, study, tuner.SweepPlan{Values: []string{"lambda=1,1.9,W"}})
	var got []string
	for _, p := range swept.Sweep {
		got = append(got, fmt.Sprint(p.Mean, p.Solved, p.Instances, p.LeftOut))
	}
	if want := []string{"100 36 36 4", "400 36 36 4", "500 23 36 4", "NaN 0 36 4"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestASweepMarksPathsOverTheCostLimit(t *testing.T) {
	study, db := smallStudies(t)[0], openDB(t)
	study.W, study.MaxCostRatio = 3*solver.One, 1.1
	winner := bestOf(t, tune(t, db, 2, study).Studies[0])
	swept := sweep(t, db, 2, study, tuner.SweepPlan{Values: []string{"0"}})
	if points := swept.Sweep; points[0].CostRatio <= 1.1 || points[1].CostRatio != winner.CostRatio ||
		strings.Count(pointsOf(swept), "over the cost limit") != 1 {
		t.Errorf("the winner's paths cost %v, and the sweep has %s", winner.CostRatio, pointsOf(swept))
	}
}

func TestASweepAroundAnEarlierWinnerIsNotShown(t *testing.T) {
	study, db := slopedStudy(t, sloped{calls: new(atomic.Int64)}), openDB(t)
	study.W, study.Trials = 3*solver.One, 2
	tune(t, db, 1, study)
	sweep(t, db, 1, study, tuner.SweepPlan{Points: 2})
	study.Try = []string{"lambda=0.25"}
	tune(t, db, 1, study)
	if points := storedSweep(t, db).Sweep; len(points) > 0 {
		t.Errorf("got %+v", points)
	}
}
