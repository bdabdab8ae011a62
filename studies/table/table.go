// Package table reads, writes and looks up tables of λ*. It needs no cgo, so any
// Go program can use a table that lambdatune exported. docs/reference/tables.md describes
// the formats.
package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// Entry is the λ* of one cell.
type Entry struct {
	Cell
	Lambda solver.Lambda
	// Origin is nil for a table that gives only λ*.
	Origin *Origin
	// Shape is zero unless the algorithm is XBAE*.
	Shape solver.Shape
	// Own has the values of an outside solver's own parameters.
	Own kind.Own
	// Parameters gives their names and ranges.
	Parameters kind.Declared
}

// Kind returns the entry's kind of study, with any parameters of its own.
func (e Entry) Kind() kind.Kind { return e.Cell.Kind().With(e.Parameters) }

// Values returns all that was tuned.
func (e Entry) Values() kind.Values { return kind.Values{Lambda: e.Lambda, Shape: e.Shape, Own: e.Own} }

// With returns the entry with other values.
func (e Entry) With(v kind.Values) Entry {
	e.Lambda, e.Shape, e.Own = v.Lambda, v.Shape, v.Own
	return e
}

// Origin says how an Entry was found.
type Origin struct {
	// MeanExpansions is λ*'s mean over the tuning set. It is NaN if only a Partial one is known.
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
	// RunnerCap is the highest bound that it was given, or 0.
	RunnerCap float64
	// MaxCostRatio is the most that the paths were allowed to cost over the optimum, in total, or 0.
	MaxCostRatio float64
	// TuningSet names the tuning set, and Fingerprint its contents. TestSet names
	// the set that was kept apart, if that is not the usual one.
	TuningSet, Fingerprint, TestSet string
	// TestFingerprint identifies that set's contents, if they are known.
	TestFingerprint string
	// Flags are the command-line flags with which the sets were read.
	Flags []string
	// Program is the version of lambdatune that began the study.
	Program string
	// Method gives the versions of the sampler and race that made the trials, like
	// "2" or "1+2". It is empty in a table that does not record them.
	Method string
	// Incomplete says why the study has fewer trials than were asked for.
	Incomplete string
	// Confirmed is zero unless the values won a confirmation.
	Confirmed Confirmed
	// Objective is what the study minimised. Unless it is zero, which stands for
	// expansions, MeanObjective holds its mean, and MeanExpansions is NaN.
	Objective     kind.Measure
	MeanObjective float64
	// Sampler is the Go type of the sampler that took the place of our TPE, if one did.
	Sampler string
	// Partial is what the values rest on under the protocol quick, and zero under the others.
	Partial Partial
	// Budget is the work that a study of that protocol was allowed, or 0 if it had the default.
	Budget float64
}

// Basis says in plain words what the values rest on, like "24 instances, with 8 more
// left out as too hard". It is empty unless o has a Partial.
func (o *Origin) Basis() string {
	if o == nil || o.Partial.Instances == 0 {
		return ""
	}
	solved := fmt.Sprint(o.Partial.Instances, " instances")
	if o.Partial.Instances == 1 {
		solved = "1 instance"
	}
	switch {
	case o.Partial.LeftOut > 0:
		return fmt.Sprintf("%s, with %d more left out as too hard", solved, o.Partial.LeftOut)
	case math.IsNaN(o.Mean()):
		return solved + " of the tuning set, with none left out as too hard"
	}
	return "the whole tuning set of " + solved
}

// Mean returns the mean of the study's objective over the whole tuning set, or NaN.
func (o *Origin) Mean() float64 {
	if o.Objective.IsExpansions() {
		return o.MeanExpansions
	}
	return o.MeanObjective
}

// Partial is a mean over part of the tuning set, which is what the protocol quick goes by.
type Partial struct {
	// Instances were solved, and have the Mean of the objective. LeftOut more were tried, and were too hard.
	Instances, LeftOut int
	Mean               float64
}

// Confirmed says how an Entry's values did on fresh instances.
type Confirmed struct {
	// Known is the result in plain words.
	Known string
	// Within bounds their expansions over the best finalist's, at 95% confidence.
	Within               float64
	Finalists, Instances int
	// FreshSet names the instances, and Budget is in multiples of what the trials spent.
	FreshSet string
	Budget   float64
	// Fingerprint identifies the instances, unless they were drawn.
	Fingerprint string
}

// Table is a list of entries, at most one per cell.
type Table []Entry

// Filter selects cells of one kind and one label. An empty list lets every value pass.
type Filter struct {
	Domains, Sizes, Heuristics []string
	Weights                    []solver.Decimal
	PerDirection               bool
	Tunes                      solver.Algorithm
	Label                      string
}

// Family returns the Filter for all cells of c's kind and label.
func (c Cell) Family() Filter {
	return Filter{PerDirection: c.PerDirection, Tunes: c.Tunes, Label: c.Label}
}

// family returns a cell that is the same for all that the Family selects.
func (c Cell) family() Cell {
	return Cell{PerDirection: c.PerDirection, Tunes: cmp.Or(c.Tunes, solver.WBAE), Label: c.Label}
}

// Matches reports whether f selects c.
func (f Filter) Matches(c Cell) bool {
	return passes(f.Domains, c.Domain) && passes(f.Sizes, c.Size) && passes(f.Heuristics, c.Heuristic) &&
		passes(f.Weights, c.W) && f.PerDirection == c.PerDirection &&
		cmp.Or(f.Tunes, solver.WBAE) == cmp.Or(c.Tunes, solver.WBAE) && f.Label == c.Label
}

func passes[T comparable](allowed []T, value T) bool {
	return len(allowed) == 0 || slices.Contains(allowed, value)
}

// Select returns the entries that f selects.
func (t Table) Select(f Filter) Table {
	return slices.DeleteFunc(slices.Clone(t), func(e Entry) bool { return !f.Matches(e.Cell) })
}

// Rows returns the table's rows, in order of appearance.
func (t Table) Rows() []Row { return group.Keys(t, func(e Entry) Row { return e.Row }) }

// Weights returns the table's values of W, ascending.
func (t Table) Weights() []solver.Decimal {
	var weights []solver.Decimal
	for _, e := range t {
		weights = append(weights, e.W)
	}
	slices.Sort(weights)
	return slices.Compact(weights)
}

// Families divides the table by kind and label, in order of appearance.
func (t Table) Families() []Table {
	var families []Table
	for _, entries := range group.By(t, Entry.family) {
		families = append(families, entries)
	}
	return families
}

// kinds returns the kind of each entry.
func (t Table) kinds() []kind.Kind {
	kinds := make([]kind.Kind, len(t))
	for i, e := range t {
		kinds[i] = e.Kind()
	}
	return kinds
}

func (e Entry) ownParameters() []kind.Parameter {
	return slices.DeleteFunc(e.Kind().Parameters(), func(p kind.Parameter) bool { return !p.IsOwn() })
}
