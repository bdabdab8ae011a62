package main

import (
	"context"
	_ "embed"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// prototypeCSV has the cells, and for each what a prototype tuner reached on the
// test set: its expansions over the paper's best algorithm's, and its passes.
//
//go:embed prototype.csv
var prototypeCSV string

// The goals, over all cells.
const xbaeRatioGoal, xbaePassesGoal = 0.60, 20

// xbaeResult is how tuned XBAE* did in one cell.
type xbaeResult struct {
	study                      studies.Study
	instances                  int
	ours, lambdaStar, best     work
	bestPrinted                paper.Result
	prototype, prototypePasses float64
}

func (r xbaeResult) passes() float64 { return r.study.Spent() / onePass(r.study) }

// xbae tunes XBAE* as the command does by default, and sets it against the paper's best algorithms.
func (l *lab) xbae(ctx context.Context) ([]sheet.Sheet, error) {
	cells, err := readRecords(prototypeCSV)
	if err != nil {
		return nil, err
	}
	var results []xbaeResult
	var loader instances.Loader
	for _, cell := range cells {
		if name := cell["domain"] + " " + cell["heuristic"] + " " + cell["w"]; !l.only.MatchString(name) {
			continue
		}
		result := xbaeResult{prototype: cell.number("ratio"), prototypePasses: cell.number("passes")}
		if result.study, err = l.tuneCell(ctx, contest{cell["domain"], cell["heuristic"], cell["w"]}, kind.XBAE, "xbae.db", ""); err != nil {
			return nil, err
		}
		set, err := l.heldOut(&loader, result.study, mostHeldOut)
		if err == nil {
			err = result.measure(ctx, set)
		}
		if err != nil {
			return nil, err
		}
		l.progressf("%s: %.3f in %.1f passes", result.study.Cell, result.ours.mean()/result.best.mean(), result.passes())
		results = append(results, result)
	}
	if len(results) == 0 {
		return nil, errNoCell
	}
	return xbaeSheets(results, l.draw)
}

func (r *xbaeResult) measure(ctx context.Context, set *instances.Set) (err error) {
	cell, source := r.study.As(kind.Single), searching(ctx, set, r.study.Heuristic)
	r.instances = len(set.Instances)
	if r.ours, err = source.entry(studies.Table([]studies.Study{r.study}), r.study.Cell); err != nil {
		return err
	}
	if r.lambdaStar, err = source.entry(table.Builtin(), cell); err != nil {
		return err
	}
	r.best, r.bestPrinted, err = source.papersBest(cell)
	return err
}

func xbaeSheets(results []xbaeResult, draw string) ([]sheet.Sheet, error) {
	byCell := sheet.Sheet{Title: fmt.Sprintf("Tuned XBAE* on the instances %q", draw), Columns: []string{
		"cell", "tuned on", "tested on", "expansions", "paper's best", "over it", "prototype", "over λ*", "path over λ*'s", "passes",
	}}
	var overBest, prototype, overLambda, paths, passes, prototypePasses []float64
	for _, r := range results {
		overBest, prototype = append(overBest, r.ours.mean()/r.best.mean()), append(prototype, r.prototype)
		overLambda, paths = append(overLambda, r.ours.mean()/r.lambdaStar.mean()), append(paths, r.ours.pathsOver(r.lambdaStar))
		passes, prototypePasses = append(passes, r.passes()), append(prototypePasses, r.prototypePasses)
		best, _ := r.study.Best()
		last := len(passes) - 1
		byCell.Add(sheet.String(table.Cell{Row: r.study.Row, W: r.study.W}.String()), sheet.Int(best.Instances), sheet.Int(r.instances),
			sheet.Fixed(r.ours.mean(), 0), sheet.String(r.bestPrinted.Name()), sheet.Fixed(overBest[last], 3), sheet.Fixed(r.prototype, 3),
			sheet.Fixed(overLambda[last], 3), sheet.Fixed(paths[last], 3), sheet.Fixed(passes[last], 1))
	}
	all := sheet.Sheet{Title: "All cells; ratios are geometric means", Columns: []string{
		"cells", "over the paper's best", "worst", "prototype", "over λ*", "path over λ*'s", "longest", "mean passes", "prototype's",
	}}
	ratio, meanPasses := stat.GeometricMean(overBest, nil), stat.Mean(passes, nil)
	all.Add(sheet.Int(len(results)), sheet.Fixed(ratio, 3), sheet.Fixed(slices.Max(overBest), 3), sheet.Fixed(stat.GeometricMean(prototype, nil), 3),
		sheet.Fixed(stat.GeometricMean(overLambda, nil), 3), sheet.Fixed(stat.GeometricMean(paths, nil), 3), sheet.Fixed(slices.Max(paths), 3),
		sheet.Fixed(meanPasses, 1), sheet.Fixed(stat.Mean(prototypePasses, nil), 1))
	if ratio > xbaeRatioGoal || meanPasses > xbaePassesGoal {
		return []sheet.Sheet{all, byCell}, fmt.Errorf("the goal is at most %.2f of the paper's best in at most %d passes", xbaeRatioGoal, xbaePassesGoal)
	}
	return []sheet.Sheet{all, byCell}, nil
}
