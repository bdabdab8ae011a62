package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// comparison sets what the paper's database holds so far against the paper.
func (l *lab) comparison(ctx context.Context) ([]sheet.Sheet, error) {
	all, tested, err := l.stored(ctx)
	if err != nil {
		return nil, err
	}
	finished := slices.DeleteFunc(all, func(s studies.Study) bool { return s.PerDirection || s.Incomplete() != "" })
	entries := studies.Table(finished)
	return []sheet.Sheet{
		entries.Sheets()[0], effort(finished, l.tuningUsage(), tested), againstEachRival(entries, tested), cellByCell(entries, tested),
		trends(entries), pairsAgainstThePaper(tested),
	}, nil
}

// scores are results on the published test sets.
type scores []studies.Score

func (l *lab) stored(ctx context.Context) ([]studies.Study, scores, error) {
	db, err := studies.Open(ctx, l.paperDB(), studies.ReadOnly)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = db.Close() }() // nothing was written
	all, err := db.Studies(ctx)
	if err != nil {
		return nil, nil, err
	}
	tested, err := db.Scores(ctx)
	return all, slices.DeleteFunc(tested, func(s studies.Score) bool { return s.TestSet != string(instances.Test) || s.Bound != solver.GCD }), err
}

func (all scores) of(cell table.Cell, algorithm solver.Algorithm, policy studies.Policy) (studies.Score, bool) {
	i := slices.IndexFunc(all, func(s studies.Score) bool { return s.Cell == cell && s.Algorithm == algorithm && s.Policy == policy })
	if i < 0 {
		return studies.Score{}, false
	}
	return all[i], true
}

// rival returns a policy's score if it was compared with λ* on all instances.
func (all scores) rival(cell table.Cell, policy studies.Policy) (studies.Score, bool) {
	s, ok := all.of(cell, solver.WBAE, policy)
	return s, ok && !math.IsNaN(s.Ratio.Estimate)
}

func (all scores) mean(cell table.Cell, policy studies.Policy) sheet.Value {
	switch s, ok := all.of(cell, solver.WBAE, policy); {
	case !ok:
		return sheet.Value{}
	case s.Solved < s.Instances:
		return sheet.String(fmt.Sprintf("over %.0f", s.MeanExpansions))
	default:
		return sheet.Fixed(s.MeanExpansions, 0)
	}
}

// seconds adds up the searches of WBAE*, once where policies agree on λ.
func (all scores) seconds() (total float64) {
	type setting struct {
		cell   table.Cell
		lambda solver.Lambda
	}
	counted := map[setting]bool{}
	for _, s := range all {
		if key := (setting{table.Cell{Row: s.Row, W: s.W}, s.Lambda}); s.Algorithm == solver.WBAE && !counted[key] {
			counted[key], total = true, total+s.MeanSeconds*float64(s.Instances)
		}
	}
	return total
}

func effort(finished []studies.Study, used usage, tested scores) sheet.Sheet {
	var spent, onePass float64
	for _, study := range finished {
		best, _ := study.Best()
		spent, onePass = spent+study.Spent(), onePass+best.Value*float64(best.Instances)
	}
	s := sheet.Sheet{Title: "The tuning", Columns: []string{"cells", "minutes", "CPU-minutes", "peak memory", "billion expansions", "passes at λ*", "minutes in test searches"}}
	s.Add(sheet.Int(len(finished)), sheet.Fixed(used.wall.Minutes(), 0), sheet.Fixed(used.cpu.Minutes(), 0), sheet.String(used.peak.String()),
		sheet.Fixed(spent/1e9, 1), sheet.Fixed(spent/onePass, 1), sheet.Fixed(tested.seconds()/60, 0))
	return s
}

func againstEachRival(entries table.Table, tested scores) sheet.Sheet {
	rivals := sheet.Sheet{Title: "Test expansions of our λ* over each rival's", Columns: []string{
		"rival", "cells", "geometric mean", "lowest", "highest", "ours better", "no real difference", "ours worse",
	}}
	for _, policy := range append([]studies.Policy{studies.Published}, studies.FixedPolicies()...) {
		var ratios []float64
		verdicts := map[studies.Verdict]int{}
		for _, e := range entries {
			if s, ok := tested.rival(e.Cell, policy); ok {
				ratios = append(ratios, s.Ratio.Estimate)
				verdicts[s.Verdict()]++
			}
		}
		if len(ratios) > 0 {
			rivals.Add(sheet.String(policy), sheet.Int(len(ratios)), sheet.Fixed(stat.GeometricMean(ratios, nil), 3),
				sheet.Fixed(slices.Min(ratios), 3), sheet.Fixed(slices.Max(ratios), 3),
				sheet.Int(verdicts[studies.Better]), sheet.Int(verdicts[studies.NoDifference]), sheet.Int(verdicts[studies.Worse]))
		}
	}
	return rivals
}

func ratioWithInterval(ratio studies.Interval) sheet.Value {
	return sheet.String(fmt.Sprintf("%.3f (%.2f–%.2f)", ratio.Estimate, ratio.Low, ratio.High))
}

func cellByCell(entries table.Table, tested scores) sheet.Sheet {
	cells := sheet.Sheet{Title: "Mean test expansions", Columns: []string{"cell", "ours", "published", "ratio (95% interval)", "printed"}}
	for _, policy := range studies.FixedPolicies() {
		cells.Columns = append(cells.Columns, string(policy))
	}
	for _, e := range entries {
		var ratio, printed sheet.Value
		if s, ok := tested.rival(e.Cell, studies.Published); ok {
			ratio = ratioWithInterval(s.Ratio)
		}
		for _, r := range paper.In(e.Cell) {
			if r.Policy == studies.Published {
				printed = sheet.String(r.Printed)
			}
		}
		row := []sheet.Value{sheet.String(e.Cell.String()), tested.mean(e.Cell, studies.Tuned), tested.mean(e.Cell, studies.Published), ratio, printed}
		for _, policy := range studies.FixedPolicies() {
			row = append(row, tested.mean(e.Cell, policy))
		}
		cells.Add(row...)
	}
	return cells
}

// pairsAgainstThePaper takes, of the algorithms that the paper prints as best in
// a cell, the one that does best with our solver.
func pairsAgainstThePaper(tested scores) sheet.Sheet {
	pairs := sheet.Sheet{Title: "A λ per direction", Columns: []string{
		"cell", "forward/backward", "expansions", "single λ*", "paper's best", "printed", "with our solver", "ratio (95% interval)", "verdict",
	}}
	for _, ours := range tested {
		if !ours.PerDirection || ours.Policy != studies.Tuned {
			continue
		}
		single := table.Cell{Row: ours.Row, W: ours.W}
		printed := paper.Best(single)
		var rivals scores
		for _, r := range printed {
			if s, ok := tested.of(ours.Cell, r.Algorithm, r.Policy); ok {
				rivals = append(rivals, s)
			}
		}
		if len(rivals) == 0 {
			continue
		}
		best := slices.MinFunc(rivals, func(a, b studies.Score) int { return cmp.Compare(a.MeanExpansions, b.MeanExpansions) })
		pairs.Add(sheet.String(single.String()), sheet.String(ours.Lambda.Forward.Padded()+"/"+ours.Lambda.Backward.Padded()),
			sheet.Fixed(ours.MeanExpansions, 0), tested.mean(single, studies.Tuned), sheet.String(best.Contender.String()),
			sheet.String(printed[0].Printed), sheet.Fixed(best.MeanExpansions, 0), ratioWithInterval(best.Ratio), sheet.String(best.Verdict()))
	}
	return pairs
}
