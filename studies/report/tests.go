package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/internal/wording"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// testSections returns a section per test, given the scores of a row.
func testSections(r row, scores []studies.Score) []testSection {
	var sections []testSection
	for _, test := range group.By(current(studies.Table(r.studies), scores), testOf) {
		sections = append(sections, testSectionOf(test))
	}
	return sections
}

// current leaves out what was measured with tuned values that are not their study's:
// those from a table, or from before further trials. If they were the reference, the
// ratios go too. The others' own means still hold.
func current(entries table.Table, scores []studies.Score) []studies.Score {
	index := entries.Index()
	tuned := func(cell table.Cell) (kind.Values, bool) {
		e, found := index.Find(cell)
		return e.Values(), found
	}
	stale := func(s studies.Score) bool {
		if s.Policy != studies.Tuned && s.Own == (kind.Own{}) {
			return false
		}
		values, found := tuned(s.StudyIn(s.Cell))
		if s.Policy == studies.Tuned {
			return !found || s.Values() != values
		}
		// Other policies run with the tuned values of a solver's own parameters.
		tested, _ := tuned(s.Cell)
		return s.Own != values.Own && s.Own != tested.Own
	}
	type comparison struct {
		cell table.Cell
		test testKey
	}
	voided := map[comparison]bool{}
	for _, s := range scores {
		if s.IsReference(s.Cell) && stale(s) {
			voided[comparison{s.Cell, testOf(s)}] = true
		}
	}
	kept := slices.DeleteFunc(slices.Clone(scores), stale)
	for i, s := range kept {
		if voided[comparison{s.Cell, testOf(s)}] {
			kept[i].Ratio.Estimate = math.NaN()
		}
	}
	return kept
}

// testKey is equal for the scores of a row that were measured alike, but for W and the contender.
type testKey struct {
	fingerprint, flags, runner string
	bound                      solver.Bound
	limit                      int64
	objective                  kind.Measure
	kind                       kind.Kind
}

func testOf(s studies.Score) testKey {
	return testKey{s.Fingerprint, s.TestFlags, s.Runner, s.Bound, s.Limit, s.Objective, s.Kind()}
}

// flagsOf returns the flags with which a score's test set was read.
func flagsOf(s studies.Score) []string {
	words, err := sheet.SplitWords(s.TestFlags)
	if err != nil { // kept whole, so that the command is refused and does not run another test
		return []string{s.TestFlags}
	}
	return words
}

func testHeading(s studies.Score) string {
	set, searches := fmt.Sprintf("%q", s.TestSet), "bound "+string(s.Bound)
	if s.TestFlags != "" {
		set += " with " + sheet.ShellLine(flagsOf(s)...)
	}
	if s.Runner != "" {
		searches = "by " + s.Runner
	}
	heading := fmt.Sprintf("Test on %s: %d instances, %s", set, s.Instances, searches)
	if s.Limit > 0 {
		heading += ", at most " + wording.Thousands(int(s.Limit)) + " expansions a search"
	}
	if !s.Objective.IsExpansions() {
		heading += ", comparing " + s.Objective.Noun()
	}
	if s.Kind() != kind.Single {
		heading += ", with the " + s.Kind().Title()
	}
	return heading
}

func testSectionOf(scores []studies.Score) testSection {
	first := scores[0]
	section := testSection{Description: testHeading(first)}
	for _, t := range studies.ScoreTables(scores) {
		t.Title = strings.TrimPrefix(t.Title, first.Row.String()+": ") // the page has named the row
		if t.Subject == sheet.Details {
			section.More = append(section.More, t)
		} else {
			section.Main = append(section.Main, t)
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
	for _, ofCell := range group.By(scores, func(s studies.Score) solver.Decimal { return s.W }) {
		c := contendersOf(ofCell)
		weights[c] = append(weights[c], ofCell[0].W.String())
		if len(weights[c]) == 1 {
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
			words = append(words, table.RunnerFlags(scores[0].Runner)...)
		}
		if limit := scores[0].Limit; limit > 0 {
			words = append(words, "--max-expansions", fmt.Sprint(limit))
		}
		words = slices.Concat(words, objectiveFlags(scores[0].Objective), flagsOf(scores[0]))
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
	algorithmOf := func(s studies.Score) string { return string(s.Algorithm) }
	algorithms := distinct(append([]studies.Score{lead}, scores...), algorithmOf)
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
