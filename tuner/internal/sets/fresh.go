package sets

import (
	"fmt"
	"strings"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies/table"
)

// drawnPrefix starts the name of fresh instances that were drawn, which no flag can load.
const drawnPrefix = "drawn with seed "

// mostFresh is the most instances that a set may have.
const mostFresh = 1_000_000

// heldBack is the share of a set that is kept from the trials, if no others can be had.
const heldBack = 0.5

// Shuffled returns a named set of fresh instances in a random order. Files are often
// sorted by difficulty, and a confirmation may stop before their end.
func (c *Catalog) Shuffled(like *instances.Set, named instances.Spec, seed int64) (*instances.Set, error) {
	fresh, err := c.Load(like.Domain, like.Size, named)
	if err != nil {
		return nil, err
	}
	return fresh.Shuffled(shuffleKey(seed)), nil
}

func shuffleKey(seed int64) string { return fmt.Sprint("fresh ", seed) }

// HoldBack returns the part of a set that is left to the trials, and names the rest.
func (c *Catalog) HoldBack(whole *instances.Set, seed int64) (trials *instances.Set, fresh instances.Spec, err error) {
	part, fresh := whole.Name.HoldBack(1-heldBack, uint64(seed))
	if trials, err = c.Load(whole.Domain, whole.Size, part); err != nil {
		return nil, "",
			fmt.Errorf("holding instances back to confirm on: %w, or name others with --confirm-instances", err)
	}
	c.Sayf("note: the trials take %d of the %d instances of %s, and the rest are held back to confirm on; "+
		"--confirm-instances names others in their place", len(trials.Instances), len(whole.Instances), whole.Name)
	return trials, fresh, nil
}

// Drawer returns a function that draws the first count instances of the tuning set's
// distribution that are in neither set. Studies of one set share it.
func (c *Catalog) Drawer(tuning, test *instances.Set, seed int64) (func(count int) (*instances.Set, error), error) {
	return c.drawer(c.Reading, tuning, test, seed)
}

func (c *Catalog) drawer(
	reading Reading, tuning, test *instances.Set, seed int64,
) (func(count int) (*instances.Set, error), error) {
	key := freshKey{tuning, test, seed}
	if draw := c.draws[key]; draw != nil {
		return draw, nil
	}
	var drawn *instances.Set
	var asked int
	draw := func(count int) (_ *instances.Set, err error) {
		c.drawing.Lock()
		defer c.drawing.Unlock()
		count = min(count, mostFresh)
		if count > asked {
			// Each draw starts from the first instance, so it takes more than is needed.
			c.use(setKey{size: tuning.Size, Reading: reading})
			spec := instances.Spec(fmt.Sprint(drawnPrefix, seed))
			if drawn, err = c.loader.Further(tuning, spec, 2*count, test); err != nil {
				return nil, err
			}
			asked = 2 * count
		}
		first := *drawn
		first.Instances = drawn.Instances[:min(count, len(drawn.Instances))]
		return &first, nil
	}
	if _, err := draw(1); err != nil {
		return nil, err
	}
	if c.draws == nil {
		c.draws = map[freshKey]func(int) (*instances.Set, error){}
	}
	c.draws[key] = draw
	return draw, nil
}

type freshKey struct {
	tuning, test *instances.Set
	seed         int64
}

// mostSharedPercent is how much of a test set may have been drawn for a confirmation too, by chance.
const mostSharedPercent = 5

// CheckNotConfirmedOn refuses a test set that shares an instance with a named set that an entry was confirmed on,
// or too many with those that were drawn for it. It only warns if it cannot have those instances.
func (c *Catalog) CheckNotConfirmedOn(entry table.Entry, test *instances.Set) error {
	if entry.Origin == nil || entry.Origin.Confirmed.FreshSet == "" {
		return nil
	}
	check := c.checkNotNamed
	if IsDrawn(entry.Origin.Confirmed.FreshSet) {
		check = c.checkNotDrawn
	}
	refusal, obstacle := check(entry, test)
	if obstacle != nil {
		c.Sayf("warning: %s: cannot check that the test set is disjoint from the set that it was confirmed on: %v",
			entry.Cell, obstacle)
	}
	return refusal
}

