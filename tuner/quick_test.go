package tuner_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/c-bata/goptuna"
	"github.com/c-bata/goptuna/cmaes"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
)

// valley is least at λ = 0.6, which no opener has. Instances differ up to tenfold.
func valley(instance int, lambda solver.Lambda) float64 {
	return math.Round(1e6 * float64(1+instance%10) * (1 + 4*math.Abs(lambda.Forward.Float()-0.6)))
}

// hardStudy has 100 instances, of which every fifth ends as hardest says.
func hardStudy(hardest solver.Result) tuner.Study {
	study := scriptedStudy(100, func(instance int, _ *solver.Workspace, params solver.Params) solver.Result {
		if instance%5 == 4 {
			return hardest
		}
		return solver.Result{Status: solver.Solved, Expansions: int64(valley(instance, params.Lambda))}
	})
	study.W, study.Trials, study.Protocol = 2*solver.One, 0, tuner.Quick
	return study
}

var endless = solver.Result{Status: solver.Solved, Expansions: 1e17}

func TestQuickFindsTheValleyForAboutAPassWithoutTheHardestInstances(t *testing.T) {
	for name, hardest := range map[string]solver.Result{
		"endless": endless, "too large": {Status: solver.OutOfMemory, Expansions: 3e6},
	} {
		summary := tune(t, openDB(t), 1, hardStudy(hardest))
		stored := summary.Studies[0]
		best, _ := stored.Best()
		if math.Abs(best.Lambda.Forward.Float()-0.6) > 0.11 || best.State == studies.Complete || best.Partial.LeftOut == 0 {
			t.Errorf("%s: the best trial is %+v", name, best)
		}
		origin := studies.Table(summary.Studies)[0].Origin
		if !math.IsNaN(origin.MeanExpansions) || origin.Partial.Instances < 8 || origin.Incomplete != "" || summary.Expansions > 2.5e9 {
			t.Errorf("%s: after %d expansions, the origin is %+v", name, summary.Expansions, origin)
		}
	}
}

func TestQuickKeepsToItsBudgetAndAHigherOneContinues(t *testing.T) {
	for _, k := range kind.All() {
		study := smallStudies(t)[0]
		study.Trials, study.Tunes, study.PerDirection = 0, k.Algorithm(), k == kind.PerDirection
		stepwise, shorter := openDB(t), 0
		var trials string
		for _, study.Budget = range []float64{6000, 15_000, 40_000} {
			direct := tune(t, openDB(t), 1, study)
			continued := tune(t, stepwise, 3, study)
			stored, allowed := direct.Studies[0], study.Budget
			if k == kind.PerDirection { // its base has a budget too, and a start that depends on it
				allowed *= 2
			} else if trials = trialsOf(direct); trialsOf(continued) != trials {
				t.Errorf("%s: continued to %g, the trials are\n%s\nwant\n%s", k, study.Budget, trialsOf(continued), trials)
			}
			if stored.Spent() > study.Budget || float64(direct.Expansions) > allowed || len(continued.Studies[0].Trials) <= shorter {
				t.Errorf("%s: a budget of %g gives %d trials that spent %g, and really %d",
					k, study.Budget, len(stored.Trials), stored.Spent(), direct.Expansions)
			}
			shorter = len(continued.Studies[0].Trials)
			if finished, err := study.FinishedIn(continued.Studies); !finished || err != nil {
				t.Errorf("%s: at %g it is not finished: %v", k, study.Budget, err)
			}
			if again := tune(t, stepwise, 1, study); again.Searches > 0 {
				t.Errorf("%s: the same budget again runs %d searches", k, again.Searches)
			}
		}
	}
}

