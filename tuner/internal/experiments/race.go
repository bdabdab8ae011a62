package main

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
)

// standings hold, for each replay, λ*'s total over that of the best value tried, the
// work in passes of that value over the set, and the share of trials that tied.
type standings struct{ regrets, passes, ties []float64 }

func (t *standings) add(l landscape, study studies.Study) {
	least, ties := math.Inf(1), 0.0
	var leader []float64
	for _, trial := range study.Trials {
		costs := l.at(trial.Lambda.Forward)
		least = min(least, floats.Sum(costs))
		if slices.Equal(costs, leader) {
			ties++
		}
		if trial.State == studies.Complete && (leader == nil || floats.Sum(costs) < floats.Sum(leader)) {
			leader = costs
		}
	}
	t.regrets = append(t.regrets, floats.Sum(leader)/least)
	t.passes = append(t.passes, study.Spent()/least)
	t.ties = append(t.ties, ties/float64(len(study.Trials)))
}

func (t *standings) row(size int, cell string) []sheet.Value {
	replays := float64(len(t.regrets))
	within := func(factor float64) sheet.Value {
		return sheet.Fixed(float64(floats.Count(func(regret float64) bool { return regret <= factor }, t.regrets))/replays, 2)
	}
	return []sheet.Value{
		sheet.Fixed(float64(size), 0), sheet.String(cell), sheet.Fixed(replays, 0), within(1), within(1.01), sheet.Fixed(stat.Mean(t.regrets, nil), 4),
		sheet.Fixed(slices.Max(t.regrets), 3), sheet.Fixed(stat.GeometricMean(t.passes, nil), 2), sheet.Fixed(stat.Mean(t.ties, nil), 2),
	}
}

// race replays recorded landscapes, to see how often the best value tried wins.
func (l *lab) race(ctx context.Context) ([]sheet.Sheet, error) {
	columns := []string{"instances", "cell", "replays", "best tried wins", "within 1%", "mean regret", "worst", "passes", "tied trials"}
	bySize, byCell := sheet.Sheet{Title: "Replays by set size", Columns: columns}, sheet.Sheet{Title: "Replays by cell", Columns: columns}
	for _, round := range []struct{ size, seeds int }{{100, 60}, {600, 20}, {2000, 10}} {
		var all standings
		for _, s := range surveys {
			if s.instances < round.size {
				continue
			}
			whole, err := l.record(ctx, s, surveySeed)
			if err != nil {
				return nil, err
			}
			l.progressf("replaying %d instances of %s", round.size, s)
			var cell standings
			for seed := range round.seeds {
				part := whole.part(seed*round.size, round.size)
				set := part.set(round.size, func(position int) int { return position })
				summaries, err := l.tuneInTurn(ctx, tuner.Study{Set: set, Heuristic: "none", W: s.w, Seed: int64(seed + 1)})
				if err != nil {
					return nil, err
				}
				study := summaries[0].Studies[0]
				cell.add(part, study)
				all.add(part, study)
			}
			byCell.Add(cell.row(round.size, s.String())...)
		}
		bySize.Add(all.row(round.size, "all")...)
	}
	return []sheet.Sheet{bySize, byCell}, nil
}
