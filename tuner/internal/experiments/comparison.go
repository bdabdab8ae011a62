package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// comparison sets what the paper's database holds so far against the paper.
func (l *lab) comparison(ctx context.Context) ([]sheet.Sheet, error) {
	all, err := studies.ReadAll(ctx, l.paperDB())
	if err != nil {
		return nil, err
	}
	spent := effort(all, l.loggedUsage())
	tuned := studies.Table(slices.DeleteFunc(all, func(s studies.Study) bool { return len(s.Trials) < s.Wanted }))
	cells, err := l.testedCells(ctx, tuned)
	if err != nil || len(cells) == 0 {
		return []sheet.Sheet{spent}, err
	}
	return slices.Insert(compared(cells, tuned), 1, spent), nil
}

// compared starts with the λ* table.
func compared(cells []testedCell, tuned table.Table) []sheet.Sheet {
	single := tuned.Select(table.Filter{})
	return []sheet.Sheet{
		single.Sheets()[0], means(cells), meansByRow(cells), toExplain(cells), rivalsByCell(cells),
		ratiosByCell(cells, lambdaStar), ratiosByCell(cells, xbaeStar), pathsByCell(cells), pairsByCell(cells, tuned), trends(single),
	}
}

var (
	tunedContenders = []contender{lambdaStar, xbaeStar}
	rivals          = []contender{publishedLambda, papersBest, pwXD}
)

// absent tells a λ* that the paper lacks from a search that has yet to run.
func (c testedCell) absent(name contender) sheet.Value {
	if _, err := table.Published().Lookup(c.Cell); err != nil && name == publishedLambda {
		return sheet.String("none")
	}
	return sheet.Value{}
}

func (c testedCell) meanExpansions(name contender) sheet.Value {
	switch done := c.work[name]; {
	case !done.ran():
		return c.absent(name)
	case done.stopped:
		return sheet.String(fmt.Sprintf("over %.0f", done.mean()))
	default:
		return sheet.Fixed(done.mean(), 0)
	}
}

func means(cells []testedCell) sheet.Sheet {
	all := sheet.Sheet{
		Title:   "Geometric means on the test sets, of the cells that both have solved",
		Columns: []string{"expansions", "cells", "mean (95%)", "range", "better", "worse", "path cost"},
	}
	var matches []match
	for _, ours := range tunedContenders {
		for _, rival := range rivals {
			matches = append(matches, match{ours, rival})
		}
	}
	for _, m := range append(matches, match{xbaeStar, lambdaStar}, match{lambdaPair, lambdaStar}, match{lambdaPair, papersBest}) {
		if s := m.over(cells); len(s.ratios) > 0 {
			all.Add(sheet.String(m.String()), sheet.Int(len(s.ratios)), sheet.String(s.mean().String()),
				sheet.String(fmt.Sprintf("%.2f–%.2f", slices.Min(s.ratios), slices.Max(s.ratios))),
				sheet.Int(s.better), sheet.Int(s.worse), sheet.Fixed(stat.GeometricMean(s.paths, nil), 3))
		}
	}
	return all
}

func meansByRow(cells []testedCell) sheet.Sheet {
	rows := sheet.Sheet{Title: "Geometric means over the paper's best, by row", Columns: []string{"row", string(lambdaStar), string(xbaeStar)}}
	for len(cells) > 0 {
		count := 1
		for count < len(cells) && cells[count].Row == cells[0].Row {
			count++
		}
		line := []sheet.Value{sheet.String(cells[0].Row.String()), {}, {}}
		for i, ours := range tunedContenders {
			if s := (match{ours, papersBest}).over(cells[:count]); len(s.ratios) > 0 {
				line[1+i] = sheet.String(s.mean().String())
			}
		}
		rows.Add(line...)
		cells = cells[count:]
	}
	return rows
}

func toExplain(cells []testedCell) sheet.Sheet {
	high := sheet.Sheet{
		Title:   "Cells with XBAE* above 1.00 of the paper's best, or λ* above 1.10 of the published one",
		Columns: []string{"cell", "expansions", "ratio (95%)", "instances won", "lost"},
	}
	for _, limit := range []struct {
		match
		most float64
	}{{match{xbaeStar, papersBest}, 1}, {match{lambdaStar, publishedLambda}, 1.1}} {
		for _, c := range cells {
			if ratio, ok := limit.in(c); ok && ratio.ratio > limit.most {
				var tally [3]int
				for i, own := range c.work[limit.ours].expansions {
					tally[1+cmp.Compare(own, c.work[limit.rival].expansions[i])]++
				}
				high.Add(sheet.String(c.String()), sheet.String(limit.String()), limit.text(c), sheet.Int(tally[0]), sheet.Int(tally[2]))
			}
		}
	}
	return high
}

func rivalsByCell(cells []testedCell) sheet.Sheet {
	s := sheet.Sheet{Title: "The rivals' mean test expansions", Columns: []string{
		"cell", string(publishedLambda), string(papersBest), "which is", "printed", string(pwXD),
	}}
	for _, c := range cells {
		s.Add(sheet.String(c.String()), c.meanExpansions(publishedLambda), c.meanExpansions(papersBest), sheet.String(c.best.Name()), printedBest(c.Cell), c.meanExpansions(pwXD))
	}
	return s
}

func printedBest(cell table.Cell) sheet.Value {
	if best := paper.Best(cell); len(best) > 0 {
		return sheet.String(best[0].Printed)
	}
	return sheet.Value{}
}

func ratiosByCell(cells []testedCell, ours contender) sheet.Sheet {
	s := sheet.Sheet{Title: fmt.Sprintf("Test expansions of %s, and over each rival's (95%%)", ours), Columns: []string{"cell", "mean"}}
	for _, rival := range rivals {
		s.Columns = append(s.Columns, string(rival))
	}
	for _, c := range cells {
		line := []sheet.Value{sheet.String(c.String()), c.meanExpansions(ours)}
		for _, rival := range rivals {
			line = append(line, match{ours, rival}.text(c))
		}
		s.Add(line...)
	}
	return s
}

func pathsByCell(cells []testedCell) sheet.Sheet {
	s := sheet.Sheet{Title: "Path costs over each rival's", Columns: []string{
		"cell", "λ*: published", "best", "pwXD", "XBAE*: published", "best", "pwXD",
	}}
	for _, c := range cells {
		line := []sheet.Value{sheet.String(c.String())}
		for _, ours := range tunedContenders {
			for _, rival := range rivals {
				line = append(line, sheet.Fixed(c.work[ours].pathsOver(c.work[rival]), 3))
			}
		}
		s.Add(line...)
	}
	return s
}

func pairsByCell(cells []testedCell, tuned table.Table) sheet.Sheet {
	s := sheet.Sheet{Title: "A λ per direction", Columns: []string{"cell", "forward/backward", "mean", "over λ*", "over the paper's best"}}
	for _, c := range cells {
		if pair, err := tuned.Lookup(c.As(kind.PerDirection)); err == nil {
			s.Add(sheet.String(c.String()), sheet.String(pair.Lambda.Forward.Padded()+"/"+pair.Lambda.Backward.Padded()),
				c.meanExpansions(lambdaPair), match{lambdaPair, lambdaStar}.text(c), match{lambdaPair, papersBest}.text(c))
		}
	}
	return s
}
