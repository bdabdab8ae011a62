package main

import (
	"context"
	"errors"
	"strings"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// published runs every cell of the paper's results whose mean is at most 100K,
// and measures how far ours lies outside the range that the printed figure stands for.
func (l *lab) published(ctx context.Context) ([]sheet.Sheet, error) {
	var cells []table.Cell
	affordable := map[table.Cell][]paper.Result{}
	for _, r := range paper.Results() {
		if r.Mean() <= 100_000 {
			if affordable[r.Cell] == nil {
				cells = append(cells, r.Cell)
			}
			affordable[r.Cell] = append(affordable[r.Cell], r)
		}
	}
	type count struct{ cells, within10, within25 int }
	var others, pancakes count
	outliers := sheet.Sheet{Title: "Cells more than 10% off, pancakes apart", Columns: []string{"cell", "algorithm", "λ", "paper", "ours", "off by"}}
	for _, cell := range cells {
		l.progressf("%s", cell)
		means, err := l.testMeans(ctx, affordable[cell])
		if err != nil {
			return nil, err
		}
		group := &others
		if cell.Domain == "pancake" {
			group = &pancakes
		}
		for _, r := range affordable[cell] {
			ours := means[string(r.Algorithm)+string(r.Policy)]
			off := ours/min(max(ours, r.Low), r.High) - 1
			group.cells++
			if max(off, -off) <= 0.25 {
				group.within25++
			}
			if max(off, -off) <= 0.10 {
				group.within10++
			} else if group == &others {
				outliers.Add(sheet.String(cell.String()), sheet.String(r.Algorithm), sheet.String(r.Policy), sheet.String(r.Printed),
					sheet.Fixed(ours, 0), sheet.String(sheet.Fixed(100*off, 0).String()+"%"))
			}
		}
	}
	summary := sheet.Sheet{Title: "Our mean expansions against the published range", Columns: []string{"domains", "cells", "within 10%", "within 25%"}}
	summary.Add(sheet.String("all but pancakes"), sheet.Int(others.cells), sheet.Int(others.within10), sheet.Int(others.within25))
	summary.Add(sheet.String("pancakes"), sheet.Int(pancakes.cells), sheet.Int(pancakes.within10), sheet.Int(pancakes.within25))
	var err error
	if others.within25 < others.cells || 10*others.within10 < 9*others.cells {
		err = errors.New("outside pancakes, not all cells are within 25% and nine in ten within 10%")
	}
	return []sheet.Sheet{summary, outliers}, err
}

// testMeans returns our mean expansions for results of one cell, by algorithm and policy.
func (l *lab) testMeans(ctx context.Context, results []paper.Result) (map[string]float64, error) {
	records, _, err := l.lambdatune(ctx, "test --optimum none "+contenderFlags(results)+cellFlags(results[0].Cell), "--db", l.paperDB())
	means := map[string]float64{}
	for _, r := range records {
		means[r["algorithm"]+r["policy"]] = r.number("mean_expansions")
	}
	return means, err
}

// contenderFlags has `test` run what the paper ran for the results.
func contenderFlags(results []paper.Result) string {
	var flags []string
	for _, r := range results {
		if flags = append(flags, "--algorithm", string(r.Algorithm)); r.Policy != "" {
			flags = append(flags, "--lambda", string(r.Policy))
		}
	}
	return strings.Join(flags, " ")
}
