package main

import (
	"slices"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
)

func TestRenewingReplacesSomeCellsAndKeepsTheRest(t *testing.T) {
	entry := func(w, lambda solver.Decimal) table.Entry {
		return table.Entry{Cell: paperCell("dao", "octile", float64(w)), Lambda: solver.Both(lambda)}
	}
	got := renewed(table.Table{entry(1, 10), entry(3, 30)}, table.Table{entry(3, 31), entry(2, 21)})
	if want := (table.Table{entry(1, 10), entry(2, 21), entry(3, 31)}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
