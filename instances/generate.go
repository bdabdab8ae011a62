package instances

import (
	"errors"
	"fmt"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

// ErrTooFew marks a size too small to have the wanted number of instances.
var ErrTooFew = errors.New("too few different instances")

// generate adds count different, uniformly drawn instances to set, none of them
// among the identities to avoid. A longer set starts with the shorter one.
func (l *Loader) generate(set *Set, count int, label string, avoid []string) error {
	domain, source := set.Domain.Description(), l.source(set)
	switch {
	case domain.Draw != nil:
		return l.draw(set, count, label, avoid, func(random describe.Stream) (describe.Puzzle, error) {
			return domain.Draw(source, set.Size, random)
		})
	case domain.Deck == nil:
		return fmt.Errorf("%s has no generated instances; %s", set.Domain, domain.Instead.OfDrawing)
	}
	deck, err := domain.Deck(source)
	if err == nil {
		err = l.deal(set, count, label, avoid, deck)
	}
	if err == nil && len(set.Instances) < count {
		err = fmt.Errorf("%s has %w for the set %q: only %d in all; ask for fewer with random:N, "+
			"or name more with --maps", source.Maps, ErrTooFew, set.Name, len(set.Instances))
	}
	return err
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
			return fmt.Errorf("%s of size %s has %w for the set %q: only %d; ask for fewer with random:N, "+
				"and tune with --split 0.5 to keep half for a test",
				set.Domain, set.Size, ErrTooFew, set.Name, len(set.Instances))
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
