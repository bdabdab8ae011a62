package studies

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// TrialState says how a trial ended. A trial is stored only once it has.
type TrialState string

// The states, named as in Optuna.
const (
	Complete TrialState = "complete" // it ran on the whole tuning set
	Pruned   TrialState = "pruned"   // it was dropped early
	// Rejected is ours: an outside solver refused its values or took too long. It has no value.
	Rejected TrialState = "rejected"
)

// Trial is one λ tried on the tuning set.
type Trial struct {
	Number int
	Lambda solver.Lambda
	State  TrialState
	// Value is the mean number of expansions. For a pruned trial it is an
	// estimate, or NaN if there was no complete trial to scale it by.
	Value float64
	// Instances and Expansions are what the trial spent, as if its searches had
	// run one after another and none had been stored before.
	Instances  int
	Expansions float64
	// Method is the version of the sampler and race that made the trial.
	Method int
	// Shape is zero unless the algorithm is XBAE*.
	Shape solver.Shape
	// Own has the values of an outside solver's own parameters.
	Own kind.Own
}

// Values returns all that the trial tried.
func (t Trial) Values() kind.Values { return kind.Values{Lambda: t.Lambda, Shape: t.Shape, Own: t.Own} }

// With returns the trial with other values.
func (t Trial) With(v kind.Values) Trial {
	t.Lambda, t.Shape, t.Own = v.Lambda, v.Shape, v.Own
	return t
}

const (
	trialColumns = valueColumns + ", number, state, value, instances, expansions, method"
	selectTrials = `SELECT ` + trialColumns + ` FROM trials WHERE study_id = ? ORDER BY number`
)

func (s *Study) trialFields(t *Trial) []any {
	return valueFields(&s.Tunes, func(v kind.Values) { *t = t.With(v) }, &t.Number, &t.State, (*optional)(&t.Value), &t.Instances, &t.Expansions, &t.Method)
}

var insertTrial = `INSERT ` + insertion("trials", trialColumns+", study_id")

func (s *Study) trialValues(t Trial) []any {
	return valueValues(s.Tunes, t.Values(), t.Number, t.State, t.Value, t.Instances, t.Expansions, t.Method, s.id)
}

// AddTrial stores a study's next trial, and appends it to study.Trials. The
// caller must hold the study's Lock.
func (db *DB) AddTrial(ctx context.Context, study *Study, trial Trial) error {
	if err := db.exec(ctx, insertTrial, study.trialValues(trial)...); err != nil {
		return err
	}
	study.Trials = append(study.Trials, trial)
	return nil
}

// Best returns the earliest complete trial with the lowest value, if there is one.
func (s *Study) Best() (best Trial, ok bool) {
	for _, trial := range s.Trials {
		if trial.State == Complete && (!ok || trial.Value < best.Value) {
			best, ok = trial, true
		}
	}
	return best, ok
}

// Spent returns the expansions of all trials.
func (s *Study) Spent() (expansions float64) {
	for _, trial := range s.Trials {
		expansions += trial.Expansions
	}
	return expansions
}

// Method gives the versions of the sampler and race that made the trials, like
// "2", or "1+2" for a study that one version began and another continued.
func (s *Study) Method() string {
	var versions []string
	for _, trial := range s.Trials {
		versions = append(versions, strconv.Itoa(trial.Method))
	}
	return strings.Join(slices.Compact(versions), "+")
}
