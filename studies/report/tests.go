package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/internal/results"
	"github.com/lambdatune/lambdatune/studies/internal/wording"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// current returns the scores that may be shown, given the entries of the reported studies. Only a study's
// values have the policy tuned.
func current(entries table.Table, scores []studies.Score) []studies.Score {
	return results.Named(entries, scores)
}

func testOf(s studies.Score) results.Test { return results.TestOf(s) }

// withTestedRows adds the rows that have scores and no study.
func withTestedRows(rows []row, scores []studies.Score) []row {
	studied := group.Map(rows, func(r row) rowName { return r.rowName })
	for _, name := range group.Keys(scores, func(s studies.Score) rowName { return rowOf(s.Cell) }) {
		if studied[name] == nil {
			rows = append(rows, row{rowName: name})
		}
	}
	return rows
}

// ofStudiedRows returns the scores of the rows that have one of the studies.
func ofStudiedRows(all []studies.Study, scores []studies.Score) []studies.Score {
	studied := group.Map(all, func(s studies.Study) rowName { return rowOf(s.Cell) })
	return where(scores, func(s studies.Score) bool { return studied[rowOf(s.Cell)] != nil })
}

// testSections returns a section per test, given the scores of a row. The W whose tuned values came from
// a table have a section of their own, which says so.
func testSections(r row, scores []studies.Score) []testSection {
	var sections []testSection
	shown := results.Current(studies.Table(r.studies), scores)
	for _, test := range group.By(shown, func(r results.Result) results.Test { return testOf(r.Score) }) {
		cells := group.By(test, func(r results.Result) solver.Decimal { return r.W })
		for _, alike := range group.By(cells, borrowedIn) {
			var scores []studies.Score
			for _, r := range slices.Concat(alike...) {
				scores = append(scores, r.Score)
			}
			sections = append(sections, testSectionOf(scores, borrowedIn(alike[0])))
		}
	}
	return sections
}

// borrowed names the tables that a test's tuned values came from, where they have no study.
type borrowed struct{ lambda, xbae studies.Policy }

func borrowedIn(cell []results.Result) (b borrowed) {
	for _, r := range cell {
		if r.Algorithm == solver.XBAE {
			b.xbae = cmp.Or(b.xbae, r.Table)
		} else {
			b.lambda = cmp.Or(b.lambda, r.Table)
		}
	}
	return b
}

// note goes after the heading of the test.
func (b borrowed) note() string {
	name := func(from studies.Policy) string {
		if from == results.OtherTable {
			return "a table"
		}
		return "the table " + string(from)
	}
	switch {
	case b == borrowed{}:
		return ""
	case b.xbae == "":
		return "; λ* is from " + name(b.lambda) + ", not from a study here"
	case b.lambda == "":
		return "; the values of XBAE* are from " + name(b.xbae) + ", not from a study here"
	case b.lambda == b.xbae:
		return "; the tuned values are from " + name(b.xbae) + ", not from a study here"
	}
	return "; the tuned values are from tables, not from a study here"
}

// flags select the table. A file's name is not stored, so the reader must fill it in.
func (b borrowed) flags() []string {
	switch from := cmp.Or(b.xbae, b.lambda); from {
	case "":
		return nil
	case results.OtherTable:
		return []string{"--table", "FILE"}
	default:
		return []string{"--table", string(from)}
	}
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

func testSectionOf(scores []studies.Score, from borrowed) testSection {
	first := scores[0]
	section := testSection{Description: testHeading(first) + from.note(), scores: scores}
	for _, t := range studies.ScoreTables(scores) {
		t.Title = strings.TrimPrefix(t.Title, first.Row.String()+": ") // the page has named the row
		if t.Subject == sheet.Details {
			section.More = append(section.More, t)
		} else {
			section.Main = append(section.Main, t)
		}
	}
	if first.HasBuiltInDomain() || first.Runner != "" {
		section.Command = testCommands(scores, from)
	}
	return section
}

// testCommands repeats the scores of one test, with a line for all W that had the
// same contenders: a λ that suits one W may be out of range at another.
func testCommands(scores []studies.Score, from borrowed) string {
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
		words = slices.Concat(words, from.flags(), objectiveFlags(scores[0].Objective), flagsOf(scores[0]))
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