// IsDrawn reports whether fresh instances of that name were drawn.
func IsDrawn(name string) bool { return strings.HasPrefix(name, drawnPrefix) }

func (c *Catalog) checkNotNamed(entry table.Entry, test *instances.Set) (refusal, obstacle error) {
	confirmed := entry.Origin.Confirmed
	// The fingerprint is of the instances in the order in which they ran.
	isFresh := func(set *instances.Set) bool {
		shuffled := set.Shuffled(shuffleKey(entry.Origin.Seed))
		return shuffled.Fingerprint() == confirmed.Fingerprint || IsStoredByName(shuffled, confirmed.Fingerprint)
	}
	if isFresh(test) {
		return CheckNotAmongFresh(entry.Cell, confirmed.FreshSet, test.Identities(), test), nil
	}
	key, err := c.keyOf(entry, c.Reading.places())
	if err != nil {
		return nil, err
	}
	key.spec = instances.Spec(confirmed.FreshSet)
	fresh, err := c.loadStored(key, "")
	if err != nil {
		return nil, err
	}
	if fresh = c.dividedAsFor(entry, fresh); confirmed.Fingerprint != "" && !isFresh(fresh) {
		return nil, fmt.Errorf("%s has other instances now", confirmed.FreshSet)
	}
	return CheckNotAmongFresh(entry.Cell, confirmed.FreshSet, fresh.Identities(), test), nil
}

// CheckNotAmongFresh refuses a test set that has any of the instances, given by their
// identities, that a cell was confirmed on.
func CheckNotAmongFresh(cell table.Cell, name string, identities []string, test *instances.Set) error {
	shared := test.Among(identities)
	if len(shared) == 0 {
		return nil
	}
	return fmt.Errorf("%s was confirmed on %q, and that and the test set %q overlap in %d instances, first %q; "+
		"test on other instances", cell, name, test.Name, len(shared), shared[0])
}

func (c *Catalog) checkNotDrawn(entry table.Entry, test *instances.Set) (refusal, obstacle error) {
	origin := entry.Origin
	// Where few pairs of a graph are joined, the draw cannot always avoid the usual test set.
	wasAvoided := test.Name == instances.Test && !test.Domain.Description().DrawsApart ||
		test.Fingerprint() == origin.TestFingerprint
	if wasAvoided || origin.Confirmed.Instances == 0 {
		return nil, nil
	}
	drawn, err := c.drawAgain(entry)
	if err != nil {
		return nil, err
	}
	shared := len(test.Among(drawn.Identities()))
	overlap := fmt.Sprintf("%d of the %d instances of the test set %q were also drawn to confirm %s",
		shared, len(test.Instances), test.Name, entry.Cell)
	if 100*shared > mostSharedPercent*len(test.Instances) {
		return fmt.Errorf("%s, which is over %d%%; test on the set that the study kept apart, "+
			"or tune under a new --label with this set as --test-instances", overlap, mostSharedPercent), nil
	}
	if shared > 0 {
		c.Sayf("note: %s", overlap)
	}
	return nil, nil
}

// drawAgain returns the instances that were drawn to confirm an entry.
func (c *Catalog) drawAgain(entry table.Entry) (*instances.Set, error) {
	tuning, err := c.TunedOn(entry)
	if err != nil {
		return nil, err
	}
	key, _ := c.keyOf(entry, c.Reading.places()) // TunedOn has reported the error
	var test *instances.Set
	if key.spec = instances.Spec(entry.Origin.TestSet); key.spec != "" {
		// Without it the draw only takes in a few instances that it had passed over.
		test, _ = c.loadStored(key, entry.Origin.TestFingerprint)
	}
	draw, err := c.drawer(key.Reading, tuning, test, entry.Origin.Seed)
	if err != nil {
		return nil, err
	}
	return draw(entry.Origin.Confirmed.Instances)
}
