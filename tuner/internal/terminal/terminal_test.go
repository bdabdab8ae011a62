package terminal_test

import (
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"
	"pgregory.net/rapid"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
)

func widest(text string) (width terminal.Width) {
	for line := range strings.SplitSeq(text, "\n") {
		width = max(width, terminal.Width(runewidth.StringWidth(line)))
	}
	return width
}

func TestATableFitsAndKeepsEveryValue(t *testing.T) {
	for _, family := range append(table.Builtin().Families(), table.Published(), table.Published()[:9], table.Published()[:18]) {
		for _, width := range []terminal.Width{40, 60, 80, 100, 200} {
			text := width.Table(family)
			if widest(text) > width {
				t.Errorf("wider than %d:\n%s", width, text)
			}
			for _, e := range family {
				for _, word := range e.Kind().Words(e.Values()) {
					if !strings.Contains(text, word) {
						t.Fatalf("%s of %s is lost at %d columns:\n%s", word, e.Cell, width, text)
					}
					text = strings.Replace(text, word, "", 1)
				}
			}
		}
	}
}

func TestManyConfirmationsLeaveTheValuesOnTheScreen(t *testing.T) {
	const width, sentence = terminal.Width(80), "finalists"
	if all := width.Table(table.Builtin().Select(table.Filter{})); strings.Contains(all, sentence) || !strings.Contains(all, "--wide") {
		t.Errorf("the whole table:\n%s", all)
	}
	if row := width.Table(table.Builtin().Select(table.Filter{Domains: []string{"dao"}})); strings.Count(row, sentence) != 9 || strings.Contains(row, "--wide") {
		t.Errorf("one row:\n%s", row)
	}
}

func TestSearchesFitWhateverTheirText(t *testing.T) {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("ab1 ;/λ漢\t\x1b")), 0, 120, -1)
	for seed := range 200 {
		width := terminal.Width(40 + seed%90)
		records := sheet.Sheet{Columns: []string{"instance", "domain", "heuristic", "w", "lambda", "status", "expansions", "seconds", "path"}}
		for row := range 1 + seed%4 {
			drawn := func(n int) sheet.Value { return sheet.String(text.Example(100*seed + n)) }
			records.Add(drawn(row), drawn(10+row%2), drawn(20), sheet.Int(row), sheet.Int(row), sheet.String("solved"), sheet.Int(987650+row), sheet.Number(0.5), drawn(30+row))
		}
		got := width.Searches(records)
		if widest(got) > width || strings.ContainsAny(got, "\t\x1b") || strings.Count(got, "98765") != len(records.Rows) {
			t.Fatalf("at %d columns:\n%s", width, got)
		}
	}
}

func TestWhatRowsShareIsSaidOnce(t *testing.T) {
	records := sheet.Sheet{Columns: []string{"instance", "domain", "size", "w", "lambda", "lambda_backward", "cost", "generated"}}
	for i, instance := range []string{"10 11 12 13 14 15 16 17 18 19 20 21 22 23", "short"} {
		records.Add(sheet.String(instance), sheet.String("pancake"), sheet.Int(14), sheet.Int(2), sheet.Decimal(2500), sheet.Decimal(2500), sheet.Int(9+i), sheet.Int(70))
	}
	const want = `pancake 14 W=2, lambda = 0.2500
instance                         cost
10 11 12 13 14 … 19 20 21 22 23     9
short                              10

Not shown: generated, the middle of long
texts. --wide shows all.
`
	if got := terminal.Width(40).Searches(records); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestANoteBreaksBetweenWords(t *testing.T) {
	long := strings.Repeat("/folder", 9)
	note := "warning: there is no value of the kind for W = 2, so you might run `lambdatune tune` on " + long + " first\nSee the help."
	want := "warning: there is no value of the kind\n  for W = 2, so you might run\n  `lambdatune tune` on " + long + "\n  first\nSee the help."
	if got := terminal.Width(40).Note(note); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestABrokenCommandKeepsItsWords(t *testing.T) {
	words := []string{"--graph", "it's a -long- name with spaces.gr", "-w", "-1", "--", "--account=lab", "--coordinates", strings.Repeat("x", 30)}
	command := terminal.Width(50).Command(sheet.ShellLine(slices.Concat([]string{"printf", "%s|"}, words)...))
	output, err := exec.CommandContext(t.Context(), "sh", "-c", command).Output()
	if err != nil || widest(command) > 50 || string(output) != strings.Join(words, "|")+"|" {
		t.Errorf("%s\nprints %s; error %v", command, output, err)
	}
}

func TestViewsShowOwnParametersAndTheObjective(t *testing.T) {
	own, err := kind.Declare("tie=lowest,high", "width=1..1000:log")
	if err != nil {
		t.Fatal(err)
	}
	s := studies.Study{
		Cell:  table.Cell{Row: table.Row{Domain: "mine", Heuristic: "h"}, W: solver.One},
		Setup: studies.Setup{Parameters: own, Objective: kind.Seconds, Sampler: "*my.Sampler"},
	}
	values := s.Kind().Defaults(s.W)
	s.Trials = []studies.Trial{studies.Trial{State: studies.Complete, Value: 4.12e-7, Expansions: 1}.With(values)}
	score := studies.Score{
		Cell: s.Cell, Contender: studies.Contender{Algorithm: solver.WBAE, Policy: studies.Tuned}.With(values),
		Objective: kind.Seconds, MeanSeconds: 4.12e-7, MeanExpansions: math.NaN(),
	}
	db, err := studies.Open(t.Context(), filepath.Join(t.TempDir(), "new.db"), studies.ReadWrite)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = db.Close() }() // nothing was written
	const width, mean = terminal.Width(80), "0.000000412"
	all := []studies.Study{s}
	for text, more := range map[string][]string{
		width.Table(studies.Table(all)):         {s.Sampler},
		width.Trials(studies.TrialRecords(all)): {s.Sampler, mean, "spent"},
		width.Status(db.StatusRecords(all)):     {s.Sampler, mean},
		width.Scores([]studies.Score{score}):    {mean},
	} {
		for _, want := range append(more, "tie", "lowest", "width", "32", "seconds") {
			if !strings.Contains(text, want) || strings.Contains(text, "expansions") || widest(text) > width {
				t.Fatalf("too wide, about expansions, or with no %s:\n%s", want, text)
			}
		}
		t.Log(text)
	}
}
