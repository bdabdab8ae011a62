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
	"github.com/lambdatune/lambdatune/studies"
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

func TestTheAppendixRunsTheChosenCellsAndResumes(t *testing.T) {
	var progress strings.Builder
	l := lab{program: filepath.Join(t.TempDir(), "lambdatune"), out: t.TempDir(), cells: "--domain pancake --heuristic gap -w 1.2,3", progress: &progress}
	if _, err := execute(t.Context(), "go", "build", "-o", l.program, "../../cmd/lambdatune"); err != nil {
		t.Fatal(err)
	}
	// A run that stops short leaves part of the work.
	if _, err := l.searchOnPaperDB(t.Context(), "tune --trials 7 "+l.cells); err != nil {
		t.Fatal(err)
	}
	sheets, err := l.appendix(t.Context())
	if err != nil {
		t.Fatal(err, "\n", &progress)
	}
	for _, c := range [][3]string{
		{"The tuning", "cells", "2"},
		{"Mean test expansions", "ours", "54, 35"},
		{"Mean test expansions", "published", "58, 35"},
		{"Mean test expansions", "printed", "66, 36"},
		{"Mean test expansions", "W", "75, 41"},
		{"Test expansions of our λ* over each rival's", "cells", "2, 2, 2, 2, 2, 2"},
		{"A λ per direction", "cell", "pancake 18 gap W=1.2"},
		{"A λ per direction", "printed", "51"},
	} {
		if got := column(t, sheets, c[0], c[1]); got != c[2] {
			t.Errorf("%s, column %s: %s, want %s", c[0], c[1], got, c[2])
		}
	}
	for file, count := range map[string]int{"appendix-f.json": 2, "appendix-f-per-direction.json": 1} {
		written, err := table.Load(filepath.Join(l.out, file))
		if err != nil || len(written) != count {
			t.Fatalf("%s has %d entries, error %v", file, len(written), err)
		}
		for _, entry := range written {
			if shipped, err := table.Builtin().Lookup(entry.Cell); err != nil || shipped.Lambda != entry.Lambda {
				t.Errorf("%s: tuned %s, shipped %s, error %v", entry.Cell, entry.Lambda, shipped.Lambda, err)
			}
		}
	}
	if page, err := os.ReadFile(filepath.Join(l.out, "appendix-f.html")); err != nil || !strings.Contains(string(page), "pancake 18 gap W=3") {
		t.Errorf("the report lacks a study, error %v", err)
	}

	progress.Reset()
	first := l.tuningUsage()
	if _, err := l.appendix(t.Context()); err != nil || strings.Count(progress.String(), "This run: 0 searches") != 2 {
		t.Errorf("a second run searched again, error %v:\n%s", err, &progress)
	}
	if both := l.tuningUsage(); first.wall <= 0 || both.wall <= first.wall {
		t.Errorf("the tuning took %s, and with a second run %s", first.wall, both.wall)
	}
}

func TestRivalsCountOnlyFinishedComparisons(t *testing.T) {
	entries := table.Published()[:3]
	score := func(i, solved int, ratio studies.Interval) studies.Score {
		return studies.Score{Cell: entries[i].Cell, Contender: studies.Contender{Algorithm: solver.WBAE, Policy: "0"}, Instances: 9, Solved: solved, Ratio: ratio}
	}
	rivals := againstEachRival(entries, scores{
		score(0, 9, studies.Interval{Estimate: 0.125, Low: 0.1, High: 0.2}),
		score(1, 9, studies.Interval{Estimate: 2, Low: 0.9, High: 3}),
		score(2, 8, studies.Interval{Estimate: math.NaN()}),
	})
	if got, want := fmt.Sprint(rivals.Rows), "[[0 2 0.500 0.125 2.000 1 1 0]]"; got != want {
		t.Errorf("%s, want %s", got, want)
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
	page, err := os.ReadFile("../../../docs/appendix-f.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range table.Builtin().Select(table.Filter{}).Sheets()[0].Rows {
		line := "|"
		for _, value := range row {
			line += " " + value.String() + " |"
		}
		if !strings.Contains(string(page), line+"\n") {
			t.Errorf("the page lacks %s", line)
		}
	}
}
