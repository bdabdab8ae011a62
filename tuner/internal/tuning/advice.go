package tuning

import (
	"context"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
)

// A study is slow if it takes over slowSeconds, which is not judged on less than patientSeconds.
const slowSeconds, patientSeconds = 120, 2

// advice names the protocol quick if the study, which has had so many seconds, is slow.
func (t *tracker) advice(seconds float64) string {
	f := t.forecast()
	t.mu.Lock()
	defer t.mu.Unlock()
	// The search that is running has taken no longer than a mean one, for all we know.
	expected := seconds / (t.searches + 1) * float64(len(t.run.Set.Instances)) * t.passes()
	if t.estimate.answered {
		expected = seconds * min(f.Left, t.estimate.trials) / max(f.Done, 1)
	}
	unknown := t.estimate.trials == 0 || t.estimate.answered && f.Done == 0
	if seconds < patientSeconds || expected < slowSeconds || unknown {
		return ""
	}
	return "by its searches so far, this study will take minutes or more. " + quickHint(t.estimate.answered)
}

// quickHint says how to get an answer sooner. A study that has trials keeps its protocol.
func quickHint(hasTrials bool) string {
	if hasTrials {
		return "--protocol quick, with a --label of its own, gives an answer sooner"
	}
	return "--protocol quick gives an answer sooner"
}

// promising returns a further line for the error of a chain that the time limit has left with no answer.
// It is empty under the protocol quick, which answers as soon as anything is known.
func (c chain) promising(ctx context.Context) (string, error) {
	i := slices.IndexFunc(c, func(r *studyRun) bool { return !r.isAnswered() })
	r := c[i]
	if r.stored.Protocol == Quick {
		return "", nil
	}
	found := "no search has solved its instance yet"
	if i > 0 {
		found = fmt.Sprintf("the most promising values so far are %s, from the study that it starts from",
			c[i-1].progress.best())
	} else if best, err := r.bestOpener(ctx); err != nil {
		return "", err
	} else if best.solved > 0 {
		found = fmt.Sprintf("the most promising values so far are %s, which solved %d of the %d instances",
			r.kind.Describe(best.values), best.solved, len(r.Set.Instances))
	} else if r.stored.Protocol == Paper {
		found = "its first trial has not ended"
	}
	return fmt.Sprintf("\n%s: %s; %s", c.last().stored.Cell, found, quickHint(len(c[0].stored.Trials) > 0)), nil
}

// attempt is the stored searches of some values, by position. A search that is not there has the Value 0.
type attempt struct {
	values  kind.Values
	results []evaluate.Result
	solved  int
}

// beats reports whether a took less than b, on the instances that it solved and b has met.
func (a attempt) beats(b attempt) bool {
	var lead float64
	for position, own := range a.results {
		if other := b.results[position]; own.Status == solver.Solved && own.Value > 0 && other.Value > 0 {
			lead += other.Value - own.Value
		}
	}
	return lead > 0
}

// bestOpener returns the opener that has come furthest, unless another has shown itself cheaper.
func (r *studyRun) bestOpener(ctx context.Context) (best attempt, err error) {
	if err := r.tuning.Use(ctx, r.Set); err != nil {
		return best, err
	}
	var attempts []attempt
	for _, values := range r.openers() {
		cache, err := r.tuning.Cache(ctx, r.setting(values), 0)
		if err != nil {
			return best, err
		}
		a := attempt{values: values, results: make([]evaluate.Result, len(r.Set.Instances))}
		for position := range a.results {
			if result, stored := cache.Known(position, 0); stored {
				a.results[position] = result
				if result.Status == solver.Solved {
					a.solved++
				}
			}
		}
		attempts = append(attempts, a)
	}
	slices.SortStableFunc(attempts, func(a, b attempt) int { return b.solved - a.solved })
	for i, a := range attempts {
		if i == 0 || a.beats(best) {
			best = a
		}
	}
	return best, nil
}
