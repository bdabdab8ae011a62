package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/report"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// pairing is tuned values and a rival.
type pairing struct{ ours, rival contender }

var pairings = []pairing{
	{lambdaStar, publishedLambda}, {lambdaStar, papersBest}, {lambdaStar, pwXD},
	{xbaeStar, publishedLambda}, {xbaeStar, papersBest}, {xbaeStar, pwXD}, {xbaeStar, lambdaStar},
	{perDirection, lambdaStar}, {perDirection, papersBest},
}

// comparison is a pairing's result in one cell.
type comparison struct {
	table.Cell
	pairing
	// best says which algorithm the rival is, if it is papersBest.
	best            paper.Result
	instances       int
	mean, rivalMean float64
	// rivalStopped makes rivalMean a lower bound, and the ratios NaN.
	rivalStopped bool
	expansions   studies.Interval
	pathCost     float64
}

func comparisons(cells []testedCell) (all []comparison) {
	for _, cell := range cells {
		for _, p := range pairings {
			ours, rival, unknown := cell.of[p.ours], cell.of[p.rival], math.NaN()
			if !ours.solved() || !rival.ran() {
				continue
			}
			c := comparison{
				Cell: cell.Cell, pairing: p, instances: len(ours.expansions),
				mean: ours.mean(), rivalMean: rival.mean(), rivalStopped: rival.stopped,
				expansions: studies.Interval{Estimate: unknown, Low: unknown, High: unknown}, pathCost: unknown,
			}
			if p.rival == papersBest {
				c.best = cell.best
			}
			if rival.solved() {
				c.expansions = studies.PairedRatio(ours.expansions, rival.expansions)
				c.pathCost = floats.Sum(ours.costs) / floats.Sum(rival.costs)
			}
			all = append(all, c)
		}
	}
	return all
}

// compare writes the results by cell and the README's picture, and returns the tables of the docs.
func (a *appendix) compare(ctx context.Context, tuned table.Table) ([]sheet.Sheet, error) {
	cells, err := a.testedCells(ctx, tuned)
	if err != nil {
		return nil, err
	}
	all, single := comparisons(cells), tuned.Select(table.Filter{})
	picture := report.Overviews(asReported(all, tuned))
	if len(picture) == 0 {
		return nil, errors.New("no cell has a test of XBAE* and of the paper's best")
	}
	var csv bytes.Buffer
	err = errors.Join(sheet.Write(&csv, sheet.CSV, byCell(all)),
		os.WriteFile(a.Path("appendix-f-cells.csv"), csv.Bytes(), 0o666),
		os.WriteFile(a.Path("gain.svg"), picture[0].SVG(), 0o666))
	return []sheet.Sheet{single.Sheets()[0], means(all), meansByRow(all, single.Rows()), trends(single)}, err
}

func byCell(all []comparison) sheet.Sheet {
	s := sheet.Sheet{Columns: []string{
		"domain", "heuristic", "w", "tuned", "rival", "rival_algorithm", "mean_expansions", "rival_mean_expansions",
		"rival_stopped", "ratio", "ratio_low", "ratio_high", "path_cost_ratio",
	}}
	for _, c := range all {
		s.Add(sheet.String(c.Domain), sheet.String(c.Heuristic), sheet.String(c.W.String()),
			sheet.String(c.ours), sheet.String(c.rival), sheet.String(c.best.Name()),
			sheet.Fixed(c.mean, 0), sheet.Fixed(c.rivalMean, 0), sheet.Bool(c.rivalStopped),
			sheet.Fixed(c.expansions.Estimate, 3), sheet.Fixed(c.expansions.Low, 3), sheet.Fixed(c.expansions.High, 3),
			sheet.Fixed(c.pathCost, 3))
	}
	return s
}

// summary is a pairing over the cells that both sides have solved.
type summary struct {
	ratios, pathCosts []float64
	// better and worse count the cells whose interval leaves 1 out.
	better, worse int
}

func summarize(all []comparison, p pairing) (s summary) {
	for _, c := range all {
		if c.pairing != p || c.rivalStopped {
			continue
		}
		s.ratios, s.pathCosts = append(s.ratios, c.expansions.Estimate), append(s.pathCosts, c.pathCost)
		if c.expansions.High < 1 {
			s.better++
		} else if c.expansions.Low > 1 {
			s.worse++
		}
	}
	return s
}

func geometricMean(ratios []float64) sheet.Value {
	return sheet.Fixed(stat.GeometricMean(ratios, nil), 3)
}

func means(all []comparison) sheet.Sheet {
	t := sheet.Sheet{
		Title:   "Geometric means on the test sets, of the cells that both have solved",
		Columns: []string{"expansions", "cells", "mean", "range", "path cost", "better", "worse"},
	}
	for _, p := range pairings {
		if s := summarize(all, p); len(s.ratios) > 0 {
			t.Add(sheet.String(p.ours+" / "+p.rival), sheet.Int(len(s.ratios)), geometricMean(s.ratios),
				sheet.String(fmt.Sprintf("%.2f–%.2f", slices.Min(s.ratios), slices.Max(s.ratios))),
				geometricMean(s.pathCosts), sheet.Int(s.better), sheet.Int(s.worse))
		}
	}
	return t
}

func meansByRow(all []comparison, rows []table.Row) sheet.Sheet {
	t := sheet.Sheet{
		Title:   "Geometric means over the paper's best, by row",
		Columns: []string{"row", string(lambdaStar), string(xbaeStar)},
	}
	for _, row := range rows {
		own := slices.DeleteFunc(slices.Clone(all), func(c comparison) bool { return c.Row != row })
		t.Add(sheet.String(row.String()), geometricMean(summarize(own, pairing{lambdaStar, papersBest}).ratios),
			geometricMean(summarize(own, pairing{xbaeStar, papersBest}).ratios))
	}
	return t
}

// asReported gives XBAE* and the paper's best in the form that a report draws. An entry
// stands in for its study, as one trial of its values.
func asReported(all []comparison, tuned table.Table) (standIns []studies.Study, scores []studies.Score) {
	for _, c := range all {
		e, err := tuned.Lookup(c.As(kind.XBAE))
		if err != nil || c.pairing != (pairing{xbaeStar, papersBest}) {
			continue
		}
		trial := studies.Trial{State: studies.Complete}.With(e.Values())
		standIns = append(standIns, studies.Study{Cell: e.Cell, Trials: []studies.Trial{trial}})
		ours := studies.Score{Cell: e.Cell, Instances: c.instances, Solved: c.instances, MeanExpansions: c.mean}
		rival := ours
		ours.Contender = studies.Contender{
			Algorithm: solver.XBAE, Policy: studies.Tuned, Lambda: e.Lambda, Shape: e.Values().Shape,
		}
		rival.Contender = studies.Contender{Algorithm: c.best.Algorithm, Policy: c.best.Policy}
		rival.MeanExpansions, rival.Ratio = c.rivalMean, c.expansions
		scores = append(scores, ours, rival)
	}
	return standIns, scores
}
