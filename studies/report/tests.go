package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// testSections returns a section per test set, bound and kind of study of a row.
func testSections(r row, all []studies.Score) []testSection {
	scores := current(studies.Table(r.studies), where(all, func(s studies.Score) bool { return r.has(s.Cell) }))
	var sections []testSection
	for _, test := range groups(scores, sameTest) {
		sections = append(sections, testSectionOf(test))
	}
	return sections
}

// current leaves out what was measured with tuned values that are not their study's:
// those from a table, or from before further trials. If they were the reference, the
// ratios go too. The others' own means still hold.
func current(entries table.Table, scores []studies.Score) []studies.Score {
	stale := func(s studies.Score) bool {
		if s.Policy != studies.Tuned {
			return false
		}
		cell := s.Cell
		if !isReference(s) {
			rival, _ := kind.Of(s.Algorithm, false)
			cell = cell.As(rival)
		}
		own, err := entries.Lookup(cell)
		return err != nil || s.Values() != own.Values()
	}
	voided := where(scores, func(s studies.Score) bool { return isReference(s) && stale(s) })
	kept := slices.DeleteFunc(slices.Clone(scores), stale)
	for i, s := range kept {
		if slices.ContainsFunc(voided, func(reference studies.Score) bool { return reference.Cell == s.Cell && sameTest(reference, s) }) {
			kept[i].Ratio.Estimate = math.NaN()
		}
	}
	return kept
}

// isReference reports whether s is what the ratios of its test compare with.
func isReference(s studies.Score) bool {
	return s.Policy == studies.Tuned && cmp.Or(s.Algorithm, solver.WBAE) == s.Kind().Algorithm()
}

func sameTest(a, b studies.Score) bool {
	return a.Fingerprint == b.Fingerprint && a.Bound == b.Bound && a.Kind() == b.Kind() && a.Runner == b.Runner
}

func testSectionOf(scores []studies.Score) testSection {
	first := scores[0]
	section := testSection{Description: fmt.Sprintf("Test on %q: %d instances, bound %s", first.TestSet, first.Instances, first.Bound)}
	if first.Runner != "" {
		section.Description = fmt.Sprintf("Test on %q: %d instances, by %s", first.TestSet, first.Instances, first.Runner)
	}
	if first.Kind() != kind.Single {
		section.Description += ", with the " + first.Kind().Title()
	}
	for _, t := range studies.ScoreTables(scores) {
		if t.Title = strings.TrimPrefix(t.Title, first.Row.String()+": "); strings.Contains(t.Title, "expansions") {
			section.Main = append(section.Main, t)
		} else {
			section.More = append(section.More, t)
		}
	}
	if first.HasBuiltInDomain() || first.Runner != "" {
		section.Command = testCommands(scores)
	}
	return section
}

// testCommands repeats the scores of one test, with a line for all W that had the
// same contenders: a λ that suits one W may be out of range at another.
func testCommands(scores []studies.Score) string {
	var order []contenders
	weights := map[contenders][]string{}
	for _, w := range distinct(scores, func(s studies.Score) string { return s.W.String() }) {
		c := contendersOf(where(scores, func(s studies.Score) bool { return s.W.String() == w }))
		if weights[c] = append(weights[c], w); len(weights[c]) == 1 {
			order = append(order, c)
		}
	}
	var lines []string
	for _, c := range order {
		selected := scores[0].Cell
		selected.Tunes = "" // the contenders name it
		cell := selected.Flags()
		cell[slices.Index(cell, "-w")+1] = strings.Join(weights[c], ",")
		words := slices.Concat([]string{"lambdatune", "test"}, cell,
			[]string{"--instances", scores[0].TestSet, "--bound", string(scores[0].Bound), "--algorithm", c.algorithms})
		if c.policies != "" {
			words = append(words, "--lambda", c.policies)
		}
		if scores[0].Runner != "" {
			words = append(words, "--runner", scores[0].Runner)
		}
		lines = append(lines, sheet.ShellLine(words...))
	}
	return strings.Join(lines, "\n")
}

// contenders is the values of --algorithm and --lambda.
type contenders struct{ algorithms, policies string }

// contendersOf returns what repeats the scores of one cell.
func contendersOf(scores []studies.Score) contenders {
	// XBAE* makes the test one of its kind, so it is named even if its score is stale.
	lead := studies.Score{Contender: studies.Contender{Algorithm: scores[0].Tunes}}
	algorithms := distinct(append([]studies.Score{lead}, scores...), func(s studies.Score) string { return string(s.Algorithm) })
	// It runs as tuned unless told "builtin", and a needless "tuned" would call for a λ* too.
	builtin := slices.ContainsFunc(scores, func(s studies.Score) bool { return s.Policy == studies.Builtin })
	policies := distinct(scores, func(s studies.Score) string {
		if s.Algorithm == solver.XBAE && s.Policy == studies.Tuned && !builtin {
			return ""
		}
		return string(s.Policy)
	})
	return contenders{strings.Join(algorithms, ","), strings.Join(policies, ",")}
}
