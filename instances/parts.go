package instances

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// division is a way to cut a set in two: a share of it, and the rest.
type division struct {
	share, rest string
	// stream labels the random choice.
	stream string
	// shufflesRest is for a part that is used from its start, for as long as needed.
	shufflesRest bool
}

var (
	forTest         = division{share: "tuning", rest: "test", stream: "split"}
	forConfirmation = division{share: "trials", rest: "fresh", stream: "hold back", shufflesRest: true}
)

func (d division) of(whole Spec, share float64, seed uint64) (first, rest Spec) {
	tail := fmt.Sprintf(":%g:%d:%s", share, seed, whole)
	return Spec("split:" + d.share + tail), Spec("split:" + d.rest + tail)
}

// Split names the two parts of s: about share of its instances, chosen by seed,
// to tune on, and the rest to test on.
func (s Spec) Split(share float64, seed uint64) (tuning, test Spec) {
	return forTest.of(s, share, seed)
}

// HoldBack names two parts of s: about share of its instances, chosen by seed, for
// the trials, and the rest to confirm on. The rest is in a random order, since
// files are often sorted by difficulty.
func (s Spec) HoldBack(share float64, seed uint64) (trials, fresh Spec) {
	return forConfirmation.of(s, share, seed)
}

// HeldOut returns the test part that belongs to a tuning part, and for any other
// set, Test. The parts of HoldBack hold out what their whole does.
func (s Spec) HeldOut() Spec {
	if rest, isPart := strings.CutPrefix(string(s), "split:tuning:"); isPart {
		return Spec("split:test:" + rest)
	}
	if p, err := s.parsePart(); err == nil && p.division == forConfirmation {
		return p.whole.HeldOut()
	}
	return Test
}

// part is what the Spec of a part says.
type part struct {
	division division
	isRest   bool
	share    float64
	seed     uint64
	whole    Spec
}

func (s Spec) parsePart() (part, error) {
	if fields := strings.SplitN(string(s), ":", 5); s.isPart() && len(fields) == 5 {
		share, shareErr := strconv.ParseFloat(fields[2], 64)
		seed, seedErr := strconv.ParseUint(fields[3], 10, 64)
		for _, d := range []division{forTest, forConfirmation} {
			if (fields[1] == d.share || fields[1] == d.rest) &&
				shareErr == nil && seedErr == nil && share > 0 && share < 1 {
				return part{d, fields[1] == d.rest, share, seed, Spec(fields[4])}, nil
			}
		}
	}
	return part{}, fmt.Errorf("%w %q; write split:tuning:SHARE:SEED:SET or split:test:SHARE:SEED:SET, "+
		"with a share between 0 and 1; split:trials and split:fresh take the same", ErrSpec, s)
}

// part loads the set that s is a part of, and keeps that part.
func (s Spec) part(load func(Spec) (*Set, error)) (*Set, error) {
	p, err := s.parsePart()
	if err != nil {
		return nil, err
	}
	whole, err := load(p.whole)
	if err != nil {
		return nil, err
	}
	return p.of(whole)
}

// of keeps instances of equal identity together.
func (p part) of(whole *Set) (_ *Set, err error) {
	identities := slices.Compact(slices.Sorted(slices.Values(whole.Identities())))
	size := int(math.Round(p.share * float64(len(identities))))
	if size == 0 || size == len(identities) {
		return nil, fmt.Errorf("a share of %g of the %d different instances of %s leaves one part empty; "+
			"change the share", p.share, len(identities), whole.Name)
	}
	random, inShare := describe.NewStream(fmt.Sprintf("%s %d", p.division.stream, p.seed)), map[string]bool{}
	for _, i := range random.Permutation(len(identities))[:size] {
		inShare[identities[i]] = true
	}
	kept := *whole
	kept.Instances = slices.DeleteFunc(slices.Clone(whole.Instances), func(i Instance) bool {
		return inShare[i.Identity()] == p.isRest
	})
	first, rest := p.division.of(whole.Name, p.share, p.seed)
	if kept.Name = first; p.isRest {
		kept.Name = rest
	}
	if p.isRest && p.division.shufflesRest {
		inOrder := slices.Clone(kept.Instances)
		for to, from := range random.Permutation(len(inOrder)) {
			kept.Instances[to] = inOrder[from]
		}
	}
	if whole.byName != nil {
		kept.byName, err = p.of(whole.byName)
	}
	return &kept, err
}
