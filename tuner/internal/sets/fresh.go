package sets

import (
	"fmt"

	"github.com/lambdatune/lambdatune/instances"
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
	return fresh.Shuffled(fmt.Sprint("fresh ", seed)), nil
}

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
			c.use(setKey{size: tuning.Size, Reading: c.Reading})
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