func TestQuickGivesTheSameTrialsWhenInterrupted(t *testing.T) {
	wanted := smallStudies(t)
	for i := range wanted {
		wanted[i].Trials, wanted[i].Budget = 0, 60_000
	}
	want, db := trialsOf(tune(t, openDB(t), 1, wanted...)), openDB(t)
	for limit := time.Millisecond; ; limit += time.Millisecond {
		summary, err := tuner.Tune(t.Context(), db, wanted, tuner.Options{Jobs: 1, Deadline: time.Now().Add(limit)})
		if err != nil && !errors.Is(err, tuner.ErrIncomplete) {
			t.Fatal(err)
		}
		if !summary.TimeUp {
			if got := trialsOf(summary); got != want {
				t.Errorf("the trials are\n%s\nwant\n%s", got, want)
			}
			return
		}
	}
}

func TestQuickEndsOnTheWholeSetWhereThatIsCheap(t *testing.T) {
	study := smallStudies(t)[0]
	study.Protocol, study.Trials = tuner.Quick, 60
	stored := tune(t, openDB(t), 2, study).Studies[0]
	best, _ := stored.Best()
	if len(stored.Trials) != 60 || best.State != studies.Complete || best.Value != meanAt(t, study, best.Lambda) {
		t.Errorf("of %d trials, the best is %+v", len(stored.Trials), best)
	}
}

func TestABudgetTooSmallForAnAnswerSaysSo(t *testing.T) {
	study := hardStudy(endless)
	study.Budget = 5000
	summary, err := tuner.Tune(t.Context(), openDB(t), []tuner.Study{study}, tuner.Options{})
	if !errors.Is(err, tuner.ErrIncomplete) || !strings.Contains(err.Error(), "raise --budget") || summary.Expansions > 5000 {
		t.Errorf("after %d expansions: %v", summary.Expansions, err)
	}
}

func TestQuickConfirmsUnderItsCap(t *testing.T) {
	study, fresh := hardStudy(endless), hardStudy(endless).Set
	study.Set.Instances, fresh.Instances = study.Set.Instances[:50], fresh.Instances[50:]
	study.Confirm = &tuner.Confirm{Set: fresh, Budget: 3}
	summary := tune(t, openDB(t), 2, study)
	if c := summary.Studies[0].Confirmation; !c.Ended() || c.Instances() < 16 || !(c.Mean < 2e7) || summary.Expansions > 2e10 {
		t.Errorf("after %d expansions, the confirmation is %+v", summary.Expansions, c)
	}
}

// stubborn is an outside solver that cannot be stopped. It refuses λ = 0, takes too long on
// every fifth instance, and does best with a beam of 7.
type stubborn struct{}

func (stubborn) String() string { return "stubborn" }

func (stubborn) Run(_ context.Context, call tuner.Call) (float64, error) {
	beam, err := strconv.ParseFloat(call.Own.Get("beam"), 64)
	switch {
	case call.Lambda.Forward == 0:
		return math.Inf(1), nil
	case call.Position%5 == 4:
		return 0, fmt.Errorf("%w: it is too hard", tuner.ErrTimeOut)
	}
	return valley(call.Position, call.Lambda) * (1 + math.Abs(beam-7)), err
}

func TestQuickTunesARunnerThatCannotBeStopped(t *testing.T) {
	study := hardStudy(endless)
	study.Runner = stubborn{}
	study.Parameters, _ = kind.Declare("beam=1..9")
	stored := tune(t, openDB(t), 2, study).Studies[0]
	best, _ := stored.Best()
	rejected := slices.DeleteFunc(slices.Clone(stored.Trials), func(t studies.Trial) bool { return t.State != studies.Rejected })
	if best.Own.Get("beam") != "7" || best.Partial.LeftOut == 0 || len(rejected) == 0 {
		t.Errorf("the best trial is %+v, and %d are rejected", best, len(rejected))
	}
	if slices.ContainsFunc(rejected, func(t studies.Trial) bool { return t.Lambda.Forward != 0 }) {
		t.Errorf("the hard instances have rejected some of %+v", rejected)
	}
}

