package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// selection is the flags that choose cells.
type selection struct {
	domains, heuristics []string
	size                string
	weights             []solver.Decimal
	perDirection        bool
	tunes               solver.Algorithm
	label               string
	// files has the reading flags, of which --graph selects too.
	files *tuner.Sets
}

func (s *selection) defineDomain(flags *pflag.FlagSet) {
	flags.Var(many(&s.domains, parseWord[string]), "domain", join(domains.All(), ", ")+", or all (the paper's six)")
	flags.StringVar(&s.size, "size", "", "board (3x6) or number of pancakes or disks (default: the file's, else the paper's)")
}

func (s *selection) define(flags *pflag.FlagSet) {
	s.defineDomain(flags)
	flags.Var(many(&s.heuristics, parseWord[string]), "heuristic", "md, md-4, gap, gap-K, pdb-A+B, octile, euclid, landmarks-K, zero (default: all; for a graph, one that suits it)")
	flags.VarP(many(&s.weights, parseWeight), "weight", "w", "the bounds W (default: all)")
}

// defineStored is define for a command that reads no instances.
func (s *selection) defineStored(flags *pflag.FlagSet) {
	s.define(flags)
	flags.Lookup("size").Usage = "board (3x6) or number of pancakes or disks (default: all)"
	s.files = new(tuner.Sets)
	defineGraph(flags, &s.files.Reading, "use the studies of the graph in this file (default: of all graphs)")
}

func (s *selection) hasGraph() bool { return s.files.Reading.Graph.Edges != "" }

// checkGraph lets --graph stand for its domain, and refuses its flags beside any other.
func (s *selection) checkGraph() error {
	if s.hasGraph() && s.domains == nil {
		s.domains = []string{string(domains.Graph)}
	}
	isOther := func(word string) bool { return !strings.EqualFold(word, string(domains.Graph)) }
	if s.files.Reading.Graph != (describe.GraphFiles{}) && slices.ContainsFunc(s.domains, isOther) {
		return usagef("--graph, --coordinates and --directed are for --domain graph alone; run the other domains in a command of their own")
	}
	return nil
}

// takesOne rewords the help of a list flag, for a command that needs a single value.
func takesOne(flags *pflag.FlagSet, name, usage string) {
	flag := flags.Lookup(name)
	flag.Usage, flag.Value = usage, single{flag.Value}
}

type single struct{ pflag.Value }

func (single) Type() string { return "value" }

// defineFamily adds the flags that choose among the studies of one row and W.
func (s *selection) defineFamily(flags *pflag.FlagSet) {
	flags.BoolVar(&s.perDirection, "per-direction", false, "use the studies with a forward and a backward λ")
	s.defineLabel(flags, "use the studies with this label (default: those with none)")
}

// defineStudies is defineFamily for a command that takes one kind of study.
func (s *selection) defineStudies(flags *pflag.FlagSet) {
	s.defineAlgorithm(flags, "use the studies that tune this algorithm")
	s.defineFamily(flags)
}

func (s *selection) defineAlgorithm(flags *pflag.FlagSet, usage string) {
	s.tunes = solver.WBAE
	flags.Var(choice(&s.tunes, solver.WBAE, solver.XBAE), "algorithm", usage)
}

func (s *selection) checkKind() error {
	if _, ok := kind.Of(s.tunes, s.perDirection); !ok {
		return usagef("%s takes one λ for both directions; leave out --per-direction", s.tunes)
	}
	return nil
}

func (s *selection) defineLabel(flags *pflag.FlagSet, usage string) {
	flags.Var(one(&s.label, "name", parseLabel), "label", usage)
}

func parseLabel(text string) (string, error) { return text, tuner.CheckLabel(text) }

// family returns a cell of the chosen kind and label.
func (s *selection) family() table.Cell {
	k, _ := kind.Of(s.tunes, s.perDirection) // checkKind refuses the rest
	return table.Cell{Label: s.label}.As(k)
}

// builtIn returns the chosen domains, which must be built in.
func (s *selection) builtIn() ([]domains.Name, error) {
	if err := s.checkGraph(); err != nil {
		return nil, err
	}
	if len(s.domains) == 0 {
		return nil, usagef("--domain is needed; choose %s or all", join(domains.All(), ", "))
	}
	var names []domains.Name
	for _, word := range s.domains {
		some := domains.Published()
		if !strings.EqualFold(word, "all") {
			name, err := domains.Parse(word)
			if err != nil {
				return nil, usagef("--domain: %w", err)
			}
			some = []domains.Name{name}
		}
		for _, name := range some {
			// Among all domains, a heuristic picks out those that have it.
			wanted := len(some) == 1 || len(s.heuristics) == 0 || len(s.heuristicsOf(name)) > 0
			if wanted && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	for _, heuristic := range s.heuristics {
		if !slices.ContainsFunc(names, func(name domains.Name) bool { return name.Knows(strings.ToLower(heuristic)) }) {
			return nil, usagef("--heuristic: unknown heuristic %q for %s; %s", heuristic, strings.Join(s.domains, ", "), heuristicsHint(names))
		}
	}
	for _, name := range names {
		if len(s.heuristics) > 0 && len(s.heuristicsOf(name)) == 0 {
			return nil, usagef("--heuristic names none for %s; %s", name, heuristicsHint([]domains.Name{name}))
		}
		if name == domains.Graph && !s.hasGraph() {
			return nil, usagef("--domain graph needs --graph FILE; `lambdatune roads` generates one")
		}
		if _, err := name.ParseSize(s.size); err != nil {
			return nil, usagef("--size: %w", err)
		}
	}
	return names, nil
}

func heuristicsHint(names []domains.Name) string {
	if len(names) == 0 {
		names = domains.Published()
	}
	var hints []string
	for _, name := range names {
		hints = append(hints, fmt.Sprintf("%s has %s", name, strings.Join(name.Heuristics(""), ", ")))
	}
	return strings.Join(hints, "; ")
}

// heuristicsOf returns those of the given heuristics that belong to a domain.
func (s *selection) heuristicsOf(name domains.Name) []string {
	var own []string
	for _, heuristic := range s.heuristics {
		if heuristic = strings.ToLower(heuristic); name.Knows(heuristic) && !slices.Contains(own, heuristic) {
			own = append(own, heuristic)
		}
	}
	return own
}

func (s *selection) weightsOrAll() []solver.Decimal {
	if len(s.weights) == 0 {
		return paper.Weights()
	}
	return s.weights
}
