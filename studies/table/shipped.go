package table

import (
	_ "embed"
	"fmt"
	"sync"
)

var (
	//go:embed published.csv
	publishedCSV []byte
	// `make builtin-table` writes these three.
	//go:embed builtin.json
	builtinJSON []byte
	//go:embed builtin-per-direction.json
	builtinPairsJSON []byte
	//go:embed builtin-xbae.json
	builtinXBAEJSON []byte
)

var (
	published    = parsedOnce("published.csv", publishedCSV)
	builtin      = parsedOnce("builtin.json", builtinJSON)
	builtinPairs = parsedOnce("builtin-per-direction.json", builtinPairsJSON)
	builtinXBAE  = parsedOnce("builtin-xbae.json", builtinXBAEJSON)
)

var publishedRows = sync.OnceValue(func() []Row { return must(published()).Rows() })

func parsedOnce(name string, text []byte) func() (Table, error) {
	return sync.OnceValues(func() (Table, error) { return Parse("the shipped table "+name, text) })
}

// ShippedName names a table that is part of lambdatune.
type ShippedName string

// The shipped tables.
const (
	PublishedTable ShippedName = "published" // [Published]
	BuiltinTable   ShippedName = "builtin"   // [Builtin], and then [BuiltinXBAE]
)

// Shipped returns a shipped table, which the caller may change.
func Shipped(name ShippedName) (Table, error) {
	switch name {
	case PublishedTable:
		return copyOf(published)
	case BuiltinTable:
		return copyOf(builtin, builtinPairs, builtinXBAE)
	}
	return nil, fmt.Errorf("no table named %q is shipped; choose %s or %s", name, BuiltinTable, PublishedTable)
}

// Published returns Appendix F of Shperberg, Morad, Siag, Felner and Atzmon,
// "Bidirectional Bounded-Suboptimal Heuristic Search with Consistent Heuristics".
// It panics where [Shipped] returns an error, which only a broken build can cause.
func Published() Table { return must(copyOf(published)) }

// Builtin returns lambdatune's own λ* for all 99 cells of Appendix F, and for Hanoi and pancakes at W
// from 1.1 to 2 a λ* per direction too, tuned with the default protocol and seed. Each entry's
// Origin says how it was confirmed. It panics like [Published].
func Builtin() Table { return must(copyOf(builtin, builtinPairs)) }

// BuiltinXBAE returns lambdatune's own values for XBAE* in the same 99 cells.
// To look one up, set [Cell.Tunes] to solver.XBAE. It panics like [Published].
func BuiltinXBAE() Table { return must(copyOf(builtinXBAE)) }

func must(t Table, err error) Table {
	if err != nil {
		panic(err)
	}
	return t
}

func copyOf(parts ...func() (Table, error)) (Table, error) {
	var t Table
	for _, part := range parts {
		entries, err := part()
		if err != nil {
			return nil, err
		}
		t = append(t, entries...)
	}
	for i, e := range t {
		if e.Origin != nil {
			origin := *e.Origin // there are no Flags to share
			t[i].Origin = &origin
		}
	}
	return t, nil
}
