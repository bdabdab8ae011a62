package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/report"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// retest gives the appendix's comparison for the shipped values, in the chosen cells that
// have an XBAE*. So the figures need no database of the runs that tuned those values.
func (l *lab) retest(ctx context.Context) ([]sheet.Sheet, error) {
	r := appendixRun{lab: l, source: "--table builtin"}
	exported, err := execute(ctx, l.program, strings.Fields("export --algorithm xbae --format json "+r.source+" "+l.cells)...)
	if err != nil {
		return nil, err
	}
	wide, err := table.Parse("the output of export", []byte(exported.stdout))
	if err != nil {
		return nil, err
	}
	narrow := slices.DeleteFunc(table.Builtin(), func(e table.Entry) bool {
		_, err := wide.Lookup(e.As(kind.XBAE))
		return err != nil
	})
	r.chosen = narrow.Select(table.Filter{})
	r.testLambdas(ctx)
	r.testPairs(ctx, narrow.Select(table.Cell{}.As(kind.PerDirection).Family()))
	r.testXBAE(ctx)
	r.testPWXD(ctx)
	shipped := slices.Concat(narrow, wide)
	cells, err := l.testedCells(ctx, shipped)
	if err := errors.Join(append(r.failures, err)...); err != nil {
		return nil, err
	}
	return compared(cells, shipped), os.WriteFile(filepath.Join(l.out, "gain.svg"), gainPicture(cells, wide), 0o666)
}

// gainPicture draws XBAE* over the paper's best as a report does. An entry stands in for its
// study, as one trial of its values.
func gainPicture(cells []testedCell, wide table.Table) []byte {
	var all []studies.Study
	var scores []studies.Score
	for _, e := range wide {
		all = append(all, studies.Study{Cell: e.Cell, Trials: []studies.Trial{studies.Trial{State: studies.Complete}.With(e.Values())}})
		c := cells[slices.IndexFunc(cells, func(c testedCell) bool { return c.As(kind.XBAE) == e.Cell })]
		ratio, ok := match{xbaeStar, papersBest}.in(c)
		if !ok {
			continue
		}
		count := len(c.identities)
		ours := studies.Score{Cell: e.Cell, Instances: count, Solved: count}
		rival := ours
		ours.Contender = studies.Contender{Algorithm: solver.XBAE, Policy: studies.Tuned, Lambda: e.Lambda, Shape: e.Values().Shape}
		rival.Contender = studies.Contender{Algorithm: c.best.Algorithm, Policy: c.best.Policy}
		ours.MeanExpansions, rival.MeanExpansions = c.work[xbaeStar].mean(), c.work[papersBest].mean()
		rival.Ratio = studies.Interval{Estimate: ratio.ratio, Low: ratio.plus(-errorsAt95), High: ratio.plus(errorsAt95)}
		scores = append(scores, ours, rival)
	}
	return report.Overviews(all, scores)[0].SVG()
}
