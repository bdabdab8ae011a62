package sets

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
	"github.com/lambdatune/lambdatune/studies/table"
)

// KeepApart returns the test set for a tuning set: the named one, or else the
// domain's usual one. That may be out of reach, which must not stop the tuning, so
// the result may be nil; a test checks again.
func (c *Catalog) KeepApart(tuning *instances.Set, named instances.Spec) (*instances.Set, error) {
	lacksTestSet := !tuning.Domain.HasFixedSets() ||
		tuning.Name.IsFile() && (c.Opaque || tuning.Domain.Description().DrawsApart)
	if named == "" && lacksTestSet {
		return nil, nil
	}
	set, err := c.Load(tuning.Domain, tuning.Size, cmp.Or(named, instances.Test))
	if named == "" && (errors.Is(err, benchmarks.ErrMissing) || errors.Is(err, instances.ErrTooFew)) {
		return nil, nil
	}
	// Where few pairs of a graph are joined, a random set may meet the test set by chance.
	isRandom := tuning.Domain.Description().DrawsApart && strings.Contains(string(tuning.Name), "random:")
	if named == "" && err == nil && isRandom && len(set.Among(tuning.Identities())) > 0 {
		return nil, nil
	}
	return set, err
}

// HeldOut returns the set to test an entry on: the named one, or else the one that
// its study kept apart. Either is read with the study's flags.
func (c *Catalog) HeldOut(entry table.Entry, named instances.Spec) (*instances.Set, error) {
	set, err := c.heldOut(entry, named)
	if err != nil {
		return nil, err
	}
	return c.dividedAsFor(entry, set), nil
}

// dividedAsFor returns a part of a list of files as an entry's study divided it: by contents, or by names.
func (c *Catalog) dividedAsFor(entry table.Entry, set *instances.Set) *instances.Set {
	if set.ByName() == set || entry.Origin == nil || !strings.HasPrefix(string(set.Name), "split:") {
		return set
	}
	key, _ := c.keyOf(entry, c.Reading) // the set was loaded with it
	key.spec = instances.Spec(entry.Origin.TuningSet)
	if tuning, err := c.load(key); err == nil && IsStoredByName(tuning, entry.Origin.Fingerprint) {
		return set.ByName()
	}
	return set
}

func (c *Catalog) heldOut(entry table.Entry, named instances.Spec) (*instances.Set, error) {
	origin := cmp.Or(entry.Origin, &table.Origin{})
	key, err := c.keyOf(entry, c.Reading)
	if err != nil {
		return nil, err
	}
	if err := c.checkGraph(entry, key); err != nil {
		return nil, err
	}
	key.spec = named
	if named != "" {
		return c.load(key)
	}
	key.spec = cmp.Or(instances.Spec(origin.TestSet), instances.Spec(origin.TuningSet).HeldOut())
	if origin.TestFingerprint != "" {
		return c.loadStored(key, origin.TestFingerprint)
	}
	// With nothing known of the test set's contents, the tuning set vouches for a move.
	if _, gone := missingFile(key.spec); gone {
		tuning := key
		tuning.spec = instances.Spec(origin.TuningSet)
		if _, err := c.loadStored(tuning, origin.Fingerprint); err != nil {
			return nil, err
		}
	}
	return c.loadStored(key, "")
}

// keyOf returns how an entry's study read its sets, with own on top.
func (c *Catalog) keyOf(entry table.Entry, own Reading) (setKey, error) {
	reading, err := own.over(cmp.Or(entry.Origin, &table.Origin{}).Flags)
	if err != nil {
		return setKey{}, fmt.Errorf("the stored flags of %s: %w; correct or empty them", entry.Cell, err)
	}
	for _, path := range []*string{&reading.Maps, &reading.Graph.Edges, &reading.Graph.Coordinates} {
		if moved := c.placesOf(*path); len(moved) > 0 {
			*path = moved[0]
		}
	}
	// The row tells the moves, also in a table that has no flags. A --diagonal is then meant for other rows.
	if !c.Opaque && domains.Name(entry.Domain).IsGrid() && entry.Heuristic == grid.FourMoves.Heuristic() {
		reading.Moves, reading.Diagonal = grid.FourMoves, ""
	}
	return setKey{domain: domains.Name(entry.Domain), size: entry.Size, Reading: reading}, nil
}

// TunedOn returns the set that an entry, which has an Origin, was tuned on.
func (c *Catalog) TunedOn(entry table.Entry) (*instances.Set, error) {
	key, err := c.keyOf(entry, c.Reading.places())
	if err != nil {
		return nil, err
	}
	key.spec = instances.Spec(entry.Origin.TuningSet)
	return c.loadStored(key, entry.Origin.Fingerprint)
}

// CheckHeldOut refuses a test set that shares an instance with the set that a
// table's entry was tuned on. It
// only warns if that set is gone or has changed.
func (c *Catalog) CheckHeldOut(entry table.Entry, test *instances.Set) error {
	origin, tuning := entry.Origin, test
	if origin == nil || origin.TuningSet == "" {
		return nil
	}
	name := instances.Spec(origin.TuningSet)
	if test.Fingerprint() != origin.Fingerprint {
		key, err := c.keyOf(entry, c.Reading.places())
		key.domain, key.size, key.spec = test.Domain, test.Size, name
		if err == nil {
			tuning, err = c.loadStored(key, origin.Fingerprint)
		}
		if err != nil {
			c.Sayf("warning: %s: cannot check that the test set is disjoint from the tuning set: %v", entry.Cell, err)
			return nil
		}
	}
	if tuning.Fingerprint() != origin.Fingerprint {
		c.Sayf("warning: %s: the set %s is not as it was tuned on; an overlap with the test set may go unnoticed",
			entry.Cell, name)
	}
	return test.CheckHeldOut(name, tuning.Identities())
}

// FlagsFor returns the flags with which HeldOut reads an entry's sets.
func (c *Catalog) FlagsFor(entry table.Entry) []string {
	key, _ := c.keyOf(entry, c.Reading) // HeldOut reports the error
	return key.Flags()
}
