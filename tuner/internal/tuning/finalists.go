package tuning

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/confirm"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
)

const (
	// A sampled trial is a close loser within this factor of the best. At most closeLosers are taken.
	closeFactor, closeLosers = 1.5, 8
	// Sampled trials count as one within this distance along each axis of the sampler's cube.
	sameSpot = 0.04
)

// contenders returns the trials that could still be best, most promising first: the
// best, the openers, and close losers that lie apart from each other. If that leaves the best
// alone, the runner-up joins it, so that no confirmation rests on the tuning set.
func (r *studyRun) contenders() []studies.Trial {
	best, _ := r.stored.Best()
	cube, openers := kind.Cube{Kind: r.kind, Region: r.stored.Region()}, r.openers()
	isOpener := func(t studies.Trial) bool {
		return t.Source == studies.FromUser || slices.Contains(openers, t.Values())
	}
	ranked, _ := r.stored.Standings()
	ranked = slices.DeleteFunc(slices.Clone(ranked), func(t studies.Trial) bool { return math.IsNaN(t.Value) })
	slices.SortStableFunc(ranked, func(a, b studies.Trial) int { return cmp.Compare(a.Value, b.Value) })
	ranked = slices.DeleteFunc(ranked, func(t studies.Trial) bool { return t.Values() == best.Values() })
	chosen, losers := []studies.Trial{best}, 0
	for _, trial := range ranked {
		point := cube.Point(trial.Values())
		beside := func(other studies.Trial) bool {
			near := func(a, b float64) bool { return math.Abs(a-b) < sameSpot }
			return slices.EqualFunc(point, cube.Point(other.Values()), near)
		}
		switch {
		case slices.ContainsFunc(chosen, func(t studies.Trial) bool { return t.Values() == trial.Values() }):
		case isOpener(trial):
			chosen = append(chosen, trial)
		case losers == closeLosers || trial.Value > closeFactor*best.Value:
		case trial.Value == best.Value && best.Instances >= confirm.AlikeAfter: // on fewer, a tie may be chance
		case !slices.ContainsFunc(chosen, beside):
			chosen, losers = append(chosen, trial), losers+1
		}
	}
	if len(chosen) == 1 && len(ranked) > 0 {
		return append(chosen, ranked[0])
	}
	return chosen
}

// chooseFinalists returns the contenders whose first round takes at most a quarter of the
// budget, but two if there are two.
func (r *studyRun) chooseFinalists(budget float64) (trials []studies.Trial, finalists []confirm.Finalist) {
	contenders, firstRound := r.contenders(), 0.0
	for i, trial := range contenders {
		firstRound += float64(confirm.FirstRound * trial.Value)
		if i >= 2 && firstRound > budget/4 {
			break
		}
		deficit := (trial.Value - contenders[0].Value) * float64(trial.Instances)
		trials = append(trials, trial)
		finalists = append(finalists, confirm.Finalist{Mean: trial.Value, Deficit: deficit})
	}
	return trials, finalists
}

const (
	// A result is doubtful if a contender could be better by this factor.
	doubtfulAbove = 1.05
	// Fewer instances than this tell nothing of the spread.
	fewestToJudge = 5
)

// isDoubtful reports whether the tuning set leaves it open that another trial is
// clearly better than the best. It reads stored searches alone.
func (r *studyRun) isDoubtful(ctx context.Context) (bool, error) {
	if r.stored.Protocol == Quick { // its outputs say how little its result rests on
		return false, nil
	}
	if err := r.tuning.Use(ctx, r.Set); err != nil {
		return false, err
	}
	var best *evaluate.Cache
	for _, trial := range r.contenders() {
		rival, err := r.tuning.Cache(ctx, r.setting(trial.Values()), trial.Number)
		if err != nil {
			return false, err
		}
		if best == nil {
			best = rival
			continue
		}
		// How far a dropped trial's last search got depends on the number of jobs.
		steps := trial.Instances
		if trial.State != studies.Complete {
			steps--
		}
		var own, theirs []float64
		for _, position := range r.orderOf(trial.Number)[:steps] {
			a, _ := best.Known(position, 0)
			b, _ := rival.Known(position, 0)
			if a.Status == solver.Solved && b.Status == solver.Solved {
				own, theirs = append(own, a.Value), append(theirs, b.Value)
			}
		}
		if len(own) >= fewestToJudge && confirm.RoughBound(own, theirs) > doubtfulAbove {
			return true, nil
		}
	}
	return false, nil
}
