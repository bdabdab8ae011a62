package main

import (
	"cmp"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
	"github.com/lambdatune/lambdatune/tuner"
)

// sets is the flags that choose and load instances.
type sets struct {
	spec instances.Spec
	tuner.Sets
}

func (s *sets) define(flags *pflag.FlagSet, chosen *selection, fallback string) {
	chosen.files = &s.Sets
	flags.Var(one(&s.spec, "set", parseWord[instances.Spec]), "instances", "tuning[:N], test, random:N[:SEED], or a file or folder (default: "+fallback+")")
	defineReading(flags, &s.Reading)
	defineData(flags, &s.Data)
}

// tell sends the notes on the sets to the console.
func (s *sets) tell(c console) *sets {
	s.Say = func(line string) { c.notef("%s", line) }
	return s
}

func defineData(flags *pflag.FlagSet, data *benchmarks.Folder) {
	flags.Var(one(data, "folder", parseWord[benchmarks.Folder]), "data", "the benchmark files (default: $LAMBDATUNE_DATA, else in the user's cache)")
}

// row is a row of Appendix F with its instances.
type row struct {
	set       *instances.Set
	heuristic string
}

// rows loads a set for each chosen domain, and pairs it with each chosen heuristic.
func (s *sets) rows(chosen *selection, spec instances.Spec) ([]row, error) {
	if s.Opaque {
		return s.labelledRow(chosen, spec)
	}
	names, err := chosen.builtIn()
	if err != nil {
		return nil, err
	}
	var rows []row
	for _, name := range names {
		size := chosen.size
		heuristics := chosen.heuristicsOf(name)
		if len(heuristics) == 0 {
			set, err := s.Load(name, size, spec)
			if err != nil {
				return nil, err
			}
			heuristics = set.Heuristics()
		}
		for _, heuristic := range heuristics {
			if len(chosen.heuristics) > 0 && !spec.IsFile() {
				size = cmp.Or(chosen.size, name.SizeFor(heuristic))
			}
			set, err := s.Load(name, size, spec)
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
func (s *sets) labelledRow(chosen *selection, spec instances.Spec) ([]row, error) {
	if len(chosen.domains) != 1 || len(chosen.heuristics) > 1 || strings.EqualFold(chosen.domains[0], "all") {
		return nil, usagef("with --runner, give one --domain and at most one --heuristic; they label the results")
	}
	set, err := s.Load(domains.Name(chosen.domains[0]), chosen.size, spec)
	return []row{{set, cmp.Or(strings.Join(chosen.heuristics, ""), "default")}}, err
}
