// Package selection turns what a user names into cells, sets and values: those that
// are built in, and those that a database or a table holds.
package selection

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
	"github.com/lambdatune/lambdatune/tuner/internal/sets"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
	"github.com/lambdatune/lambdatune/tuner/internal/words"
)

// Cells is a selection as a user writes it: a domain may be "all", and names are in any case.
type Cells struct {
	table.Filter
	sets   Sets
	graph  describe.GraphFiles
	moves  grid.Moves
	opaque bool
}

// Sets is tuner.Sets.
type Sets interface {
	Load(domain domains.Name, size string, spec instances.Spec) (*instances.Set, error)
	GraphSizeIn(stored table.Table) (size string, err error)
	CheckHeuristic(set *instances.Set, heuristic string) error
}

// New checks a selection. A graph's file stands for its domain. opaque says that domains
// and heuristics are mere labels, for an outside solver.
func New(filter table.Filter, files Sets, reading sets.Reading, opaque bool) (Cells, error) {
	s := Cells{filter, files, reading.Graph, reading.Moves, opaque}
	if s.HasGraph() && s.Domains == nil {
		s.Domains = []string{string(domains.Graph)}
	}
	isOther := func(word string) bool { return !strings.EqualFold(word, string(domains.Graph)) }
	if s.graph != (describe.GraphFiles{}) && slices.ContainsFunc(s.Domains, isOther) {
		return s, usage.Errorf("--graph, --coordinates, --columns and --directed are for --domain graph alone; " +
			"run the other domains in a command of their own")
	}
	if err := s.checkMoves(reading.Diagonal); err != nil {
		return s, err
	}
	if _, ok := kind.Of(s.Tunes, s.PerDirection); !ok {
		return s, usage.Errorf("%s takes one λ for both directions; leave out --per-direction", s.Tunes)
	}
	if len(s.Sizes) > 1 {
		return s, usage.Errorf("%d sizes are selected; give one, or none", len(s.Sizes))
	}
	return s, nil
}

// Size returns the selected size, or "".
func (s Cells) Size() string { return strings.Join(s.Sizes, "") }

// HasGraph reports whether a graph's file is named.
func (s Cells) HasGraph() bool { return s.graph.Edges != "" }

// HasOwnSets reports whether the first domain is built in, and no mere label.
func (s Cells) HasOwnSets() bool {
	name, err := domains.Parse(s.Domains[0])
	return err == nil && (name != domains.Graph || s.HasGraph())
}

// Family returns a cell of the selected kind and label.
func (s Cells) Family() table.Cell {
	k, _ := kind.Of(s.Tunes, s.PerDirection) // New has refused the rest
	return table.Cell{Label: s.Label}.As(k)
}

// In returns the selected cell of a row and a W.
func (s Cells) In(row Row, w solver.Decimal) table.Cell {
	cell := s.Family()
	cell.Row, cell.W = table.Row{Domain: string(row.Set.Domain), Size: row.Set.Size, Heuristic: row.Heuristic}, w
	return cell
}

// BuiltIn returns the chosen domains, which must be built in.
func (s Cells) BuiltIn() ([]domains.Name, error) {
	if len(s.Domains) == 0 {
		return nil, usage.Errorf("--domain is needed; choose %s or all", words.Join(domains.All(), ", "))
	}
	var names []domains.Name
	for _, word := range s.Domains {
		some := domains.Published()
		if !strings.EqualFold(word, "all") {
			name, err := domains.Parse(word)
			if err != nil {
				return nil, usage.Errorf("--domain: %w", err)
			}
			some = []domains.Name{name}
		}
		for _, name := range some {
			// Among all domains, a heuristic picks out those that have it.
			wanted := len(some) == 1 || len(s.Heuristics) == 0 || len(s.heuristicsOf(name)) > 0
			if wanted && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	for _, heuristic := range s.Heuristics {
		if !slices.ContainsFunc(names, func(name domains.Name) bool { return name.Knows(strings.ToLower(heuristic)) }) {
			return nil, usage.Errorf("--heuristic: unknown heuristic %q for %s; %s",
				heuristic, strings.Join(s.Domains, ", "), heuristicsHint(names))
		}
	}
	for _, name := range names {
		if len(s.Heuristics) > 0 && len(s.heuristicsOf(name)) == 0 {
			return nil, usage.Errorf("--heuristic names none for %s; %s", name, heuristicsHint([]domains.Name{name}))
		}
		if name == domains.Graph && !s.HasGraph() {
			return nil, usage.Errorf("--domain graph needs --graph FILE; `lambdatune roads` generates one")
		}
		if _, err := name.ParseSize(s.Size()); err != nil {
			return nil, usage.Errorf("--size: %w", err)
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
		heuristics := name.Heuristics("")
		if name.IsGrid() {
			heuristics = append(heuristics, grid.FourMoves.Heuristic())
		}
		hints = append(hints, fmt.Sprintf("%s has %s", name, strings.Join(heuristics, ", ")))
	}
	return strings.Join(hints, "; ")
}

// heuristicsOf returns those of the given heuristics that belong to a domain.
func (s Cells) heuristicsOf(name domains.Name) []string {
	var own []string
	for _, heuristic := range s.Heuristics {
		heuristic = strings.ToLower(heuristic)
		if name.Knows(heuristic) && !slices.Contains(own, heuristic) {
			own = append(own, heuristic)
		}
	}
	return own
}

// WeightsOrAll returns the selected W, or else the paper's.
func (s Cells) WeightsOrAll() []solver.Decimal {
	if len(s.Weights) == 0 {
		return paper.Weights()
	}
	return s.Weights
}

// Row is a row of Appendix F with its instances.
type Row struct {
	Set       *instances.Set
	Heuristic string
}

// Rows loads a set for each chosen domain, and pairs it with each chosen heuristic.
func (s Cells) Rows(spec instances.Spec) ([]Row, error) {
	if s.opaque {
		return s.labelledRow(spec)
	}
	names, err := s.BuiltIn()
	if err != nil {
		return nil, err
	}
	var rows []Row
	for _, name := range names {
		size := s.Size()
		heuristics := s.heuristicsOf(name)
		if len(heuristics) == 0 {
			set, err := s.sets.Load(name, size, spec)
			if err != nil {
				return nil, err
			}
			heuristics = set.Heuristics()
		}
		for _, heuristic := range heuristics {
			if len(s.Heuristics) > 0 && !spec.IsFile() {
				size = cmp.Or(s.Size(), name.SizeFor(heuristic))
			}
			set, err := s.sets.Load(name, size, spec)
			if err != nil {
				return nil, err
			}
			if err := s.sets.CheckHeuristic(set, heuristic); err != nil {
				return nil, usage.Errorf("--heuristic: %w", err)
			}
			rows = append(rows, Row{set, heuristic})
		}
	}
	return rows, nil
}

// labelledRow takes the domain and the heuristic for free labels.
func (s Cells) labelledRow(spec instances.Spec) ([]Row, error) {
	if len(s.Domains) != 1 || len(s.Heuristics) > 1 || strings.EqualFold(s.Domains[0], "all") {
		return nil, usage.Errorf("with --runner, give one --domain and at most one --heuristic; they label the results")
	}
	set, err := s.sets.Load(domains.Name(s.Domains[0]), s.Size(), spec)
	return []Row{{set, cmp.Or(strings.Join(s.Heuristics, ""), "default")}}, err
}
