package table

import (
	_ "embed"
	"slices"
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

var published = sync.OnceValue(func() Table {
	t, _ := Parse("published", publishedCSV) // a test reads it
	return t
})

// Published returns Appendix F of Shperberg, Morad, Siag, Felner and Atzmon,
// "Bidirectional Bounded-Suboptimal Heuristic Search with Consistent Heuristics".
func Published() Table { return slices.Clone(published()) }

// Builtin returns lambdatune's own λ* for all 99 cells of Appendix F, and for Hanoi and pancakes at W
// from 1.1 to 2 a λ* per direction too, tuned with the default protocol and seed. Each entry's
// Origin says how it was confirmed.
func Builtin() Table { return slices.Concat(builtin(), builtinPairs()) }

// BuiltinXBAE returns lambdatune's own values for XBAE* in the same 99 cells.
// To look one up, set [Cell.Tunes] to solver.XBAE.
func BuiltinXBAE() Table { return builtinXBAE() }

var builtin, builtinPairs, builtinXBAE = shipped(builtinJSON), shipped(builtinPairsJSON), shipped(builtinXBAEJSON)

// shipped parses a table once, and gives each caller a copy that it may change.
func shipped(text []byte) func() Table {
	parsed := sync.OnceValue(func() Table {
		t, _ := Parse("builtin", text) // a test reads each
		return t
	})
	return func() Table {
		t := slices.Clone(parsed())
		for i := range t {
			origin := *t[i].Origin // there are no Flags to share
			t[i].Origin = &origin
		}
		return t
	}
}
