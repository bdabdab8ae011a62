package table

import (
	_ "embed"
	"slices"
	"sync"
)

var (
	//go:embed published.csv
	publishedCSV []byte
	// `make builtin-table` writes these two.
	//go:embed builtin.json
	builtinJSON []byte
	//go:embed builtin-per-direction.json
	builtinPairsJSON []byte
)

var published = sync.OnceValue(func() Table {
	t, _ := Parse("published", publishedCSV) // a test reads it
	return t
})

// Published returns Appendix F of Shperberg, Morad, Siag, Felner and Atzmon,
// "Bidirectional Bounded-Suboptimal Heuristic Search with Consistent Heuristics".
func Published() Table { return slices.Clone(published()) }

// Builtin returns lambdatune's own λ* for all 99 cells of Appendix F, and for Hanoi
// and pancakes at W from 1.1 to 2 a λ* per direction too, tuned with the default protocol and seed.
func Builtin() Table {
	t := slices.Clone(builtin())
	for i := range t {
		origin := *t[i].Origin // the caller may change its copy; there are no Flags to share
		t[i].Origin = &origin
	}
	return t
}

var builtin = sync.OnceValue(func() Table {
	single, _ := Parse("builtin", builtinJSON) // a test reads both
	pairs, _ := Parse("builtin", builtinPairsJSON)
	return append(single, pairs...)
})
