package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/studies"
)

func TestARetestGivesTheFiguresOfTheDocsWithoutTuning(t *testing.T) {
	var progress strings.Builder
	l := lab{program: buildProgram(t), out: t.TempDir(), cells: "--domain pancake --heuristic gap,gap-1 -w 1.5,3", progress: &progress}
	sheets, err := l.retest(t.Context())
	if err != nil {
		t.Fatal(err, "\n", &progress)
	}
	if all, err := studies.ReadAll(t.Context(), l.paperDB()); err != nil || len(all) > 0 {
		t.Errorf("%d studies were begun, error %v", len(all), err)
	}
	if got, want := column(t, sheets, means(nil).Title, "cells"), "4, 4, 4, 4, 4, 4, 4, 2, 2"; got != want {
		t.Errorf("the means are of %s cells, want %s", got, want)
	}
	for _, s := range sheets {
		if s.Columns[0] == "cell" {
			wantOnPage(t, "appendix-f-cells.md", s)
		}
	}
	picture, err := os.ReadFile(filepath.Join(l.out, "gain.svg"))
	for _, want := range []string{"of the 4 tested cells", ">0.83<", ">0.65<"} {
		if !strings.Contains(string(picture), want) {
			t.Errorf("the picture lacks %q, error %v", want, err)
		}
	}
}
