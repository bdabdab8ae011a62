package tuner

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// checkFamily refuses a kind of study that there is not, and a label that cannot be printed.
func checkFamily(tunes solver.Algorithm, perDirection bool, label string) error {
	if _, ok := kind.Of(tunes, false); !ok {
		return fmt.Errorf("the algorithm %q has nothing to tune", tunes)
	}
	if _, ok := kind.Of(tunes, perDirection); !ok {
		return fmt.Errorf("%s takes no λ per direction; leave that out", tunes)
	}
	return CheckLabel(label)
}

// CheckLabel reports why a text cannot be a [Study.Label].
func CheckLabel(label string) error {
	if !isName(label) {
		return fmt.Errorf("%q cannot be a label; use printable text with no space at its ends", label)
	}
	return nil
}

func isName(text string) bool {
	return text == strings.TrimSpace(text) && !strings.ContainsFunc(text, unicode.IsControl) && utf8.ValidString(text)
}

// Validate reports the first thing that would keep s from running.
func (s Study) Validate() error {
	s = s.withDefaults()
	familyErr := checkFamily(s.Tunes, s.PerDirection, s.Label)
	if err := cmp.Or(checkSet(s.Set, s.Heuristic, s.Runner == nil), familyErr); err != nil {
		return err
	}
	ends := solver.Lambda{Forward: s.Range.Min, Backward: s.Range.Max}
	if err := (solver.Params{W: s.W, Lambda: ends}).Validate(); err != nil {
		return err
	}
	if _, err := s.Objective.AsObjective(); err != nil {
		return err
	}
	switch {
	case s.Parameters != (kind.Declared{}) && s.Runner == nil:
		return errors.New("the embedded solver takes no further parameters; name a runner that does, or leave them out")
	case s.Range.Min > s.Range.Max:
		return fmt.Errorf("the range of λ, from %s to %s, is empty; lower its minimum", s.Range.Min, s.Range.Max)
	case s.Trials < 1 || s.Trials > MaxTrials:
		return fmt.Errorf("%d trials are not possible; use 1 to %d", s.Trials, MaxTrials)
	case !(capOf(s.Runner) >= 0 && capOf(s.Runner) <= 1e15):
		return fmt.Errorf("%g is no cap for a runner; give one from 0 to 1e15", capOf(s.Runner))
	case s.Protocol != Fast && s.Protocol != Paper && s.Protocol != Quick:
		return fmt.Errorf("unknown protocol %q; choose fast, quick or paper", s.Protocol)
	case !(s.Budget >= 0 && s.Budget <= 1e18):
		return fmt.Errorf("%g is no budget; give the work that the study may spend, or 0 for the default", s.Budget)
	case s.MaxCostRatio != 0 && !(s.MaxCostRatio >= 1 && s.MaxCostRatio <= 1e6):
		return fmt.Errorf("%g is no limit on the cost ratio; give one from 1 to 1000000, like 1.05", s.MaxCostRatio)
	case s.Budget > 0 && s.Protocol != Quick:
		return fmt.Errorf("the protocol %s takes no budget; choose quick, or leave the budget out", s.Protocol)
	case s.TestSet != nil:
		if err := s.TestSet.CheckHeldOut(s.Set.Name, s.Set.Identities()); err != nil {
			return err
		}
	}
	_, err := s.tries()
	return cmp.Or(err, s.Confirm.validate(s))
}

// checkOwnSampler refuses a RelativeSampler that another study has: it would learn from both at once.
func (s Study) checkOwnSampler(others []Study) error {
	if reflect.ValueOf(s.RelativeSampler).Kind() != reflect.Pointer {
		return nil
	}
	if i := slices.IndexFunc(others, func(o Study) bool { return o.RelativeSampler == s.RelativeSampler }); i >= 0 {
		return fmt.Errorf("the studies %s and %s share a RelativeSampler; give each its own",
			others[i].Cell(), s.Cell())
	}
	return nil
}

func (c *Confirm) validate(s Study) error {
	switch {
	case c == nil:
		return nil
	case !(c.Budget >= 0) || math.IsInf(c.Budget, 0):
		return fmt.Errorf("%g is no budget; give a multiple of what the trials spend", c.Budget)
	case (c.Set == nil) == (c.Draw == nil):
		return errors.New("a confirmation needs fresh instances; give it either a Set or a Draw")
	case c.Set == nil:
		return nil
	case c.Set.Domain != s.Set.Domain || c.Set.Size != s.Set.Size:
		return fmt.Errorf("the fresh instances of %s are not of the tuning set's domain and size; give a set that is",
			c.Set.Name)
	}
	for _, other := range []*instances.Set{s.Set, s.TestSet} {
		if other != nil && other.CheckHeldOut(c.Set.Name, c.Set.Identities()) != nil {
			return fmt.Errorf("the fresh instances of %q overlap with the set %q; "+
				"confirm on instances that are neither tuned nor tested on", c.Set.Name, other.Name)
		}
	}
	return checkSet(c.Set, s.Heuristic, s.Runner == nil)
}

func checkSet(set *instances.Set, heuristic string, embedded bool) error {
	if set == nil || len(set.Instances) == 0 {
		return errors.New("the instance set is empty; give at least one instance")
	}
	for _, label := range []string{string(set.Domain), heuristic} {
		if label == "" || !isName(label) {
			return fmt.Errorf("%q cannot name a domain or heuristic; use printable text with no space at its ends",
				label)
		}
	}
	if !isName(set.Size) {
		return fmt.Errorf("%q cannot be a size; use printable text with no space at its ends", set.Size)
	}
	if !embedded {
		return nil
	}
	return checkHeuristic(set, heuristic)
}

// checkHeuristic builds a task, which can cost as much as a short search, for each
// instance. Where a built-in puzzle has a size, that alone decides, so one of a size will do.
func checkHeuristic(set *instances.Set, heuristic string) error {
	builtIn, checked := slices.Contains(domains.All(), set.Domain), map[string]bool{}
	for _, instance := range set.Instances {
		if sized, ok := instance.Puzzle.(interface{ Size() string }); ok && builtIn {
			size := sized.Size()
			if checked[size] {
				continue
			}
			checked[size] = true
		}
		if _, err := instance.Task(heuristic); err != nil {
			return err
		}
	}
	return nil
}
