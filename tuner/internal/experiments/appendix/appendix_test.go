package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
)

const docs = "../../../../docs/"

func newAppendix(t *testing.T, cells string) (*appendix, *strings.Builder) {
	t.Helper()
	program, progress := filepath.Join(t.TempDir(), "lambdatune"), new(strings.Builder)
	if _, _, err := harness.Run(t.Context(), "go", "build", "-o", program, "../../../cmd/lambdatune"); err != nil {
		t.Fatal(err)
	}
	return &appendix{Env: harness.Env{Program: program, Out: t.TempDir(), Progress: progress}, cells: cells}, progress
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func column(s sheet.Sheet, name string) string {
	var values []string
	for _, row := range s.Rows {
		values = append(values, row[slices.Index(s.Columns, name)].String())
	}
	return strings.Join(values, ", ")
}

func TestTheChosenCellsAreTunedAndTested(t *testing.T) {
	a, progress := newAppendix(t, "--domain pancake --heuristic gap -w 1.2,3")
	sheets, err := a.tune(t.Context())
	if err != nil {
		t.Fatal(err, "\n", progress)
	}
	got := column(sheets[1], "cells") + "; " + column(sheets[4], "cells")
	if want := "2, 2, 2, 2, 2, 2, 2, 1, 1; 2, 1, 2"; got != want {
		t.Errorf("the means and the effort are of %s cells, want %s", got, want)
	}
	if !strings.Contains(read(t, a.Path("appendix-f.html")), "pancake 18 gap W=3") {
		t.Error("the report lacks a study")
	}
	progress.Reset()
	again, err := a.tune(t.Context())
	idle := strings.Count(progress.String(), "This run: 0 searches")
	if err != nil || idle != 3 || fmt.Sprint(again) != fmt.Sprint(sheets) {
		t.Errorf("a second run searched again or gave other tables, error %v:\n%s", err, progress)
	}
}

func TestTheShippedValuesGiveTheFiguresOfTheDocs(t *testing.T) {
	a, progress := newAppendix(t, "--domain pancake --heuristic gap,gap-1 -w 1.5,3")
	if _, err := a.builtin(t.Context()); err != nil {
		t.Fatal(err, "\n", progress)
	}
	if all, err := studies.ReadAll(t.Context(), a.db()); err != nil || len(all) > 0 {
		t.Errorf("%d studies were begun, error %v", len(all), err)
	}
	documented := read(t, docs+"appendix-f-cells.csv")
	lines := slices.Collect(strings.Lines(read(t, a.Path("appendix-f-cells.csv"))))
	if want := 1 + 4*7 + 2*2; len(lines) != want {
		t.Errorf("there are %d lines, want %d", len(lines), want)
	}
	for _, line := range lines {
		if !strings.Contains(documented, line) {
			t.Errorf("the docs lack %s", line)
		}
	}
	for _, want := range []string{"of the 4 tested cells", ">0.83<", ">0.65<"} {
		if !strings.Contains(read(t, a.Path("gain.svg")), want) {
			t.Errorf("the picture lacks %q", want)
		}
	}
}

func TestStoppedRivalsAreListedButLeftOutOfTheMeans(t *testing.T) {
	took := func(a, b float64) searches { return searches{expansions: []float64{a, b}, costs: []float64{a, b}} }
	stopped := took(30, 30)
	stopped.stopped = true
	all := comparisons([]testedCell{
		{of: map[contender]searches{lambdaStar: took(8, 12), publishedLambda: took(4, 6), pwXD: stopped}},
		{of: map[contender]searches{lambdaStar: took(1, 2), publishedLambda: took(8, 16), pwXD: took(2, 4)}},
		{of: map[contender]searches{lambdaStar: took(3, 1), papersBest: took(1, 2)}},
	})
	for name, want := range map[string]string{
		"cells": "2, 1, 1", "mean": "0.500, 1.333, 0.500", "better": "1, 0, 1", "worse": "1, 0, 0",
	} {
		if got := column(means(all), name); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
	if got, want := column(byCell(all), "ratio_high"), "2.000, , 0.125, 0.500, 3.000"; got != want {
		t.Errorf("the intervals end at %s, want %s", got, want)
	}
}

func TestOnlyHopelessSearchesOfPWXDStopEarly(t *testing.T) {
	for cell, want := range map[table.Cell]float64{
		paperCell(domains.STP, "md", 1.2): 3000, paperCell(domains.STP, "md-4", 1): 3000,
		paperCell(domains.STP, "md", 1.5): 50e6,
	} {
		if got := pwXDLimit(table.Entry{Cell: cell, Origin: &table.Origin{MeanExpansions: 1000}}); got != want {
			t.Errorf("%s: the limit is %g, want %g", cell, got, want)
		}
	}
}

func TestTrendsTellOverlappingSpansFromRealChanges(t *testing.T) {
	entry := func(heuristic string, w float64, low, lambda, high solver.Decimal) table.Entry {
		return table.Entry{
			Cell:   paperCell(domains.Pancake, heuristic, w),
			Lambda: solver.Both(lambda), Origin: &table.Origin{Low: solver.Both(low), High: solver.Both(high)},
		}
	}
	rows := trends(table.Table{
		entry("gap", 1, 50, 60, 70), entry("gap", 2, 0, 10, 30), entry("gap", 3, 20, 25, 30),
		entry("gap-1", 1, 80, 90, 99),
	}).Rows
	for i, want := range map[int]string{0: "[2 0 1]", 1: "[2 1 0]", 3: "[1 0 0]", 4: "[1 0 0]"} {
		if got := fmt.Sprint(rows[i][2:]); got != want {
			t.Errorf("%v: %s, want %s", rows[i][:2], got, want)
		}
	}
}

func TestInterpolationIsSetAgainstTuningAtThatW(t *testing.T) {
	a, _ := newAppendix(t, "")
	a.Only = regexp.MustCompile(`gap W=2\.5`)
	sheets, err := a.interpolation(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	// In this cell all good values do alike, and XBAE* searches from one side, for far fewer expansions.
	for name, want := range map[string]float64{"λ*": 1, "XBAE*": 1, "XBAE* over tuned λ*": 0.6} {
		got := column(sheets[0], name)
		if ratio, err := strconv.ParseFloat(strings.Fields(got)[0], 64); err != nil || math.Abs(ratio-want) > 0.1 {
			t.Errorf("%s: %s, want about %g", name, got, want)
		}
	}
}
