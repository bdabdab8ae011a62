package tuning

import (
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// An extra trial has a Source: its values are the user's, or get a second chance. Those that
// are pending run before the study's own next trial. They are raced like openers, and count
// neither among them nor towards the trials wanted.

// nextExtra returns the first pending extra trial, with its values and its source.
func (r *studyRun) nextExtra() (trial studies.Trial, pending bool, err error) {
	if rejected, ok := r.nextRetry(); ok {
		return studies.Trial{Source: studies.FromRetry}.With(rejected.Values()), true, nil
	}
	given, err := r.untried(&r.stored)
	if len(given) == 0 {
		return trial, false, err
	}
	return studies.Trial{Source: studies.FromUser}.With(given[0]), true, nil
}

// hasExtra also holds if nextExtra has an error to report.
func (r *studyRun) hasExtra() bool {
	_, pending, err := r.nextExtra()
	return pending || err != nil
}

// allowance is how much this run allows of what a trial was rejected for lack of, in the
// unit of [studies.Trial.Allowed]. It is 0 for a cause that no run can remove.
func (r *studyRun) allowance(cause studies.Cause) float64 {
	switch cause {
	case studies.OutOfMemory:
		return float64(r.tuning.Memory)
	case studies.OutOfTime:
		return r.Timeout.Seconds()
	default:
		return 0
	}
}

// nextRetry returns the first trial that was allowed less than this run allows, and whose
// values have had no trial since. A run does not retry what it has rejected itself: the
// system may keep granting it less than it allows.
func (r *studyRun) nextRetry() (studies.Trial, bool) {
	trials := r.stored.Trials
	for i := range min(r.inherited, len(trials)) {
		trial := &trials[i]
		if trial.Cause == "" || trial.Allowed >= r.allowance(trial.Cause) {
			continue
		}
		if !slices.ContainsFunc(trials[i+1:], func(t studies.Trial) bool { return t.Values() == trial.Values() }) {
			return *trial, true
		}
	}
	return studies.Trial{}, false
}

// ownTrial returns the trial at a place among the study's own, if it has that many.
func ownTrial(stored *studies.Study, place int) (studies.Trial, bool) {
	for i := range stored.Trials {
		if stored.Trials[i].Source != "" {
			continue
		}
		if place == 0 {
			return stored.Trials[i], true
		}
		place--
	}
	return studies.Trial{}, false
}

// outcomeOfExtra tells the user what became of an extra trial that has just been stored.
func (r *studyRun) outcomeOfExtra(trial studies.Trial) string {
	tried := "tried " + r.kind.Describe(trial.Values())
	if trial.Source == studies.FromRetry {
		tried += " again"
	}
	switch best, ok := r.stored.Best(); {
	case trial.Cause == studies.OverCostLimit:
		return fmt.Sprintf("%s: rejected, as its paths cost %s times the optimum",
			tried, sheet.Fixed(trial.CostRatio, 4))
	case trial.State == studies.Rejected:
		return tried + ": rejected"
	case !ok:
		return tried + ": dropped, as far worse than an opener"
	case best.Number != trial.Number:
		return fmt.Sprintf("%s: no better than %s", tried, r.kind.Describe(best.Values()))
	}
	outcome := fmt.Sprintf("%s: the best so far, %s", tried, r.mean(trial.Value))
	if winner, _ := r.stored.Winner(); winner.Values() != trial.Values() && r.Confirm == nil {
		outcome += fmt.Sprintf("; but the result stays the confirmed %s until you run this with --confirm",
			r.kind.Describe(winner.Values()))
	}
	return outcome
}
