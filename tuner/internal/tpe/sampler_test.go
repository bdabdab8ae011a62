package tpe_test

import (
	"fmt"
	"math"
	"math/rand"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/c-bata/goptuna"

	"github.com/lambdatune/lambdatune/tuner/internal/tpe"
)

var (
	line  = []tpe.Dimension{{Name: "x"}}
	mixed = []tpe.Dimension{{Name: "x"}, {Name: "y", Overhang: 0.1}, {Name: "rule", Choices: []string{"a", "b", "c"}}}
)

// observation is a finished trial.
type observation struct {
	Point []float64
	Value float64
}

// request is a sampler with the trials before the one that it is to propose.
type request struct {
	tpe.Sampler
	History []observation
}

func key[T int | string](seed T) func(int) string {
	return func(int) string { return fmt.Sprint(seed) }
}

// study returns a goptuna study that has the request's history.
func (r request) study(t *testing.T) *goptuna.Study {
	t.Helper()
	study, err := goptuna.CreateStudy("", goptuna.StudyOptionRelativeSampler(&r.Sampler), goptuna.StudyOptionLogger(nil),
		goptuna.StudyOptionDefineSearchSpace(tpe.Distributions(r.Space)))
	for i := 0; err == nil && i < len(r.History); i++ {
		_, err = study.Storage.CloneTrial(study.ID, goptuna.FrozenTrial{
			State: goptuna.TrialStateComplete, Value: r.History[i].Value, InternalParams: tpe.Params(r.Space, r.History[i].Point),
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return study
}

// optimize runs trials on top of the request's history, and returns them.
func (r request) optimize(t *testing.T, trials int, f func([]float64) float64) (history []observation) {
	t.Helper()
	err := r.study(t).Optimize(func(trial goptuna.Trial) (float64, error) {
		point, err := tpe.Suggest(r.Space, &trial)
		history = append(history, observation{point, f(point)})
		return f(point), err
	}, trials)
	if err != nil {
		t.Fatal(err)
	}
	return history
}

func propose(t *testing.T, r request) []float64 {
	t.Helper()
	return r.optimize(t, 1, func([]float64) float64 { return 0 })[0].Point
}

// minimise returns the history of a study whose points have four decimals.
func minimise(t *testing.T, space []tpe.Dimension, seed, trials int, f func([]float64) float64) []observation {
	t.Helper()
	request := request{Sampler: tpe.Sampler{Space: space, Startup: 10}}
	for trial := range trials {
		request.Key = key(fmt.Sprint(seed, " ", trial))
		point := propose(t, request)
		for i, x := range point {
			point[i] = math.Round(x*1e4) / 1e4
		}
		request.History = append(request.History, observation{Point: point, Value: f(point)})
	}
	return request.History
}

// medianLowest returns the median, over seeds, of a study's lowest value. f gets another a in [0, 1] for each seed.
func medianLowest(t *testing.T, space []tpe.Dimension, seeds, trials int, f func(point []float64, a float64) float64) float64 {
	t.Helper()
	lowest := slices.Repeat([]float64{math.Inf(1)}, seeds)
	for seed := range seeds {
		a := (float64(seed) + 0.5) / float64(seeds)
		for _, o := range minimise(t, space, seed, trials, func(point []float64) float64 { return f(point, a) }) {
			lowest[seed] = min(lowest[seed], o.Value)
		}
	}
	slices.Sort(lowest)
	return lowest[seeds/2]
}

func bowl(p []float64) float64 { return math.Hypot(p[0]-0.3, p[1]-0.6) + p[2] }

// A sampler that does not rank its candidates, as goptuna's, misses by more than 0.003.
func TestFindsAMinimumOnALine(t *testing.T) {
	if miss := medianLowest(t, line, 75, 50, func(p []float64, a float64) float64 { return math.Abs(p[0] - a) }); miss > 0.001 {
		t.Errorf("the median miss is %v", miss)
	}
}

func TestFindsAMinimumAmongNumbersAndCategories(t *testing.T) {
	miss := medianLowest(t, mixed, 21, 60, func(p []float64, a float64) float64 {
		return math.Hypot(p[0]-a, p[1]-0.6) + 0.2*math.Abs(p[2]-math.Floor(3*a))
	})
	if miss > 0.01 {
		t.Errorf("the median miss is %v", miss)
	}
}

// Each parameter alone says nothing here: both of its values are as often good as bad.
func TestProposesJointly(t *testing.T) {
	var request request
	request.Space = []tpe.Dimension{{Name: "x"}, {Name: "side", Choices: []string{"left", "right"}}}
	for i := range 200 {
		half, side := float64(i%2), float64(i/2%2)
		request.History = append(request.History, observation{Point: []float64{0.2 + 0.6*half + float64(i)/1e4, side}, Value: math.Abs(half - side)})
	}
	for seed := range 50 {
		request.Key = key(seed)
		if p := propose(t, request); math.Round(p[0]) != p[1] {
			t.Errorf("%v joins values that were bad together", p)
		}
	}
}

func TestStartupIsUniformAndOverhangLandsOnFaces(t *testing.T) {
	const draws = 3000
	// The history is long enough to be thinned.
	history := slices.Repeat([]observation{{Point: []float64{0.9, 0.5, 0}}}, 300)
	counts := map[string]float64{}
	for seed := range draws {
		p := propose(t, request{tpe.Sampler{Space: mixed, Startup: len(history) + 1, Key: key(seed)}, history})
		for event, happened := range map[string]bool{"x < 0.25": p[0] < 0.25, "x = 0": p[0] == 0, "y = 0": p[1] == 0, "y = 1": p[1] == 1, "rule = 2": p[2] == 2} {
			if happened {
				counts[event]++
			}
		}
	}
	for event, want := range map[string]float64{"x < 0.25": 0.25, "x = 0": 0, "y = 0": 1.0 / 12, "y = 1": 1.0 / 12, "rule = 2": 1.0 / 3} {
		if got := counts[event] / draws; math.Abs(got-want) > 0.025 {
			t.Errorf("%s in %.3f of the draws, want %.3f", event, got, want)
		}
	}
}

func TestFindsACorner(t *testing.T) {
	square := []tpe.Dimension{{Name: "x", Overhang: 0.1}, {Name: "y", Overhang: 0.1}}
	if miss := medianLowest(t, square, 11, 40, func(p []float64, _ float64) float64 { return p[0] + 1 - p[1] }); miss != 0 {
		t.Errorf("the median miss is %v", miss)
	}
}

func TestLongHistoryKeepsItsBestAndNaNRanksWorst(t *testing.T) {
	request := request{Sampler: tpe.Sampler{Space: line, Startup: 2000}}
	for i := range 2000 {
		o := observation{Point: []float64{float64(i) / 2000}, Value: math.NaN()}
		if math.Abs(o.Point[0]-0.7) < 0.004 {
			o.Value = math.Inf(1)
		}
		request.History = append(request.History, o)
	}
	for seed := range 20 {
		request.Key = key(seed)
		if p := propose(t, request); math.Abs(p[0]-0.7) > 0.02 {
			t.Errorf("%v is far from the only values that are not NaN", p)
		}
	}
}

func TestLeavesAPlateau(t *testing.T) {
	for _, level := range []float64{1, math.NaN()} {
		tenths := map[int]bool{}
		for _, o := range minimise(t, line, 1, 50, func([]float64) float64 { return level })[10:] {
			tenths[int(o.Point[0]*10)] = true
		}
		if len(tenths) < 4 {
			t.Errorf("where all values are %v, 40 trials stay in %d tenths of the line", level, len(tenths))
		}
	}
}

func TestSkip(t *testing.T) {
	history := minimise(t, line, 1, 50, func(p []float64) float64 { return math.Abs(p[0] - 0.3) })
	for seed := range 20 {
		request := request{tpe.Sampler{Space: line, Key: key(seed)}, history}
		request.Skip = func(p []float64) bool { return math.Abs(p[0]-0.3) < 0.01 }
		if p := propose(t, request); request.Skip(p) {
			t.Errorf("%v is skipped", p)
		}
		for _, request.Startup = range []int{0, 100} {
			request.Skip = func(p []float64) bool { return p[0] < 0.99 }
			if p := propose(t, request); request.Skip(p) {
				t.Errorf("%v is skipped, with a start-up of %d", p, request.Startup)
			}
			asked := 0
			request.Skip = func([]float64) bool { asked++; return true }
			if p := propose(t, request); len(p) != 1 || p[0] < 0 || p[0] > 1 || asked > 5000 {
				t.Errorf("with all points skipped: %v after %d questions", p, asked)
			}
		}
	}
}

func TestStoredStudiesResumeByTheSameDraws(t *testing.T) {
	point := propose(t, request{tpe.Sampler{Space: mixed, Startup: 10, Key: key("key")}, minimise(t, mixed, 1, 30, bowl)})
	if got := fmt.Sprintf("%.6f", point); got != "[0.695891 0.707140 2.000000]" {
		t.Errorf("the proposal has changed to %s", got)
	}
}

func TestAProposalDependsOnTheKeyAndTheTrialsAlone(t *testing.T) {
	// Its steps make ties, and so plateaus. The history grows long enough to be thinned.
	terraces := func(p []float64) float64 { return math.Floor(8 * bowl(p)) }
	sampler := tpe.Sampler{Space: mixed, Startup: 5, Key: strconv.Itoa, SkipPlateau: true}
	whole := request{Sampler: sampler}.optimize(t, 330, terraces)
	for n := range whole {
		if got := propose(t, request{sampler, whole[:n]}); !slices.Equal(got, whole[n].Point) {
			t.Fatalf("resumed after %d trials, it proposes %v and not %v", n, got, whole[n].Point)
		}
	}
	sampler.Key = key("another")
	if slices.Equal(propose(t, request{sampler, whole[:30]}), whole[30].Point) {
		t.Error("the key does not move the proposal")
	}
}

func TestLeavesGlobalRandAndGODEBUGAlone(t *testing.T) {
	// With the second setting the global source can be seeded, so that a draw from it shows.
	for _, godebug := range []string{"", "randseednop=0"} {
		t.Setenv("GODEBUG", godebug)
		rand.Seed(7) //nolint:staticcheck // the global source is what is tested
		minimise(t, mixed, 1, 15, bowl)
		minimise(t, line, 1, 15, func(p []float64) float64 { return p[0] })
		if got := os.Getenv("GODEBUG"); got != godebug {
			t.Errorf("GODEBUG went from %q to %q", godebug, got)
		}
	}
	if rand.Int63() != rand.New(rand.NewSource(7)).Int63() {
		t.Error("the global source was drawn from, or seeded")
	}
}
