package main

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// The goals with --confirm: over all cells, and in the worst.
const regretGoal, worstCellGoal = 1.01, 1.05

// overall sums up a tuner's scores in some cells. regret and spent are geometric means.
type overall struct{ regret, worstCell, worstRun, spent float64 }

func overallOf(name tunerName, results ...arenaResult) (o overall) {
	var regrets, spending []float64
	for _, result := range results {
		first := len(regrets)
		for _, s := range result.Scores[name] {
			regrets, spending = append(regrets, s.Regret), append(spending, s.Spent)
		}
		o.worstCell = max(o.worstCell, stat.GeometricMean(regrets[first:], nil))
	}
	o.regret, o.worstRun, o.spent = stat.GeometricMean(regrets, nil), slices.Max(regrets), stat.GeometricMean(spending, nil)
	return o
}

func checkGoals(results []arenaResult) error {
	var missed []error
	if o := overallOf(withConfirm, results...); o.regret > regretGoal || o.worstCell > worstCellGoal {
		missed = append(missed, fmt.Errorf("with --confirm, regret is %.4f and %.4f in the worst cell; the goals are %g and %g", o.regret, o.worstCell, regretGoal, worstCellGoal))
	}
	if ours, theirs := overallOf(withoutConfirm, results...).regret, overallOf(release, results...).regret; ours > theirs {
		missed = append(missed, fmt.Errorf("without --confirm, regret is %.4f; the goal is the release's %.4f", ours, theirs))
	}
	return errors.Join(missed...)
}

func regretSheets(results []arenaResult) []sheet.Sheet {
	all := sheet.Sheet{Title: "Regret; means are geometric", Columns: []string{"tuner", "cells", "regret", "worst cell", "worst run", "expansions spent"}}
	add := func(names []tunerName, cells []arenaResult) {
		for _, name := range names {
			o := overallOf(name, cells...)
			all.Add(sheet.String(name), sheet.Int(len(cells)), sheet.Fixed(o.regret, 4), sheet.Fixed(o.worstCell, 3), sheet.Fixed(o.worstRun, 3), sheet.Fixed(o.spent, 0))
		}
	}
	withRivals := slices.DeleteFunc(slices.Clone(results), func(r arenaResult) bool { return r.Scores[optuna] == nil })
	if len(withRivals) < len(results) {
		add([]tunerName{withConfirm, withoutConfirm, release}, results)
	}
	if len(withRivals) > 0 {
		add(tunerNames, withRivals)
	}
	regrets := sheet.Sheet{Title: "Regret by cell", Columns: []string{"cell", "best λ"}}
	spending := sheet.Sheet{Title: "Millions of expansions spent, by cell", Columns: []string{"cell"}}
	for _, name := range tunerNames {
		regrets.Columns, spending.Columns = append(regrets.Columns, string(name)), append(spending.Columns, string(name))
	}
	for _, r := range results {
		regret, spent := make([]sheet.Value, len(tunerNames)), make([]sheet.Value, len(tunerNames))
		for i, name := range tunerNames {
			if r.Scores[name] != nil {
				o := overallOf(name, r)
				regret[i], spent[i] = sheet.Fixed(o.regret, 3), sheet.Fixed(o.spent/1e6, 2)
			}
		}
		regrets.Add(append([]sheet.Value{sheet.String(r.Cell), sheet.Decimal(r.Best)}, regret...)...)
		spending.Add(append([]sheet.Value{sheet.String(r.Cell)}, spent...)...)
	}
	return []sheet.Sheet{all, regrets, spending}
}
