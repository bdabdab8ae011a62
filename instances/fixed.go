package instances

import (
	"errors"
	"fmt"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

// fillFixed fills a domain's "tuning" or "test" set.
func (l *Loader) fillFixed(set *Set) error {
	domain := set.Domain.Description()
	var err error
	switch {
	case !set.Domain.HasFixedSets():
		return fmt.Errorf("%s has no %s set of its own; %s", set.Domain, set.Name, domain.Instead.OfFixedSets)
	case domain.Test == nil || set.Size != domain.PublishedSize:
		err = l.fillUnpublished(set)
	case set.Name == Test:
		err = l.fill(set, domain.Test)
	case domain.Tuning != nil:
		err = l.fill(set, domain.Tuning)
	default:
		err = l.generate(set, describe.FixedSetSize, string(Tuning), avoided{})
	}
	if errors.Is(err, benchmarks.ErrMissing) {
		return fmt.Errorf("the %s set of %s: %w, or use a generated set, which needs none: %s",
			set.Name, set.Domain, err, domain.Instead.OfData)
	}
	return err
}

// fillUnpublished generates both sets of a size that the paper does not use.
func (l *Loader) fillUnpublished(set *Set) error {
	test := *set
	if err := l.generate(&test, describe.FixedSetSize, string(Test), avoided{}); err != nil || set.Name == Test {
		*set = test
		return err
	}
	return l.generate(set, describe.FixedSetSize, string(Tuning), avoided{always: test.Identities()})
}

// apartFrom returns the identities that a random set like set must avoid. Nothing is
// kept for a fixed set that the space is too small for.
func (l *Loader) apartFrom(set *Set) (avoid avoided, err error) {
	if !set.Domain.Description().DrawsApart {
		return avoid, nil
	}
	for _, name := range []Spec{Test, Tuning} {
		fixed := &Set{Name: name, Domain: set.Domain, Size: set.Size}
		if err := l.fillFixed(fixed); errors.Is(err, ErrTooFew) {
			break
		} else if err != nil {
			return avoid, err
		}
		if fixed.dealt > 0 || avoid.ifDealt != nil {
			avoid.ifDealt = append(avoid.ifDealt, fixed.Identities()...)
		} else {
			avoid.always = append(avoid.always, fixed.Identities()...)
		}
	}
	return avoid, nil
}
