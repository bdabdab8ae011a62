package tuning

import (
	"testing"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
)

func TestEqualWorkGetsAnEqualDefaultConfirmationInEveryObjective(t *testing.T) {
	for objective, spent := range map[kind.Measure]float64{"": 9.5e6, kind.Generated: 38e6, kind.Seconds: 2.85} {
		stored := studies.Study{
			Setup: studies.Setup{Objective: objective}, Trials: []studies.Trial{{Expansions: spent, Instances: 1000}},
		}
		if got := (&Study{Confirm: &Confirm{}}).budgetFor(&stored); got != 5 {
			t.Errorf("%s: the budget is %g times the trials, want 5", objective, got)
		}
	}
}
