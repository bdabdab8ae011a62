package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

var dearCells = []string{
	"stp md 1.1", "stp md 1.2", "stp md-4 2", "heavy-stp md 1.2", "heavy-stp md 1.5", "heavy-stp md 1.7",
	"hanoi pdb-6+6 2", "hanoi pdb-6+6 3", "hanoi pdb-8+4 1.1", "hanoi pdb-8+4 1.2",
	"pancake gap-2 1", "pancake gap-2 1.1",
}

// passInstances is the size of the usual tuning set.
const passInstances = 100

// benchCase is one kind of study in one cell, with one seed.
type benchCase struct {
	shipped table.Entry
	seed    int
	// tuning is the usual tuning set, and judging one that chose nobody's values.
	tuning, judging *instances.Set
}

func (c benchCase) kind() kind.Kind { return c.shipped.Kind() }
func (c benchCase) String() string  { return fmt.Sprint(c.shipped.Cell, " seed ", c.seed) }

// pass is the expansions of the shipped values on 100 tuning instances.
func (c benchCase) pass() float64 { return passInstances * c.shipped.Origin.MeanExpansions }

// cases returns those of the chosen cells, cheapest first.
func (b *benchmark) cases() (cases []benchCase, err error) {
	var loader instances.Loader
	shipped := slices.Concat(table.Builtin(), table.BuiltinXBAE())
	for _, name := range b.cells {
		if !b.Chosen(name) {
			continue
		}
		entries, err := entriesOf(shipped, name)
		if err != nil {
			return nil, err
		}
		seen, err := setsSeen(&loader, entries)
		if err != nil {
			return nil, err
		}
		tuning := seen[0]
		judging, err := loader.Further(tuning, instances.Spec(fmt.Sprint("judging seed ", b.draw)), b.instances, seen...)
		if err != nil {
			return nil, err
		}
		for _, seed := range b.seeds {
			for _, entry := range entries {
				cases = append(cases, benchCase{entry, seed, tuning, judging})
			}
		}
	}
	slices.SortStableFunc(cases, func(a, b benchCase) int { return cmp.Compare(a.pass(), b.pass()) })
	return cases, nil
}

// entriesOf returns the entries for λ and for XBAE* of a cell like "stp md 1.2".
func entriesOf(shipped table.Table, name string) (entries table.Table, err error) {
	words := strings.Fields(name)
	if len(words) != 3 {
		return nil, fmt.Errorf("%q is not a cell; write one like %q", name, dearCells[0])
	}
	cell := table.Cell{Row: table.Row{Domain: words[0], Heuristic: words[1]}}
	if cell.W, err = solver.ParseDecimal(words[2]); err != nil {
		return nil, err
	}
	for _, k := range []kind.Kind{kind.Single, kind.XBAE} {
		entry, err := shipped.Lookup(cell.As(k))
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// setsSeen returns the sets that tuned and confirmed each entry, in order. Further avoids the test set by itself.
func setsSeen(loader *instances.Loader, entries table.Table) (seen []*instances.Set, err error) {
	for _, entry := range entries {
		tuning, err := loader.Load(domains.Name(entry.Domain), instances.Spec(entry.Origin.TuningSet))
		if err != nil {
			return nil, err
		}
		confirmed := entry.Origin.Confirmed
		fresh, err := loader.Further(tuning, instances.Spec(confirmed.FreshSet), confirmed.Instances)
		if err != nil {
			return nil, err
		}
		seen = append(seen, tuning, fresh)
	}
	return seen, nil
}
