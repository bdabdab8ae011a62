package instances

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// Spec names an instance set: "tuning", "tuning:N", "test", "random:N[:SEED]", a file or
// folder, or a part of any of these as returned by Split and HoldBack.
type Spec string

// The fixed sets of each domain.
const (
	Tuning Spec = "tuning"
	Test   Spec = "test"
)

// ErrSpec marks a malformed Spec.
var ErrSpec = errors.New("bad instance set")

// standard spells s so that it names the same set from any working directory.
func (s Spec) standard() (Spec, error) {
	switch {
	case s == "":
		return "", fmt.Errorf("%w: the name is empty; use tuning, test, random:N[:SEED], or a file or folder", ErrSpec)
	case s == Tuning || s == Test || s.isPart():
		return s, nil
	case s.isEnlarged():
		count, err := s.enlarged()
		return TuningOf(count), err
	case s.isRandom():
		count, seed, err := s.random()
		return Spec(fmt.Sprintf("random:%d:%d", count, seed)), err
	}
	path, err := filepath.Abs(string(s))
	return Spec(path), err
}

// IsFile reports whether s is a file or folder, or a part of one.
func (s Spec) IsFile() bool {
	s = s.whole()
	return s != Tuning && s != Test && !s.isRandom() && !s.isEnlarged()
}

// whole returns the set that s is a part of, or s itself.
func (s Spec) whole() Spec {
	if fields := strings.SplitN(string(s), ":", 5); s.isPart() && len(fields) == 5 {
		return Spec(fields[4]).whole()
	}
	return s
}

// TuningOf names the domain's tuning set, enlarged or cut to count instances.
func TuningOf(count int) Spec { return Spec(fmt.Sprintf("%s:%d", Tuning, count)) }

func (s Spec) isEnlarged() bool {
	count, found := strings.CutPrefix(string(s), string(Tuning)+":")
	return found && strings.Trim(count, "0123456789") == ""
}

func (s Spec) enlarged() (count int, err error) {
	count, err = strconv.Atoi(strings.TrimPrefix(string(s), string(Tuning)+":"))
	if err != nil || count < 1 || count > describe.MaxInstances {
		return 0, fmt.Errorf("%w %q; write tuning:N, with N from 1 to %d", ErrSpec, s, describe.MaxInstances)
	}
	return count, nil
}

func (s Spec) isRandom() bool { return strings.HasPrefix(string(s), "random:") }
func (s Spec) isPart() bool   { return strings.HasPrefix(string(s), "split:") }

func (s Spec) random() (count int, seed uint64, err error) {
	countText, seedText, seeded := strings.Cut(strings.TrimPrefix(string(s), "random:"), ":")
	count, err = strconv.Atoi(countText)
	if seed = 1; err == nil && seeded {
		seed, err = strconv.ParseUint(seedText, 10, 64)
	}
	if err != nil || count < 1 || count > describe.MaxInstances {
		return 0, 0, fmt.Errorf("%w %q; write random:N or random:N:SEED, with N from 1 to %d",
			ErrSpec, s, describe.MaxInstances)
	}
	return count, seed, nil
}
