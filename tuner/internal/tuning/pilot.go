package tuning

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/race"
)

// A study's first trial has no rival to race, and so no cap. Pilot runs of the openers,
// on a few instances, keep it from being a very bad one.
const (
	pilotSteps = 4
	// Up to so many expansions on those steps, no λ is worth doubting.
	pilotBudget = 1 << 20
	// An opener that needs this many times less shows a trial to be hopeless.
	hopelessFactor = 8
	// A study of several values takes one instance in so many for its pilot runs.
	pilotShare = 25
)

// isHopeless gives the first few instances of a trial with no rival a growing budget.
// Whenever that runs out, the openers still to come get a fraction of it, and if one
// of them finishes first, the trial is hopeless. spent is the work of all runs that
// ran out, and of the opener that won.
func (r *studyRun) isHopeless(
	ctx context.Context, worker *pool.Worker, trial studies.Trial, order []int,
) (hopeless bool, spent float64, err error) {
	openers, next := r.openers(), r.stored.ProposedTrials()
	if trial.Source == "" {
		next++
	}
	// Left to itself, a study with a base starts from tuned values, and a wide one from its cheapest opener.
	trusted := trial.Source == "" && len(r.stored.Start) == 0 && (r.base != nil || r.kind.Wide())
	if next >= len(openers) || trusted || r.stored.Protocol == Paper || !r.tuning.Stops() {
		return false, 0, nil
	}
	order = order[:min(pilotSteps, len(order))]
	for budget := r.firstBudget(pilotBudget); ; budget *= 4 {
		own, err := r.pilot(ctx, worker, trial.Values(), order, budget)
		if err != nil || !own.ranOut {
			return false, spent, err
		}
		spent += own.spent
		for _, opener := range openers[next:] {
			other, err := r.pilot(ctx, worker, opener, order, budget/hopelessFactor)
			spent += other.spent
			if err != nil || other.finished {
				return err == nil, spent, err
			}
		}
	}
}

// picksFirstOpener reports whether the study begins with its cheapestOpener. Among those
// of several values, any may be ten times worse than another.
func (r *studyRun) picksFirstOpener() bool {
	return r.kind.Wide() && r.base == nil && len(r.stored.Start) == 0 && r.stored.Protocol == Fast
}

// cheapestOpener gives the openers a budget on a few instances, which grows fourfold
// until one finishes within it.
func (r *studyRun) cheapestOpener(
	ctx context.Context, worker *pool.Worker,
) (first kind.Values, spent float64, err error) {
	order := r.orderOf(0)
	order = order[:min(max(len(order)/pilotShare, pilotSteps), len(order))]
	first, budget := r.openers()[0], cmp.Or(r.firstBudget(pilotBudget/16), evaluate.Unlimited)
	for found, hope := false, true; !found && hope; budget *= 4 {
		hope = false
		for _, opener := range r.openers() {
			tried, err := r.pilot(ctx, worker, opener, order, budget)
			if err != nil {
				return first, spent, err
			}
			spent, hope = spent+tried.spent, hope || tried.ranOut
			if tried.finished {
				first, budget, found = opener, tried.spent, true
			}
		}
	}
	return first, spent, nil
}

// firstBudget puts expansions into the objective's unit, and lowers them to suit an outside solver's cap.
func (r *studyRun) firstBudget(expansions float64) float64 {
	return min(expansions*evaluate.PerExpansion(r.stored.Objective), math.Ceil(r.tuning.Solver.Cap()/64))
}

// pilotRun is how values did on a few instances under a budget. If they have neither
// finished nor run out of it, memory ran out, or an outside solver has rejected them or reached its cap.
type pilotRun struct {
	spent            float64
	finished, ranOut bool
}

func (r *studyRun) pilot(
	ctx context.Context, worker *pool.Worker, values kind.Values, order []int, budget float64,
) (pilotRun, error) {
	contest := race.New(order, budget, r.tuning.Stops())
	err := r.race(ctx, worker, values, uncapped{contest})
	// The trial itself will deal with these.
	if errors.Is(err, errRejected) || errors.Is(err, evaluate.ErrTimeOut) || isOutOfMemory(err) {
		return pilotRun{spent: contest.Spent()}, nil
	}
	return pilotRun{contest.Spent(), !contest.Dropped(), contest.Spent() >= budget}, err
}

// A default tuning set doubles, up to mostInstances, while one pass over it stays within
// passBudget expansions. Its first openers and instances give the estimate of a pass.
const (
	mostInstances, passBudget      = 1600, 5_000_000
	sizingOpeners, sizingInstances = 3, 16
)

// AffordableSizes returns the larger tuning sets that a study's searches are cheap
// enough for, by their numbers of instances. It stores nothing. The protocol quick
// affords any, since its stages take in only as many instances as its budget allows.
func (s *Study) AffordableSizes(ctx context.Context, worker *pool.Worker) (sizes []int, err error) {
	size := len(s.Set.Instances)
	var mean int64
	if s.Wanted.Protocol != Quick {
		mean, err = s.estimateMean(ctx, worker, passBudget/int64(2*size))
	}
	for size *= 2; size <= mostInstances && int64(size)*mean <= passBudget; size *= 2 {
		sizes = append(sizes, size)
	}
	return sizes, err
}

// estimateMean returns the mean expansions of the cheapest opener, or more than most.
func (s *Study) estimateMean(ctx context.Context, worker *pool.Worker, most int64) (mean int64, err error) {
	k, first := s.Wanted.Kind(), s.Set.Instances[:min(sizingInstances, len(s.Set.Instances))]
	openers := k.Openers(s.Wanted.Region(), kind.Values{})
	least := (most + 1) * int64(len(first))
	for _, opener := range openers[:min(sizingOpeners, len(openers))] {
		params, total := opener.Params(k.Algorithm(), s.Wanted.W), int64(0)
		for i := 0; i < len(first) && total < least; i++ {
			params.Limit = least - total
			found, err := evaluate.Search(ctx, worker, first[i], s.Wanted.Heuristic, params)
			if err != nil {
				return most + 1, err
			}
			total += found.Expansions
			if found.Status == solver.OutOfMemory { // this opener has lost
				total = least
			}
		}
		least = min(least, total)
	}
	return least / int64(len(first)), nil
}
