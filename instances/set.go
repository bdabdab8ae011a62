// Package instances reads, generates and names instance sets, and keeps tuning
// and test sets apart. docs/reference/instance-files.md describes the sets and file layouts.
package instances

import (
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/solver"
)

// Instance is a puzzle with what its source says about it.
type Instance struct {
	domains.Puzzle
	// Optimum is the stated optimal cost, or nil if none holds under this cost model.
	Optimum *Optimum
}

// Content is equal for instances on which every search runs alike.
func (i Instance) Content() string {
	if p, ok := i.Puzzle.(interface{ Content() string }); ok {
		return p.Content()
	}
	return i.String()
}

// Identity is equal for instances that must not be in both a tuning and a test
// set. Unlike Content, it is the same for a grid route and its reverse.
func (i Instance) Identity() string {
	if traits, ok := i.traits(); ok {
		return traits.Identity()
	}
	return i.Content()
}

// Length converts the solver's whole cost to the domain's: a straight grid step is 1.
func (i Instance) Length(cost solver.Cost) float64 {
	if traits, ok := i.traits(); ok {
		return traits.Length(cost)
	}
	return float64(cost)
}

func (i Instance) traits() (describe.Traits, bool) {
	for _, recognize := range recognizers {
		if traits, ok := recognize(i.Puzzle); ok {
			return traits, true
		}
	}
	return nil, false
}

// recognizers serve any Instance, since one does not know its domain.
var recognizers = func() (all []func(describe.Puzzle) (describe.Traits, bool)) {
	for _, name := range domains.All() {
		if recognize := name.Description().Recognize; recognize != nil {
			all = append(all, recognize)
		}
	}
	return all
}()

// Set is a list of instances of one domain and size.
type Set struct {
	// Name says where the set came from; for built-in domains, Load takes it.
	Name      Spec
	Domain    domains.Name
	Size      string
	Instances []Instance
	// Notes tell the user what was left out or assumed while reading.
	Notes []string

	// heuristic is the usual one, where that depends on the user's files.
	heuristic string
	// byName is what ByName returns, if that is another set.
	byName *Set
	// dealt counts the last instances, which a deck dealt once drawing had given up.
	dealt int
}

// Heuristics returns the usual heuristics for the set, strongest first.
func (s *Set) Heuristics() []string {
	if s.heuristic != "" {
		return []string{s.heuristic}
	}
	return s.Domain.Heuristics(s.Size)
}

// NewSet returns a set of the caller's own puzzles.
func NewSet[P domains.Puzzle](domain domains.Name, name Spec, puzzles []P) *Set {
	set := &Set{Name: name, Domain: domain}
	for _, puzzle := range puzzles {
		set.Instances = append(set.Instances, Instance{Puzzle: puzzle})
	}
	return set
}

// Fingerprint is a short hash of the instances' contents, in order.
func (s *Set) Fingerprint() string {
	hash := sha256.New()
	for _, instance := range s.Instances {
		_, _ = io.WriteString(hash, instance.Content()+"\n") // a hash never fails
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// Lines returns the instances in the notation that Load reads back. A board that
// is not square has its shape on the first line.
func (s *Set) Lines() []string {
	lines := make([]string, len(s.Instances))
	for i, instance := range s.Instances {
		lines[i] = instance.String()
	}
	if write := s.Domain.Description().Write; write != nil {
		return write(s.Size, lines)
	}
	return lines
}

// Identities returns the Identity of each instance.
func (s *Set) Identities() []string {
	identities := make([]string, len(s.Instances))
	for i, instance := range s.Instances {
		identities[i] = instance.Identity()
	}
	return identities
}

// Among returns the instances of s that have one of the identities. An outside solver's
// file counts by its name too, as in [Set.ByName].
func (s *Set) Among(identities []string) (shared []Instance) {
	known := setOf(identities)
	for _, instance := range s.Instances {
		o, _ := instance.Puzzle.(opaque)
		if known[instance.Identity()] || o.alias != "" && known[o.alias] {
			shared = append(shared, instance)
		}
	}
	return shared
}

// CheckHeldOut returns an error that names an instance of s, a test set, whose
// Identity is among those of the named tuning set.
func (s *Set) CheckHeldOut(tuning Spec, identities []string) error {
	shared := s.Among(identities)
	if len(shared) == 0 {
		return nil
	}
	return fmt.Errorf("%s: the tuning set %q and the test set %q overlap in %d instances, first %q; "+
		"use disjoint sets, or divide one with --split",
		s.Domain, tuning, s.Name, len(shared), shared[0])
}

func setOf(items []string) map[string]bool {
	set := make(map[string]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}

// Order returns the instances' positions in a random order that depends on key alone.
func (s *Set) Order(key string) []int {
	return describe.NewStream("order " + key).Permutation(len(s.Instances))
}

// Shuffled returns a copy of s in the Order of key.
func (s *Set) Shuffled(key string) *Set {
	shuffled := *s
	shuffled.Instances = make([]Instance, len(s.Instances))
	for to, from := range s.Order(key) {
		shuffled.Instances[to] = s.Instances[from]
	}
	if s.byName != nil {
		shuffled.byName = s.byName.Shuffled(key)
	}
	return &shuffled
}
