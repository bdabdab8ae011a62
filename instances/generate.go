package instances

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

// ErrTooFew marks a size too small to have the wanted number of instances.
var ErrTooFew = errors.New("too few different instances")

// avoided is the identities that a generated set must not have.
type avoided struct {
	always []string
	// ifDealt binds only the instances that a deck deals once drawing has given up. It is for the fixed
	// sets that need such a deck themselves. Stored studies rest on draws that took no heed of those.
	ifDealt []string
}

// generate adds count different, uniformly drawn instances to set, none of them
// among the identities to avoid. A longer set starts with the shorter one.
func (l *Loader) generate(set *Set, count int, label string, avoid avoided) error {
	domain, source := set.Domain.Description(), l.source(set)
	switch {
	case domain.Draw != nil:
		return l.drawThenDeal(set, count, label, avoid)
	case domain.Deck == nil:
		return fmt.Errorf("%s has no generated instances; %s", set.Domain, domain.Instead.OfDrawing)
	}
	deck, err := domain.Deck(source)
	if err == nil {
		err = l.deal(set, count, label, avoid.always, deck)
	}
	if err == nil && len(set.Instances) < count {
		err = fmt.Errorf("%s has %w for the set %q: only %d in all; ask for fewer with random:N, "+
			"or name more with --maps", source.Maps, ErrTooFew, set.Name, len(set.Instances))
	}
	return err
}

// drawThenDeal draws until that keeps missing, and has the domain's deck, if it has one, deal the rest.
func (l *Loader) drawThenDeal(set *Set, count int, label string, avoid avoided) error {
	domain, source := set.Domain.Description(), l.source(set)
	err := l.draw(set, count, label, avoid.always, func(random describe.Stream) (describe.Puzzle, error) {
		return domain.Draw(source, set.Size, random)
	})
	if !errors.Is(err, ErrTooFew) || domain.Deck == nil {
		return err
	}
	deck, err := domain.Deck(source)
	if err != nil {
		return err
	}
	drawn := set.Identities()
	err = l.deal(set, count, "rest of "+label, slices.Concat(avoid.always, avoid.ifDealt, drawn), deck)
	set.dealt = len(set.Instances) - len(drawn)
	if err == nil && len(set.Instances) < count {
		return tooFew(set)
	}
	return err
}

func tooFew(set *Set) error {
	return fmt.Errorf("%s of size %s has %w for the set %q: only %d; ask for fewer with random:N, "+
		"and tune with --split 0.5 to keep half for a test",
		set.Domain, set.Size, ErrTooFew, set.Name, len(set.Instances))
}

// deal fills set up to count, or until the deck is spent.
func (l *Loader) deal(set *Set, count int, label string, avoid []string, deck describe.Deck) error {
	if len(set.Instances) >= count {
		return nil
	}
	taken := setOf(avoid)
	var full error
	err := deck(describe.NewStream(label), func(puzzle describe.Puzzle) bool {
		if instance := (Instance{Puzzle: puzzle}); !taken[instance.Identity()] {
			full = l.add(set, instance, count)
		}
		return full == nil && len(set.Instances) < count
	})
	return errors.Join(err, full)
}

// add appends an instance. With the first, it checks that count of them will fit.
func (l *Loader) add(set *Set, instance Instance, count int) error {
	if len(set.Instances) == 0 {
		if err := l.checkCompared(set.Name, instance, count); err != nil {
			return err
		}
	}
	set.Instances = append(set.Instances, instance)
	return nil
}

func (l *Loader) draw(
	set *Set, count int, label string, avoid []string, next func(describe.Stream) (describe.Puzzle, error),
) error {
	random, taken := describe.NewStream(label), setOf(avoid)
	const patience = 10_000
	for misses := 0; len(set.Instances) < count; {
		if misses++; misses > patience {
			return tooFew(set)
		}
		puzzle, err := next(random)
		if errors.Is(err, ErrMemory) || errors.Is(err, benchmarks.ErrMissing) {
			return err
		} else if err != nil {
			continue // such as an unsolvable board
		}
		instance := Instance{Puzzle: puzzle}
		if identity := instance.Identity(); !taken[identity] {
			taken[identity], misses = true, 0
			if err := l.add(set, instance, count); err != nil {
				return err
			}
		}
	}
	return nil
}
