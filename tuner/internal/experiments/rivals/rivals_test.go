package rivals

import (
	"cmp"
	"context"
	"math"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
)

// valley costs 100 at λ = 0.5, and 100 more for each unit away from there.
var valley = Problem{W: 2 * solver.One, Instances: 10, Seed: 1,
	Cost: func(_ context.Context, lambda solver.Decimal, _ int, _ float64) (float64, error) {
		return 100 + 100*math.Abs(lambda.Float()-0.5), nil
	},
}

func TestRivalsAreChargedForEverySearch(t *testing.T) {
	var answers strings.Builder
	asked := strings.NewReader("search 0 0\nsearch 0.5 3\nsearch 0.5 3\nsearch 0 1 20\nbest 1\n")
	result, err := valley.serve(t.Context(), asked, &answers)
	if err != nil || result != (Result{solver.One, 370}) || answers.String() != "150\n100\n100\n20\n" {
		t.Errorf("got %+v after the answers %q; error %v", result, &answers, err)
	}
	for _, requests := range []string{"", "hello", "search x 0\nbest 1", "search 1 10\nbest 1", "best x"} {
		if _, err := valley.serve(t.Context(), strings.NewReader(requests), &answers); err == nil {
			t.Errorf("%q was taken", requests)
		}
	}
}

func TestRivalsFindTheValley(t *testing.T) {
	python := cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3")
	probes := map[Tuner][]string{Optuna(python): {"-c", "import optuna"}, Irace(): {"-e", "library(irace)"}}
	capped := map[string]Tuner{"Optuna": CappedOptuna(python), "irace": CappedIrace()}
	for tuner, probe := range probes {
		t.Run(tuner.Name, func(t *testing.T) {
			if exec.CommandContext(t.Context(), tuner.interpreter, probe...).Run() != nil {
				t.Skipf("%s is not installed", tuner.Name)
			}
			// With no budget, irace runs up to 1,000 searches, of up to 250 each.
			for budget, most := range map[float64]float64{0: 250_000, 40_000: 42_500} {
				problem := valley
				problem.Budget = budget
				result, err := tuner.Tune(t.Context(), problem)
				miss := math.Abs(result.Lambda.Float() - 0.5)
				if err != nil || miss > 0.1 || result.Spent < budget/2 || result.Spent > most {
					t.Errorf("with a budget of %g: %+v; error %v", budget, result, err)
				}
			}
			problem := valley
			problem.Instances, problem.Budget = 100, 30_000
			result, err := capped[tuner.Name].Tune(t.Context(), problem)
			miss := math.Abs(result.Lambda.Float() - 0.5)
			if err != nil || miss > 0.1 || result.Spent < problem.Budget/2 || result.Spent > problem.Budget {
				t.Errorf("with caps: %+v; error %v", result, err)
			}
			// Searches that turn out dearer than the first ones upset irace's plan, but not the budget.
			searches := 0
			problem.Cost = func(_ context.Context, lambda solver.Decimal, i int, limit float64) (float64, error) {
				searches++
				if searches > 30 {
					return limit, nil
				}
				return 1 + math.Round(10*math.Abs(lambda.Float()-0.5)) + float64(i%7)*20, nil
			}
			result, err = capped[tuner.Name].Tune(t.Context(), problem)
			if err != nil || result.Spent != problem.Budget {
				t.Errorf("with dearer searches: %+v; error %v", result, err)
			}
		})
	}
}
