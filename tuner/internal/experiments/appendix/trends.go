package main

import (
	"cmp"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// trends counts the pairs of cells that bear on the paper's hypothesis: that λ*
// falls as W grows, and as the heuristic gets stronger.
func trends(ours table.Table) sheet.Sheet {
	counts := sheet.Sheet{
		Title:   "Pairs of cells, by the λ* of the second",
		Columns: []string{"in the second cell", "values", "lower", "neither", "higher"},
	}
	for _, relation := range []struct {
		name  string
		holds func(a, b table.Entry) bool
	}{
		{"W is larger", func(a, b table.Entry) bool { return a.Row == b.Row && a.W < b.W }},
		// Within a domain, Appendix F lists the strongest heuristic first.
		{"the heuristic is stronger", func(a, b table.Entry) bool {
			return a.Domain == b.Domain && a.W == b.W && a.Compare(b.Cell) > 0
		}},
	} {
		count := func(values string, entries table.Table, compare func(a, b table.Entry) int) {
			var tally [3]int
			for _, a := range entries {
				for _, b := range entries {
					if relation.holds(a, b) {
						tally[1+compare(b, a)]++
					}
				}
			}
			counts.Add(sheet.String(relation.name), sheet.String(values),
				sheet.Int(tally[0]), sheet.Int(tally[1]), sheet.Int(tally[2]))
		}
		count("our λ*", ours, compareLambdas)
		count("our spans", ours, compareSpans)
		count("published λ*", table.Published(), compareLambdas)
	}
	return counts
}

func compareLambdas(a, b table.Entry) int { return cmp.Compare(a.Lambda.Forward, b.Lambda.Forward) }

// compareSpans orders two cells only if no λ did about as well as λ* in both.
func compareSpans(a, b table.Entry) int {
	if a.Origin.High.Forward >= b.Origin.Low.Forward && b.Origin.High.Forward >= a.Origin.Low.Forward {
		return 0
	}
	return compareLambdas(a, b)
}
