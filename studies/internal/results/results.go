// Package results decides which stored test scores may be shown, and under what name. A report's page,
// figures and tables all take their scores from here.
package results

import (
	"cmp"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// OtherTable is the policy shown for tuned values that are neither a study's nor those of a shipped table.
const OtherTable studies.Policy = "table"

// Result is a score that may be shown.
type Result struct {
	studies.Score
	// Table says where values came from that ran as tuned and have no study: [studies.Builtin],
	// [studies.Published] or OtherTable. It is empty for all others.
	Table studies.Policy
}

// Test is equal for the scores of a row that were measured alike, but for W and the contender.
type Test struct {
	Fingerprint, Flags, Runner string
	Bound                      solver.Bound
	Limit                      int64
	Objective                  kind.Measure
	Kind                       kind.Kind
}

// TestOf returns how a score was measured.
func TestOf(s studies.Score) Test {
	return Test{s.Fingerprint, s.TestFlags, s.Runner, s.Bound, s.Limit, s.Objective, s.Kind()}
}

// comparison is equal for the scores that have one reference.
type comparison struct {
	cell table.Cell
	test Test
}

func comparisonOf(s studies.Score) comparison { return comparison{s.Cell, TestOf(s)} }

// Current leaves out what was measured with tuned values that their study, among the entries, does not have:
// those from before further trials, say. If they were the reference, the ratios go too. The others' own
// means still hold.
func Current(entries table.Table, scores []studies.Score) []Result {
	tuned := entries.Index()
	voided := map[comparison]bool{}
	var kept []Result
	for _, s := range scores {
		if !isStale(tuned, s) {
			kept = append(kept, Result{Score: s})
		} else if s.IsReference(s.Cell) && s.StudyIn(s.Cell).Label == s.Label {
			voided[comparisonOf(s)] = true
		}
	}
	var unstudied []*Result
	for i := range kept {
		r := &kept[i]
		if voided[comparisonOf(r.Score)] {
			r.Ratio.Estimate = math.NaN()
		}
		if _, found := tuned.Find(r.StudyIn(r.Cell)); r.Policy == studies.Tuned && !found {
			unstudied = append(unstudied, r)
		}
	}
	findTables(unstudied)
	return kept
}

// Named is [Current] for a caller that names a contender by its policy. Only a study's values are
// called tuned: those of a table take its name.
func Named(entries table.Table, scores []studies.Score) []studies.Score {
	type key struct {
		comparison
		algorithm solver.Algorithm
		policy    studies.Policy
	}
	var named []studies.Score
	seen := map[key]bool{}
	for _, r := range Current(entries, scores) {
		r.Policy = cmp.Or(r.Table, r.Policy)
		// A shipped table's values may have run under both words.
		if k := (key{comparisonOf(r.Score), r.Algorithm, r.Policy}); !seen[k] {
			seen[k], named = true, append(named, r.Score)
		}
	}
	return named
}

func isStale(tuned *table.Index, s studies.Score) bool {
	if !s.Policy.IsTuned() && s.Own == (kind.Own{}) {
		return false
	}
	own, hasOwn := tuned.Find(s.StudyIn(s.Cell))
	if s.Policy.IsTuned() {
		return hasOwn && s.Values() != own.Values()
	}
	// Other policies run with the tuned values of a solver's own parameters.
	tested, hasTested := tuned.Find(s.Cell)
	return (hasOwn || hasTested) && s.Own != own.Own && s.Own != tested.Own
}

// findTables sets the Table of each result by its values, since a score does not record one.
func findTables(unstudied []*Result) {
	if len(unstudied) == 0 {
		return
	}
	shipped := map[studies.Policy]*table.Index{
		studies.Builtin:   slices.Concat(table.Builtin(), table.BuiltinXBAE()).Index(),
		studies.Published: table.Published().Index(),
	}
	tableWithAll := func(some ...*Result) studies.Policy {
		for _, name := range []studies.Policy{studies.Builtin, studies.Published} {
			lacks := func(r *Result) bool {
				cell := r.StudyIn(r.Cell)
				cell.Label = ""
				entry, found := shipped[name].Find(cell)
				return !found || entry.Values() != r.Values()
			}
			if !slices.ContainsFunc(some, lacks) {
				return name
			}
		}
		return ""
	}
	// The two tables agree in some cells, so the other W of a row decide.
	rowOf := func(r *Result) comparison {
		c := comparisonOf(r.Score)
		c.cell.W = 0
		return c
	}
	for _, row := range group.By(unstudied, rowOf) {
		common := tableWithAll(row...)
		for _, r := range row {
			r.Table = cmp.Or(common, tableWithAll(r), OtherTable)
		}
	}
}
