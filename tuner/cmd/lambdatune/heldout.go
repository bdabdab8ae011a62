package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
)

// selectedCells returns the selected cells, tuned or not. One that is tuned has
// its study's test set, so that a rival that runs alone meets the same instances.
func (t *testFlags) selectedCells(ctx context.Context, c console) ([]tuner.Comparison, error) {
	rows, err := t.sets.rows(c, &t.chosen, cmp.Or(t.sets.spec, instances.Test))
	if err != nil {
		return nil, err
	}
	tuned, err := t.source.load(ctx)
	if err != nil && !errors.Is(err, studies.ErrNoDatabase) {
		return nil, err
	}
	var all []tuner.Comparison
	for _, r := range rows {
		for _, w := range t.chosen.weightsOrAll() {
			comparison := tuner.Comparison{Set: r.set, Heuristic: r.heuristic, W: w, PerDirection: t.chosen.perDirection}
			if entry, err := tuned.Lookup(comparison.Cell()); err == nil && entry.Origin != nil && entry.Origin.Runner == "" {
				if comparison.Set, err = t.testSetOf(c, entry); err != nil {
					return nil, err
				}
			}
			all = append(all, comparison)
		}
	}
	return all, nil
}

// tunedCells returns the selected cells that have a λ*.
func (t *testFlags) tunedCells(ctx context.Context, c console) ([]tuner.Comparison, error) {
	entries, err := t.source.chosenEntries(ctx, c, &t.chosen)
	if errors.Is(err, studies.ErrNoDatabase) {
		return nil, fmt.Errorf("%w; to test without a λ* of your own, use --table published, or --domain with --lambda", err)
	} else if err != nil {
		return nil, err
	}
	var all []tuner.Comparison
	for _, entry := range entries {
		for _, w := range t.chosen.weights {
			if _, err := t.source.loaded.Lookup(table.Cell{Row: entry.Row, W: w, PerDirection: entry.PerDirection}); err != nil {
				return nil, err
			}
		}
		if !entry.HasBuiltInDomain() || entry.Origin != nil && entry.Origin.Runner != "" {
			return nil, fmt.Errorf("%s was tuned with another solver, which test cannot run; select other cells, or give its λ* to --lambda as a number", entry.Cell)
		}
		set, err := t.testSetOf(c, entry)
		if err != nil {
			return nil, err
		}
		all = append(all, tuner.Comparison{Set: set, Heuristic: entry.Heuristic, W: entry.W})
	}
	return all, nil
}

// testSetOf loads --instances, or else the set that the entry's study kept apart,
// with the flags that the study read its sets with.
func (t *testFlags) testSetOf(c console, entry table.Entry) (*instances.Set, error) {
	origin := cmp.Or(entry.Origin, &table.Origin{})
	reading, err := t.sets.over(origin.Flags)
	if err != nil {
		return nil, fmt.Errorf("the flags of %s in %s: %w; correct or empty them", entry.Cell, t.source.name(), err)
	}
	spec := cmp.Or(t.sets.spec, instances.Spec(origin.TestSet), instances.Spec(origin.TuningSet).HeldOut())
	return t.sets.load(c, setKey{domains.Name(entry.Domain), entry.Size, spec, reading})
}

// checkTablesHeldOut refuses a test set that a table's λ* was tuned on. tuner.Test
// does that for the database's.
func (t *testFlags) checkTablesHeldOut(ctx context.Context, c console, comparison tuner.Comparison) error {
	for _, contender := range comparison.Contenders {
		if contender.Policy == "" || contender.Policy == studies.Tuned && t.source.table == "" {
			continue
		}
		entry, err := t.source.entry(ctx, contender.Policy, comparison.Cell())
		if err == nil && entry.Origin != nil && entry.Origin.TuningSet != "" {
			err = t.checkHeldOut(c, entry, comparison.Set)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// checkHeldOut only warns if the entry's tuning set is gone or has changed.
func (t *testFlags) checkHeldOut(c console, entry table.Entry, test *instances.Set) error {
	origin, tuning := entry.Origin, test
	name := instances.Spec(origin.TuningSet)
	if test.Fingerprint() != origin.Fingerprint {
		asTuned, err := reading{maps: t.sets.maps}.over(origin.Flags)
		if err == nil {
			tuning, err = t.sets.load(c, setKey{test.Domain, test.Size, name, asTuned})
		}
		if err != nil {
			c.notef("warning: %s: cannot check that the test set is disjoint from the tuning set: %v", entry.Cell, err)
			return nil
		}
	}
	if tuning.Fingerprint() != origin.Fingerprint {
		c.notef("warning: %s: the set %s is not as it was tuned on; an overlap with the test set may go unnoticed", entry.Cell, name)
	}
	return test.CheckHeldOut(name, tuning.Identities())
}
