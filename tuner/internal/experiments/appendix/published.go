package main

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// agreement counts the paper's figures, and those that ours are near.
type agreement struct{ figures, within10, within25 int }

func (a *agreement) add(off float64) {
	a.figures++
	if math.Abs(off) <= 0.10 {
		a.within10++
	}
	if math.Abs(off) <= 0.25 {
		a.within25++
	}
}

// published runs every figure of the paper's results that is at most 100K, and
// measures how far ours lies outside the range that the printed one stands for.
func (a *appendix) published(ctx context.Context) ([]sheet.Sheet, error) {
	var cells []table.Cell
	affordable := map[table.Cell][]paper.Result{}
	for _, r := range paper.Results() {
		if r.Mean() <= 100_000 && a.Chosen(r.Cell.String()) {
			if !slices.Contains(cells, r.Cell) {
				cells = append(cells, r.Cell)
			}
			affordable[r.Cell] = append(affordable[r.Cell], r)
		}
	}
	var others, pancakes agreement
	outliers := sheet.Sheet{
		Title:   "More than 10% off, pancakes apart",
		Columns: []string{"cell", "algorithm", "paper", "ours", "off by, %"},
	}
	for _, cell := range cells {
		a.Logf("%s", cell)
		words := "test --optimum none " + contenderFlags(affordable[cell]) + " " + cellFlags(cell)
		scores, _, err := harness.RunCSV(ctx, a.Program, words, "--db", a.db())
		if err != nil {
			return nil, err
		}
		means := map[string]float64{}
		for _, score := range scores {
			means[score.Text("algorithm")+score.Text("policy")] = score.Number("mean_expansions")
		}
		for _, r := range affordable[cell] {
			ours := means[string(r.Algorithm)+string(r.Policy)]
			off := ours/min(max(ours, r.Low), r.High) - 1
			if cell.Domain == string(domains.Pancake) {
				pancakes.add(off)
				continue
			}
			others.add(off)
			if math.Abs(off) > 0.10 {
				outliers.Add(sheet.String(cell.String()), sheet.String(r.Name()), sheet.String(r.Printed),
					sheet.Fixed(ours, 0), sheet.Fixed(100*off, 0))
			}
		}
	}
	counts := sheet.Sheet{
		Title:   "Our mean expansions against the paper's",
		Columns: []string{"domains", "figures", "within 10%", "within 25%"},
	}
	for i, group := range []agreement{others, pancakes} {
		counts.Add(sheet.String([]string{"all but pancakes", "pancakes"}[i]),
			sheet.Int(group.figures), sheet.Int(group.within10), sheet.Int(group.within25))
	}
	var err error
	apart := others.within25 < others.figures || 10*others.within10 < 9*others.figures
	if apart && a.Only == nil { // a few cells say nothing about nine in ten
		err = errors.New("outside pancakes, not all figures are within 25% and nine in ten within 10%")
	}
	return []sheet.Sheet{counts, outliers}, err
}
