package kind_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

const sixth, sixthDefault = "patience", solver.One / 4

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// stored returns the entries of the fixtures that the release with version 2 wrote.
func stored(t *testing.T) table.Table {
	path := filepath.Join(t.TempDir(), "v2.db")
	if err := os.WriteFile(path, must(os.ReadFile("../testdata/v2.db"))(t), 0o666); err != nil {
		t.Fatal(err)
	}
	db := must(studies.Open(t.Context(), path, studies.ReadOnly))(t)
	defer func() { _ = db.Close() }() // nothing was written
	all := must(db.Studies(t.Context()))(t)
	entries := studies.Table(all)
	for _, s := range all {
		for _, trial := range s.Trials {
			entries = append(entries, table.Entry{Cell: s.Cell}.With(trial.Values()))
		}
	}
	for _, s := range must(db.Scores(t.Context()))(t) {
		entries = append(entries, table.Entry{Cell: s.StudyIn(s.Cell)}.With(s.Values()))
	}
	for _, file := range must(filepath.Glob("../table/testdata/v[12]*"))(t) {
		entries = append(entries, must(table.Load(file))(t)...)
	}
	return append(entries, must(table.Load("../table/builtin-xbae.json"))(t)...)
}

func keys(entries table.Table) (keys []string) {
	for _, e := range entries {
		keys = append(keys, fmt.Sprint(e.Cell, e.Lambda, e.Kind().Encode(e.Values())))
	}
	return keys
}

func TestALaterParameterChangesNoKeyAndEverythingLoads(t *testing.T) {
	before := keys(stored(t))
	kind.AddToXBAE(t, sixth, sixthDefault)
	after := stored(t)
	if got := keys(after); !slices.Equal(got, before) {
		t.Errorf("the keys were\n%q\nand are\n%q", before, got)
	}
	shipped := must(table.Shipped(table.BuiltinTable))(t).Select(table.Filter{Tunes: solver.XBAE})
	if len(shipped) != 99 {
		t.Errorf("%d cells of XBAE* are shipped", len(shipped))
	}
	for _, e := range slices.Concat(after, shipped) {
		got := e.Kind().Record(e.Values())[sixth].String()
		if want := map[solver.Algorithm]string{solver.XBAE: "0.2500"}[e.Tunes]; got != want {
			t.Fatalf("%s has %s = %q, not %q", e.Cell, sixth, got, want)
		}
	}
}

func TestALaterParameterIsKeptWhereItIsNotTheDefault(t *testing.T) {
	kind.AddToXBAE(t, sixth, sixthDefault)
	const w = 2 * solver.One
	own := must(kind.Declare("tie=low,high"))(t)
	k := kind.XBAE.With(own)
	v := k.Defaults(w)
	if err := k.Parameters()[5].Parse(&v, "0.75"); err != nil {
		t.Fatal(err)
	}
	const want = `{"gamma":1.0000,"omega":2.0000,"share":0.5000,"turn":"fixed","patience":0.7500,"tie":"low"}`
	if got := k.Encode(v); got != want || must(k.Decode(v.Lambda, got))(t) != v {
		t.Errorf("the key is %s", got)
	}
	cell := table.Cell{Row: table.Row{Domain: "d", Heuristic: "h"}, W: w}.As(k)
	entry := table.Entry{Cell: cell, Parameters: own}.With(v)
	for _, format := range []sheet.Format{sheet.CSV, sheet.JSON} {
		var file bytes.Buffer
		if err := (table.Table{entry}).Write(&file, format); err != nil {
			t.Fatal(err)
		}
		if read := must(table.Parse("later", file.Bytes()))(t); read[0] != entry {
			t.Errorf("%s reads as %+v", &file, read)
		}
	}
}
