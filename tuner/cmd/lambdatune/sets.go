package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/hanoi"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

// sets is the flags that choose and load instances. It loads each set once.
type sets struct {
	spec instances.Spec
	data benchmarks.Folder
	reading
	// opaque takes files as they are, for an outside solver.
	opaque bool

	loader instances.Loader
	loaded map[setKey]*instances.Set
	noted  []string
}

type setKey struct {
	domain domains.Name
	size   string
	spec   instances.Spec
	reading
}

func (s *sets) define(flags *pflag.FlagSet, fallback string) {
	flags.Var(one(&s.spec, "set", parseWord[instances.Spec]), "instances", "tuning, test, random:N[:SEED], or a file or folder (default: "+fallback+")")
	s.reading.define(flags)
	defineData(flags, &s.data)
}

func defineData(flags *pflag.FlagSet, data *benchmarks.Folder) {
	flags.Var(one(data, "folder", parseWord[benchmarks.Folder]), "data", "the benchmark files (default: $LAMBDATUNE_DATA, else in the user's cache)")
}

func (s *sets) load(c console, key setKey) (*instances.Set, error) {
	if set := s.loaded[key]; set != nil {
		return set, nil
	}
	s.loader.Data, s.loader.Size, s.loader.Diagonal, s.loader.Maps, s.loader.Layout = s.data, key.size, key.diagonal, key.maps, key.layout
	load := s.loader.Load
	if s.opaque {
		load = s.loader.LoadOpaque
	}
	set, err := load(key.domain, key.spec)
	if err != nil {
		return nil, err
	}
	for _, note := range set.Notes {
		s.noteOnce(c, note) // the parts of a split share theirs
	}
	if key.layout != (instances.Layout{}) && !key.spec.IsFile() {
		s.noteOnce(c, fmt.Sprintf("--goal, --listing and --first-peg are for files; the set %q is as it always is", key.spec))
	}
	if s.loaded == nil {
		s.loaded = map[setKey]*instances.Set{}
	}
	s.loaded[key] = set
	return set, nil
}

func (s *sets) noteOnce(c console, note string) {
	if !slices.Contains(s.noted, note) {
		s.noted = append(s.noted, note)
		c.notef("note: %s", note)
	}
}

// row is a row of Appendix F with its instances.
type row struct {
	set       *instances.Set
	heuristic string
}

// rows loads a set for each chosen domain, and pairs it with each chosen heuristic.
func (s *sets) rows(c console, chosen *selection, spec instances.Spec) ([]row, error) {
	if s.opaque {
		return s.labelledRow(c, chosen, spec)
	}
	names, err := chosen.builtIn()
	if err != nil {
		return nil, err
	}
	var rows []row
	for _, name := range names {
		key := setKey{name, chosen.size, spec, s.reading}
		heuristics := chosen.heuristicsOf(name)
		if len(heuristics) == 0 {
			set, err := s.load(c, key)
			if err != nil {
				return nil, err
			}
			heuristics = name.Heuristics(set.Size)
		}
		for _, heuristic := range heuristics {
			// A Hanoi heuristic tells how many disks to generate.
			if large, small, err := hanoi.ParseHeuristic(heuristic); err == nil && len(chosen.heuristics) > 0 && !spec.IsFile() {
				key.size = cmp.Or(chosen.size, strconv.Itoa(large+small))
			}
			set, err := s.load(c, key)
			if err != nil {
				return nil, err
			}
			if _, err := set.Instances[0].Task(heuristic); err != nil {
				return nil, usagef("--heuristic: %w", err)
			}
			rows = append(rows, row{set, heuristic})
		}
	}
	return rows, nil
}

// labelledRow takes the domain and the heuristic for free labels.
func (s *sets) labelledRow(c console, chosen *selection, spec instances.Spec) ([]row, error) {
	if len(chosen.domains) != 1 || len(chosen.heuristics) > 1 || strings.EqualFold(chosen.domains[0], "all") {
		return nil, usagef("with --runner, give one --domain and at most one --heuristic; they label the results")
	}
	set, err := s.load(c, setKey{domains.Name(chosen.domains[0]), chosen.size, spec, s.reading})
	return []row{{set, cmp.Or(strings.Join(chosen.heuristics, ""), "default")}}, err
}
