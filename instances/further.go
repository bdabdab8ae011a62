package instances

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

// ErrNoFurther marks a set whose distribution is not known, such as a user's file.
var ErrNoFurther = errors.New("no further instances can be drawn")

// Further draws count instances from the distribution of like, which l has loaded
// with the fields that it has now, or as many as there are. It avoids those of like,
// of the set that like is a part of, of the domain's test set and of the other sets
// given. The draws depend on purpose, which names the result; a longer result starts
// with the shorter one. Of users' files, only a lone map has further instances.
func (l *Loader) Further(like *Set, purpose Spec, count int, others ...*Set) (*Set, error) {
	l.findData()
	add, err := l.adderLike(like)
	if err != nil {
		return nil, err
	}
	avoid, err := l.reserved(like)
	if err != nil {
		return nil, err
	}
	for _, set := range append([]*Set{like}, others...) {
		if set != nil {
			avoid.add(identitiesOf(set), like)
		}
	}
	further := &Set{Name: purpose, Domain: like.Domain, Size: like.Size}
	err = l.charge(further, func() error {
		if err := add(further, count, "further "+string(purpose), avoid); !errors.Is(err, ErrTooFew) {
			return err
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return further, nil
}

// adder fills a set as generate does, from a distribution of its own.
type adder func(set *Set, count int, label string, avoid avoided) error

func (l *Loader) adderLike(like *Set) (adder, error) {
	domain, source, whole := like.Domain.Description(), l.source(like), like.Name.whole()
	switch {
	case whole.IsFile():
		if domain.DeckOfFile == nil || len(like.Instances) == 0 {
			break
		}
		if deck := domain.DeckOfFile(source, string(whole), like.Instances[0].Puzzle); deck != nil {
			return func(set *Set, count int, label string, avoid avoided) error {
				return l.deal(set, count, label, avoid.always, deck)
			}, nil
		}
	case domain.DrawLikeFixed != nil && !whole.isRandom():
		return func(set *Set, count int, label string, avoid avoided) error {
			return l.draw(set, count, label, avoid.always, func(random describe.Stream) (describe.Puzzle, error) {
				return domain.DrawLikeFixed(source, like.Size, random)
			})
		}, nil
	case domain.Draw != nil || domain.Deck != nil:
		return l.generate, nil
	}
	return nil, fmt.Errorf("%w like those of %s", ErrNoFurther, like.Name)
}

// reserved returns the identities of the domain's test set, and of the set that like is a part of.
func (l *Loader) reserved(like *Set) (avoid avoided, err error) {
	var names []Spec
	if like.Domain.HasFixedSets() {
		names = append(names, Test)
	}
	if whole := like.Name.whole(); whole != like.Name {
		names = append(names, whole)
	}
	for _, name := range names {
		key := fmt.Sprintf("identities %q %q %q %q %q", like.Domain, like.Size, name, l.Maps, l.Data)
		more, err := describe.Cached(&l.cache, key, func() (avoided, error) {
			set := &Set{Name: name, Domain: like.Domain, Size: like.Size}
			// Without the data, Korf's 100 cannot be avoided, nor will a draw meet them.
			if err := l.fillNamed(set, name); err != nil &&
				!errors.Is(err, benchmarks.ErrMissing) && !errors.Is(err, ErrTooFew) {
				return avoided{}, err
			}
			return identitiesOf(set), nil
		})
		if err != nil {
			return avoid, err
		}
		avoid.add(more, like)
	}
	return avoid, nil
}

// identitiesOf returns those of set, with the part of a test set that was dealt set apart.
func identitiesOf(set *Set) avoided {
	all := set.Identities()
	if set.Name != Test {
		return avoided{always: all}
	}
	drawn := max(len(all)-set.dealt, 0)
	return avoided{always: all[:drawn], ifDealt: all[drawn:]}
}

// add takes in what further instances of like must avoid. Only a random set can have
// been drawn, and confirmed on, where the test set could not.
func (a *avoided) add(more avoided, like *Set) {
	a.always = append(a.always, more.always...)
	if like.Name.whole().isRandom() {
		a.ifDealt = append(a.ifDealt, more.ifDealt...)
	} else {
		a.always = append(a.always, more.ifDealt...)
	}
}

// fillEnlarged fills "tuning:N": the tuning set, and further instances up to N.
func (l *Loader) fillEnlarged(set *Set, count int) error {
	tuning := &Set{Name: Tuning, Domain: set.Domain, Size: set.Size}
	if err := l.fillFixed(tuning); err != nil {
		return err
	}
	if err := l.checkCompared(set.Name, tuning.Instances[0], count); err != nil {
		return err
	}
	more, err := l.Further(tuning, Tuning, count-len(tuning.Instances))
	if err != nil {
		return err
	}
	l.memory.Hold(chargeKey(more), 0) // its instances now count as set's
	if set.Instances = slices.Concat(tuning.Instances, more.Instances); len(set.Instances) < count {
		return fmt.Errorf("%s of size %s has %w for the set %q; ask for at most %d",
			set.Domain, set.Size, ErrTooFew, set.Name, len(set.Instances))
	}
	set.Instances = set.Instances[:count]
	return nil
}
