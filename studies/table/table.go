// Package table reads, writes and looks up tables of λ*. It needs no cgo, so any
// Go program can use a table that lambdatune exported. docs/tables.md describes
// the formats.
package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
)

// Row is a row of Appendix F. Size is empty for domains that have none.
type Row struct{ Domain, Size, Heuristic string }

func (r Row) String() string {
	return strings.Join(slices.DeleteFunc([]string{r.Domain, r.Size, r.Heuristic}, func(part string) bool { return part == "" }), " ")
}

// HasBuiltInDomain reports whether the row's domain is one of lambdatune's own, and not a user's label.
func (r Row) HasBuiltInDomain() bool {
	return slices.Contains([]string{"stp", "heavy-stp", "pancake", "hanoi", "dao", "mazes", "grid"}, r.Domain)
}

// Cell is what one study tunes.
type Cell struct {
	Row
	W            solver.Decimal
	PerDirection bool
}

func (c Cell) String() string {
	if c.PerDirection {
		return fmt.Sprintf("%s W=%s per direction", c.Row, c.W)
	}
	return fmt.Sprintf("%s W=%s", c.Row, c.W)
}

// Compare orders cells as Appendix F does, with other rows after its own and
// per-direction cells last.
func (c Cell) Compare(other Cell) int {
	rank := func(cell Cell) int {
		paper := published()
		place := slices.IndexFunc(paper, func(e Entry) bool { return e.Row == cell.Row })
		if place < 0 {
			place = len(paper)
		}
		if cell.PerDirection {
			place += len(paper) + 1
		}
		return place
	}
	return cmp.Or(
		cmp.Compare(rank(c), rank(other)),
		cmp.Compare(c.Domain, other.Domain), cmp.Compare(len(c.Size), len(other.Size)), cmp.Compare(c.Size, other.Size),
		cmp.Compare(c.Heuristic, other.Heuristic), cmp.Compare(c.W, other.W))
}

// Entry is the λ* of one cell.
type Entry struct {
	Cell
	Lambda solver.Lambda
	// Origin is nil for a table that gives only λ*.
	Origin *Origin
}

// Origin says how an Entry was found.
type Origin struct {
	// MeanExpansions is λ*'s mean over the tuning set.
	MeanExpansions float64
	// Low and High span the tried values that came within 5% of λ*'s mean.
	Low, High solver.Lambda
	Trials    int
	Seed      int64
	Protocol  string
	// Min and Max are the range in which λ was sought.
	Min, Max solver.Decimal
	// Runner is the outside solver's command, if one was tuned. MeanExpansions is then what it printed.
	Runner string
	// TuningSet names the tuning set, and Fingerprint its contents. TestSet names
	// the set that was kept apart, if that is not the usual one.
	TuningSet, Fingerprint, TestSet string
	// Flags are the command-line flags with which the sets were read.
	Flags []string
	// Program is the version of lambdatune that began the study.
	Program string
	// Incomplete says why the study has fewer trials than were asked for.
	Incomplete string
}

// Table is a list of entries, at most one per cell.
type Table []Entry

// Filter selects cells. An empty list lets every value pass.
type Filter struct {
	Domains, Sizes, Heuristics []string
	Weights                    []solver.Decimal
	PerDirection               bool
}

// Matches reports whether f selects c.
func (f Filter) Matches(c Cell) bool {
	return passes(f.Domains, c.Domain) && passes(f.Sizes, c.Size) && passes(f.Heuristics, c.Heuristic) &&
		passes(f.Weights, c.W) && f.PerDirection == c.PerDirection
}

func passes[T comparable](allowed []T, value T) bool {
	return len(allowed) == 0 || slices.Contains(allowed, value)
}

// Select returns the entries that f selects.
func (t Table) Select(f Filter) Table {
	return slices.DeleteFunc(slices.Clone(t), func(e Entry) bool { return !f.Matches(e.Cell) })
}

// Rows returns the table's rows, in order of appearance.
func (t Table) Rows() []Row {
	var rows []Row
	for _, e := range t {
		if !slices.Contains(rows, e.Row) {
			rows = append(rows, e.Row)
		}
	}
	return rows
}

// Weights returns the table's values of W, ascending.
func (t Table) Weights() []solver.Decimal {
	var weights []solver.Decimal
	for _, e := range t {
		weights = append(weights, e.W)
	}
	slices.Sort(weights)
	return slices.Compact(weights)
}
