package report

import (
	"html/template"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/internal/results"
)

// boundSection compares the bounds on one test set.
type boundSection struct {
	TestSet string
	Plots   []template.HTML
}

// plotTests adds the figures of a row's tests. Tests under other bounds than the usual one are folded
// away if it ran too, and a test has no figures if those of XBAE*'s test hold all its curves.
func (r *rowSection) plotTests() (err error) {
	var all []studies.Score
	for _, t := range r.Tests {
		all = append(all, t.scores...)
	}
	ran := group.Map(all, testOf)
	for i := range r.Tests {
		t := &r.Tests[i]
		usual := testOf(t.scores[0])
		usual.Bound = solver.GCD
		t.Folded = t.scores[0].Bound != solver.GCD && ran[usual] != nil
		if t.Folded || isWithinXBAETest(t.scores, ran) {
			continue
		}
		t.EqualCost = equalCostWords(t.scores)
		if t.Plots, err = elements(testCharts(t.scores), wideWidth, wideHeight); err != nil {
			return err
		}
	}
	for _, experiment := range group.By(all, experimentOf) {
		plots, err := elements(boundCharts(experiment), wideWidth, wideHeight)
		if err != nil {
			return err
		}
		if len(plots) > 0 {
			r.Bounds = append(r.Bounds, boundSection{experiment[0].TestSet, plots})
		}
	}
	slices.SortStableFunc(r.Tests, func(a, b testSection) int { return a.rank() - b.rank() })
	return nil
}

// rank puts the tests with figures first, and the folded ones last.
func (t testSection) rank() int {
	switch {
	case t.Plots != nil:
		return 0
	case t.Folded:
		return 2
	}
	return 1
}

func isWithinXBAETest(test []studies.Score, ran map[results.Test][]studies.Score) bool {
	shaped := test[0]
	if shaped.Tunes == solver.XBAE {
		return false
	}
	shaped.Tunes = solver.XBAE
	there := group.Map(ran[testOf(shaped)], runOf)
	return !slices.ContainsFunc(test, func(s studies.Score) bool { return there[runOf(s)] == nil })
}
