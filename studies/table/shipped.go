package table

import (
	_ "embed"
	"slices"
	"sync"
)

//go:embed published.csv
var publishedCSV []byte

var published = sync.OnceValue(func() Table {
	t, _ := Parse("published", publishedCSV) // a test reads it
	return t
})

// Published returns Appendix F of Shperberg, Morad, Siag, Felner and Atzmon,
// "Bidirectional Bounded-Suboptimal Heuristic Search with Consistent Heuristics".
func Published() Table { return slices.Clone(published()) }
