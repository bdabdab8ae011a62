package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

func column(t *testing.T, sheets []sheet.Sheet, title, name string) string {
	t.Helper()
	i := slices.IndexFunc(sheets, func(s sheet.Sheet) bool { return s.Title == title })
	if i < 0 || !slices.Contains(sheets[i].Columns, name) {
		t.Fatalf("there is no table %q with a column %q", title, name)
	}
	var values []string
	for _, row := range sheets[i].Rows {
		values = append(values, row[slices.Index(sheets[i].Columns, name)].String())
	}
	return strings.Join(values, ", ")
}

func buildProgram(t *testing.T) string {
	t.Helper()
	program := filepath.Join(t.TempDir(), "lambdatune")
	if _, err := execute(t.Context(), "go", "build", "-o", program, "../../cmd/lambdatune"); err != nil {
		t.Fatal(err)
	}
	return program
}

func TestTheAppendixRunsTheChosenCellsAndResumes(t *testing.T) {
	var progress strings.Builder
	l := lab{program: buildProgram(t), out: t.TempDir(), cells: "--domain pancake --heuristic gap -w 1.2,3", progress: &progress}
	// A run that stops short leaves part of the work.
	if _, _, err := l.lambdatune(t.Context(), "tune --trials 7 "+l.cells, "--db", l.paperDB()); err != nil {
		t.Fatal(err)
	}
	sheets, err := l.appendix(t.Context())
	if err != nil {
		t.Fatal(err, "\n", &progress)
	}
	const rivalsTitle = "The rivals' mean test expansions"
	for _, c := range [][3]string{
		{"The effort", "cells", "2, 2, 1, 2, 2, , "},
		{rivalsTitle, "published λ*", "58, 35"},
		{rivalsTitle, "which is", "wa, wa"},
		{rivalsTitle, "printed", "51, 23"},
		{means(nil).Title, "cells", "2, 2, 2, 2, 2, 2, 2, 1, 1"},
		{"A λ per direction", "cell", "pancake 18 gap W=1.2"},
	} {
		if got := column(t, sheets, c[0], c[1]); got != c[2] {
			t.Errorf("%s, column %s: %s, want %s", c[0], c[1], got, c[2])
		}
	}
	for k, count := range map[kind.Kind]int{kind.Single: 2, kind.PerDirection: 1, kind.XBAE: 2} {
		written, err := table.Load(filepath.Join(l.out, exportedTables[k]))
		if err != nil || len(written) != count {
			t.Fatalf("%s has %d entries, error %v", exportedTables[k], len(written), err)
		}
		for _, entry := range written {
			if entry.Kind() != k || entry.Origin.Confirmed.Known == "" {
				t.Errorf("%s has %s, confirmed as %q", exportedTables[k], entry.Cell, entry.Origin.Confirmed.Known)
			}
		}
	}
	if page, err := os.ReadFile(filepath.Join(l.out, "appendix-f.html")); err != nil || !strings.Contains(string(page), "pancake 18 gap W=3") {
		t.Errorf("the report lacks a study, error %v", err)
	}

	progress.Reset()
	first := l.loggedUsage()[xbaeTrials]
	again, err := l.appendix(t.Context())
	if err != nil || strings.Count(progress.String(), "This run: 0 searches") != 5 {
		t.Fatalf("a second run searched again, error %v:\n%s", err, &progress)
	}
	if got, want := fmt.Sprint(again[2:]), fmt.Sprint(sheets[2:]); got != want {
		t.Errorf("a second run gives\n%s\nafter\n%s", got, want)
	}
	if both := l.loggedUsage()[xbaeTrials]; first.wall <= 0 || both.wall <= first.wall {
		t.Errorf("the trials took %s, and with a second run %s", first.wall, both.wall)
	}
}

func cellAt(heuristic string, w float64) table.Cell {
	return table.Cell{Row: table.Row{Domain: "stp", Size: "4x4", Heuristic: heuristic}, W: solver.Round(w)}
}

