package table_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
)

func TestIndexFindsWhatLookupDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	oneOf := func(words ...string) string { return words[random.IntN(len(words))] }
	draw := func() table.Cell {
		return table.Cell{
			Row: table.Row{Domain: oneOf("a", "a", "b", ""), Size: oneOf("", "1", "2"), Heuristic: oneOf("h", "h", "")},
			W:   solver.One * solver.Decimal(1+random.IntN(2)), Label: oneOf("", "", "x"),
			Tunes: solver.Algorithm(oneOf("", "", "xbae")),
		}
	}
	hits := 0
	for range 500 {
		var entries table.Table
		for i := range random.IntN(20) {
			cell := draw()
			if !slices.ContainsFunc(entries, func(e table.Entry) bool { return e.Cell == cell }) {
				entries = append(entries, table.Entry{Cell: cell, Lambda: solver.Both(solver.Decimal(i))})
			}
		}
		index := entries.Index()
		for range 20 {
			cell := draw()
			want, err := entries.Lookup(cell)
			got, found := index.Find(cell)
			if got != want || found != (err == nil) {
				t.Fatalf("%s in %v: found %v, %t; Lookup gives %v, %v", cell, entries, got, found, want, err)
			}
			if found {
				hits++
			}
		}
	}
	if hits < 1000 {
		t.Errorf("only %d cells were found", hits)
	}
}