func TestQuickOpensWithTheShippedValuesOfAnotherSizeAlone(t *testing.T) {
	shipped, err := table.Builtin().Lookup(table.Cell{Row: table.Row{Domain: "pancake", Heuristic: "gap-1"}, W: 15_000})
	if err != nil {
		t.Fatal(err)
	}
	for size, borrows := range map[string]bool{"10": true, "18": false} {
		study := tuner.Study{Set: load(t, domains.Pancake, size, "random:8"), Heuristic: "gap-1", W: 15_000, Trials: 6, Budget: 1e6}
		stored := tune(t, openDB(t), 1, study).Studies[0]
		if opens := stored.Trials[0].Lambda == shipped.Lambda; opens != borrows || (len(stored.Start) > 0) != borrows {
			t.Errorf("%s pancakes start from %v, and the shipped λ is %s", size, stored.Start, shipped.Lambda)
		}
	}
}

func TestANamedBudgetLimitsTheDefaultConfirmation(t *testing.T) {
	study := smallStudies(t)[0]
	study.Trials, study.Budget = 0, 30_000
	stored := tune(t, openDB(t), 2, confirming(t, study, 0)).Studies[0]
	if allowed := stored.Confirmation.Budget * stored.Spent(); allowed > study.Budget || allowed < 0.9*study.Budget {
		t.Errorf("a budget of %g allows the confirmation %g", study.Budget, allowed)
	}
}

func TestAStudyKeepsTheBudgetThatRepeatsIt(t *testing.T) {
	for _, budgets := range [][2]float64{{6000, 0}, {0, 6000}} {
		db, study := openDB(t), smallStudies(t)[0]
		study.Protocol, study.Trials, study.Budget = tuner.Quick, 60, budgets[0]
		first := tune(t, db, 2, study)
		study.Budget = budgets[1]
		second := tune(t, db, 2, study)
		finished, err := study.FinishedIn(second.Studies)
		if got := second.Studies[0]; got.Budget != budgets[0] || trialsOf(second) != trialsOf(first) || !finished {
			t.Errorf("%v: the budget is %g, with %d trials after %d; finished: %t, %v",
				budgets, got.Budget, len(got.Trials), len(first.Studies[0].Trials), finished, err)
		}
	}
}

// formula is an outside solver that cannot be stopped, and costs what a function says.
type formula func(tuner.Call) float64

func (formula) String() string { return "formula" }

func (f formula) Run(_ context.Context, call tuner.Call) (float64, error) { return f(call), nil }

func TestQuickGoesOnAfterInstancesThatCostNothing(t *testing.T) {
	study, free := hardStudy(endless), map[int]bool{}
	study.Runner = formula(func(call tuner.Call) float64 {
		if len(free) < 2 {
			free[call.Position] = true
		}
		if free[call.Position] {
			return 0
		}
		return valley(call.Position, call.Lambda)
	})
	best := bestOf(t, tune(t, openDB(t), 1, study).Studies[0])
	if best.Partial.Instances < 8 || math.Abs(best.Lambda.Forward.Float()-0.6) > 0.15 {
		t.Errorf("the best trial is %+v", best)
	}
}

func TestQuickTakesOtherSamplers(t *testing.T) {
	study := smallStudies(t)[0]
	study.Tunes, study.Trials, study.Budget = solver.XBAE, 70, 1e6
	random, relative := study, study
	random.Sampler, relative.RelativeSampler = goptuna.NewRandomSampler(), cmaes.NewSampler()
	ours := trialsOf(tune(t, openDB(t), 2, study))
	for _, other := range []tuner.Study{random, relative} {
		summary := tune(t, openDB(t), 2, other)
		stored := summary.Studies[0]
		if best := bestOf(t, stored); len(stored.Trials) != 70 || best.Stage < 5 || trialsOf(summary) == ours {
			t.Errorf("%s: of %d trials, the best is %+v", stored.Sampler, len(stored.Trials), best)
		}
	}
}