func TestBoundsAndGapsAreShownButLeftOutOfTheMeans(t *testing.T) {
	took := func(a, b float64) work { return work{expansions: []float64{a, b}, costs: []float64{a, b}} }
	stopped := took(30, 30)
	stopped.stopped = true
	cells := []testedCell{
		{Cell: cellAt("md", 1), work: map[contender]work{lambdaStar: took(8, 12), publishedLambda: took(4, 6), pwXD: stopped}},
		{Cell: cellAt("md", 2), work: map[contender]work{lambdaStar: took(1, 2), publishedLambda: took(8, 16), pwXD: took(2, 4)}},
		{Cell: cellAt("md-4", 1), work: map[contender]work{lambdaStar: took(1, 2), xbaeStar: took(3, 1), papersBest: took(1, 2)}},
	}
	for i := range cells {
		cells[i].identities = []string{"a", "b"}
	}
	sheets := []sheet.Sheet{means(cells), ratiosByCell(cells, lambdaStar), toExplain(cells)}
	for _, c := range []struct {
		sheet        int
		column, want string
	}{
		{0, "cells", "2, 1, 1, 1, 1"},
		{0, "path cost", "0.500, 1.000, 0.500, 1.333, 1.333"},
		{1, "published λ*", "2.000 (2.00–2.00), 0.125 (0.12–0.12), none"},
		{1, "forward pwXD", "under 0.34, 0.500 (0.50–0.50), "},
		{2, "cell", "stp 4x4 md-4 W=1, stp 4x4 md W=1"},
		{2, "lost", "1, 2"},
	} {
		if got := column(t, sheets, sheets[c.sheet].Title, c.column); got != c.want {
			t.Errorf("%s, column %s: %s, want %s", sheets[c.sheet].Title, c.column, got, c.want)
		}
	}
}

func TestCellsOnTheSameInstancesDoNotNarrowTheInterval(t *testing.T) {
	own, rival := []float64{1, 5, 9}, []float64{4, 4, 5}
	var shared, apart pooled
	for _, others := range [][]string{{"a", "b", "c"}, {"d", "e", "f"}} {
		shared.add([]string{"a", "b", "c"}, own, rival)
		apart.add(others, own, rival)
	}
	one := estimateOf(own, rival).stdErr
	if math.Abs(shared.mean().stdErr-one) > 1e-12 || math.Abs(apart.mean().stdErr-one/math.Sqrt2) > 1e-12 {
		t.Errorf("one cell has the error %g, two on its instances %g, and two apart %g", one, shared.mean().stdErr, apart.mean().stdErr)
	}
}

func TestOnlyHopelessSearchesOfPWXDStopEarly(t *testing.T) {
	for cell, want := range map[table.Cell]float64{cellAt("md", 1.2): 3000, cellAt("md-4", 1): 3000, cellAt("md", 1.5): 50e6} {
		if got := pwXDLimit(table.Entry{Cell: cell, Origin: &table.Origin{MeanExpansions: 1000}}); got != want {
			t.Errorf("%s: the limit is %g, want %g", cell, got, want)
		}
	}
}

func TestDearOptimaAreSoughtOnlyWhereATestFindsThemAnyway(t *testing.T) {
	part, whole := appendixRun{chosen: table.Table{{Cell: cellAt("md", 2)}}}, appendixRun{chosen: table.Published()}
	for _, e := range table.Published() {
		if got, want := part.affordsOptima(e.Cell), !strings.HasSuffix(e.Domain, "stp"); got != want || !whole.affordsOptima(e.Cell) {
			t.Errorf("%s: optima are sought in a part: %t, and in the whole: %t", e.Cell, got, whole.affordsOptima(e.Cell))
		}
	}
}

func TestTrendsTellOverlappingSpansFromRealChanges(t *testing.T) {
	entry := func(heuristic string, w, low, lambda, high solver.Decimal) table.Entry {
		return table.Entry{
			Cell:   table.Cell{Row: table.Row{Domain: "pancake", Size: "18", Heuristic: heuristic}, W: w * solver.One},
			Lambda: solver.Both(lambda), Origin: &table.Origin{Low: solver.Both(low), High: solver.Both(high)},
		}
	}
	rows := trends(table.Table{entry("gap", 1, 50, 60, 70), entry("gap", 2, 0, 10, 30), entry("gap", 3, 20, 25, 30), entry("gap-1", 1, 80, 90, 99)}).Rows
	for i, want := range map[int]string{0: "[2 0 1]", 1: "[2 1 0]", 3: "[1 0 0]", 4: "[1 0 0]"} {
		if got := fmt.Sprint(rows[i][2:]); got != want {
			t.Errorf("%v: %s, want %s", rows[i][:2], got, want)
		}
	}
}

func TestTheDocsShowTheShippedTable(t *testing.T) {
	wantOnPage(t, "appendix-f.md", table.Builtin().Select(table.Filter{}).Sheets()[0])
}

func wantOnPage(t *testing.T, name string, s sheet.Sheet) {
	t.Helper()
	page, err := os.ReadFile(filepath.Join("../../../docs", name))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range s.Rows {
		line := "|"
		for _, value := range row {
			line += " " + value.String() + " |"
		}
		if !strings.Contains(string(page), line+"\n") {
			t.Errorf("%s lacks %s", name, line)
		}
	}
}
