package tuning

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/confirm"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// outOfMemory is the end of some values. Where no others fit, it stops their study.
type outOfMemory struct{ error }

func isOutOfMemory(err error) bool { return errors.As(err, &outOfMemory{}) }

func (r *studyRun) shortOfMemory(values kind.Values, instance instances.Instance) error {
	return outOfMemory{fmt.Errorf("at %s, the search of %q ran out of memory %s",
		r.kind.Describe(values), instance, r.tuning.Shortage())}
}

func ranOutOfMemory(trial studies.Trial) bool { return trial.Cause == studies.OutOfMemory }

// lacksMemory reports whether a study has no result, and memory is to blame.
func lacksMemory(stored *studies.Study) bool {
	_, answered := stored.Best()
	return !answered && slices.ContainsFunc(stored.Trials, ranOutOfMemory)
}

// nothingFits reports whether the study should stop for more memory: it has no answer after
// its openers, or under the paper's protocol, after the trials that are drawn uniformly.
// An opener that pilot runs have dropped is far worse than one that then ran out.
func (r *studyRun) nothingFits() bool {
	if r.isAnswered() || !lacksMemory(&r.stored) {
		return false
	}
	first := len(r.openers())
	if r.stored.Protocol == Paper {
		first = max(first, uniformTrials)
	}
	return r.stored.ProposedTrials() >= min(first, r.Wanted.Wanted)
}

// stopForMemory returns the error of a study in which nothingFits.
func (r *studyRun) stopForMemory() error {
	reason := "the values tried so far ran out of memory " + r.tuning.Shortage()
	if r.stored.ProposedTrials() < len(r.openers()) {
		reason += ", or with more --trials"
	}
	if r.stored.Protocol != Quick {
		reason += "; --protocol quick, under a --label of its own, need not solve the hardest instances"
	}
	return outOfMemory{errors.New(reason)}
}

// ranOut ends a finalist that ran out of memory in the last of some searches. It withdraws if
// another finalist solves that instance, and else the study stops. The first search that ran
// out decides, whichever of them ended first.
func (c *confirmation) ranOut(ctx context.Context, worker *pool.Worker, finalist int, searches []confirm.Search) error {
	var position int
	for i := range searches {
		position = searches[i].Position
		limit := min(searches[i].Limit, c.cap)
		result, err := c.caches[finalist].Get(ctx, worker, position, limit)
		if err != nil {
			return err
		}
		if result.Status == solver.OutOfMemory && result.Value < limit {
			break
		}
	}
	shortage := c.shortOfMemory(c.trials[finalist].Values(), c.fresh.Set.Instances[position])
	for _, other := range c.trials {
		if other.Number == c.trials[finalist].Number {
			continue
		}
		cache, err := c.fresh.Cache(ctx, c.setting(other.Values()), other.Number)
		if err != nil {
			return err
		}
		result, err := cache.Get(ctx, worker, position, c.cap)
		if err != nil {
			return err
		}
		if result.Status == solver.Solved {
			return errors.Join(shortage, withdrawal{finalist})
		}
	}
	return shortage
}
