package studies

import (
	"context"
	"database/sql"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// TrialState says how a trial ended. A trial is stored only once it has.
type TrialState string

// The states, named as in Optuna.
const (
	Complete TrialState = "complete" // it ran on the whole tuning set
	Pruned   TrialState = "pruned"   // it was dropped early
	// Rejected is ours: an outside solver refused its values or took too long, or its
	// paths were too long. It has no value.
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

	// Source is empty if the study proposed the values itself.
	Source TrialSource
	// Cause says why the trial was rejected, if that is known. Allowed is the memory in
	// bytes, or the seconds, that were too few.
	Cause   Cause
	Allowed float64
	// CostRatio is its paths' total cost over the optimum, or 0 if that was not measured.
	CostRatio float64

	// The protocol quick runs its trials in stages, numbered from 1, on more and more
	// instances. Cap limits each search of the stage, unless it is 0. A trial's Value
	// counts a search that reached the cap as the cap, so it compares within its stage alone.
	Stage int
	Cap   float64
	// Partial is zero unless the trial took the lead in its stage.
	Partial table.Partial
	// Results is the protocol quick's record of the trial's searches, as docs/reference/database.md describes it.
	Results string
}

// TrialSource says where a trial's values came from.
type TrialSource string

// The sources.
const (
	FromUser  TrialSource = "try"   // the user asked for them
	FromRetry TrialSource = "retry" // an earlier trial with them was rejected, and more is allowed now
)

// Cause says why a trial was rejected.
type Cause string

// The causes.
const (
	OutOfMemory   Cause = "memory"
	OutOfTime     Cause = "time-out"
	OverCostLimit Cause = "cost" // its CostRatio is above its study's MaxCostRatio
)

// Values returns all that the trial tried.
func (t Trial) Values() kind.Values { return kind.Values{Lambda: t.Lambda, Shape: t.Shape, Own: t.Own} }

// With returns the trial with other values.
func (t Trial) With(v kind.Values) Trial {
	t.Lambda, t.Shape, t.Own = v.Lambda, v.Shape, v.Own
	return t
}

const (
	trialColumns = valueColumns + ", number, state, value, instances, expansions, method, source, cause, allowed, " +
		"stage, cap, partial_size, left_out, partial_mean, results, cost_ratio"
	selectTrials = `SELECT ` + trialColumns + ` FROM trials WHERE study_id = ? ORDER BY number`
)

func (s *Study) trialFields(t *Trial) []any {
	return valueFields(&s.Tunes, func(v kind.Values) { *t = t.With(v) },
		&t.Number, &t.State, (*optional)(&t.Value), &t.Instances,
		&t.Expansions, &t.Method, &t.Source, &t.Cause, &t.Allowed,
		&t.Stage, &t.Cap, &t.Partial.Instances, &t.Partial.LeftOut, &t.Partial.Mean, &t.Results,
		(*zeroIfNull)(&t.CostRatio))
}

var insertTrial = `INSERT ` + insertion("trials", trialColumns+", study_id")

func (s *Study) trialValues(t Trial) []any {
	return valueValues(s.Tunes, t.Values(),
		t.Number, t.State, t.Value, t.Instances, t.Expansions, t.Method, t.Source, t.Cause, t.Allowed,
		t.Stage, t.Cap, t.Partial.Instances, t.Partial.LeftOut, t.Partial.Mean, t.Results,
		sql.NullFloat64{Float64: t.CostRatio, Valid: t.CostRatio > 0}, s.id)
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

// ProposedTrials counts the trials whose values the study chose itself. They alone count towards Wanted.
func (s *Study) ProposedTrials() (count int) {
	for i := range s.Trials {
		if s.Trials[i].Source == "" {
			count++
		}
	}
	return count
}

// Best returns the earliest complete trial with the lowest value, if there is one. Under
// the protocol quick, it is the last that took the lead, unless its paths have since proved too long.
func (s *Study) Best() (best Trial, ok bool) {
	for _, trial := range s.Trials {
		if trial.Partial.Instances > 0 ||
			trial.Stage == 0 && trial.State == Complete && (!ok || trial.Value < best.Value) {
			best, ok = trial, true
		} else if trial.Cause == OverCostLimit && trial.Values() == best.Values() {
			best, ok = Trial{}, false
		}
	}
	return best, ok
}

// NearestToCostLimit returns the trial with the shortest paths, of those that were over MaxCostRatio.
// Ratios compare within a stage alone, so the last stage that has any decides.
func (s *Study) NearestToCostLimit() (nearest Trial, ok bool) {
	for _, trial := range s.Trials {
		isNearer := !ok || trial.Stage > nearest.Stage ||
			trial.Stage == nearest.Stage && trial.CostRatio < nearest.CostRatio
		if trial.Cause == OverCostLimit && isNearer {
			nearest, ok = trial, true
		}
	}
	return nearest, ok
}

// Estimates returns the trials' values on one scale, that of the first stage. A later
// stage begins by running the leader again, which links its values to those before.
func (s *Study) Estimates() []float64 {
	estimates, scale := make([]float64, len(s.Trials)), 1.0
	var leader Trial
	for i, trial := range s.Trials {
		if trial.Partial.Instances > 0 {
			if leader.Value > 0 && trial.Value > 0 && trial.Stage != leader.Stage {
				scale *= leader.Value / trial.Value
			}
			leader = trial
		}
		estimates[i] = scale * trial.Value
	}
	return estimates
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
