package selection

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

// Interpolation says what becomes of a W between two tuned ones.
type Interpolation int

// By default it is an error.
const (
	SuggestInterpolation Interpolation = iota + 1 // the error names --interpolate
	Interpolate
)

// Source is where tuned values come from: a database, unless Table names a file or a shipped table.
type Source struct {
	DB, Table     string
	Interpolation Interpolation
	// SharesOwn gives every policy the tuned values of a runner's own parameters, where a cell has any.
	SharesOwn bool
	// Say, if not nil, hears the notes and warnings for the user.
	Say func(line string)

	// stored is filled by Load, if the values come from the database.
	stored []studies.Study
	loaded table.Table
	// indexes has the tables that policies have looked values up in.
	indexes map[studies.Policy]*table.Index
}

// UsualPolicies returns those that a test gives WBAE* unless it is told others.
func UsualPolicies() []studies.Policy {
	return append([]studies.Policy{studies.Tuned, studies.Published}, studies.FixedPolicies()...)
}

// LooksUp reports whether a policy takes its values from a table.
func LooksUp(policy studies.Policy) bool { return policy.IsTuned() || isShipped(policy) }

func isShipped(name studies.Policy) bool { return name == studies.Published || name == studies.Builtin }

// Sayf passes a note or a warning on.
func (s *Source) Sayf(format string, args ...any) {
	if s.Say != nil {
		s.Say(fmt.Sprintf(format, args...))
	}
}

// Name names the source in a message.
func (s *Source) Name() string {
	if s.Table != "" {
		return "the table " + s.Table
	}
	return s.DB
}

// Home returns the folder of the source's file.
func (s *Source) Home() string { return filepath.Dir(studies.RealPath(cmp.Or(s.Table, s.DB))) }

// Load returns all of the source's entries. It reads them once.
func (s *Source) Load(ctx context.Context) (_ table.Table, err error) {
	switch {
	case s.loaded != nil:
	case isShipped(studies.Policy(s.Table)):
		s.loaded, err = table.Shipped(table.ShippedName(s.Table))
	case s.Table != "":
		if s.loaded, err = table.Load(s.Table); errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("--table: there is no file %q; name an exported CSV or JSON file, published or builtin",
				s.Table)
		}
	default:
		s.stored, err = studies.ReadAll(ctx, s.DB)
		s.loaded = studies.Table(s.stored)
	}
	return s.loaded, err
}

// Select returns the selected entries, at least one.
func (s *Source) Select(ctx context.Context, chosen Cells) (table.Table, error) {
	all, err := s.Load(ctx)
	if err != nil {
		return nil, err
	}
	filter, _ := chosen.Among(all) // choose reports the error
	for _, study := range s.stored {
		if _, ok := study.Best(); !ok && filter.Matches(study.Cell) {
			s.Sayf("warning: the study %s has no λ* yet: %s", study.Cell, study.NoResult())
		}
	}
	entries, err := choose(all, func(e table.Entry) table.Entry { return e }, chosen, s.Name())
	s.warnIncomplete(entries...)
	return entries, s.withWaysOn(err, chosen)
}

// One returns the entry of a selection that has one domain and one W, and whether it is interpolated.
func (s *Source) One(ctx context.Context, chosen Cells) (table.Entry, bool, error) {
	all, err := s.Load(ctx)
	if err != nil {
		return table.Entry{}, false, err
	}
	f, err := chosen.Among(all)
	if err != nil {
		return table.Entry{}, false, err
	}
	only := func(values []string) string { return strings.Join(values, "") }
	cell := chosen.Family()
	cell.Row = table.Row{Domain: only(f.Domains), Size: only(f.Sizes), Heuristic: only(f.Heuristics)}
	cell.W = f.Weights[0]
	entry, err := s.lookUp(all, cell)
	switch {
	case err != nil && len(all.Select(cell.Family())) == 0:
		return entry, false, nothingChosen(all, chosen, s.Name())
	case err != nil:
		return entry, false, s.withWaysOn(fmt.Errorf("%s: %w", s.Name(), withOtherFamilies(err, all, cell)), chosen)
	case entry.Origin == nil: // interpolated values rest on the row
		f.Weights = nil
		row := all.Select(f)
		s.warnIncomplete(row...)
		s.SayBasis(row...)
		if names := row.Rows(); len(names) == 1 { // with the size and the heuristic, if they were left out
			entry.Row = names[0]
		}
	default:
		f.Weights = nil
		if len(all.Select(f).Rows()) > 1 {
			s.Sayf("note: of the rows that match, only %s has W = %s", entry.Row, entry.W)
		}
	}
	s.warnIncomplete(entry)
	s.SayBasis(entry)
	_, absent := all.Lookup(cell)
	return entry, absent != nil, nil
}

func withOtherFamilies(err error, all table.Table, cell table.Cell) error {
	if others := otherFamilies(all, cell.Family()); others != "" {
		return fmt.Errorf("%w; it also has %s", err, others)
	}
	return err
}

// SayBasis tells the user what the values of the protocol quick rest on.
func (s *Source) SayBasis(entries ...table.Entry) {
	for _, e := range entries {
		if basis := e.Origin.Basis(); basis != "" {
			s.Sayf("note: the study %s rests on %s", e.Cell, basis)
		}
	}
}

func (s *Source) warnIncomplete(entries ...table.Entry) {
	for _, e := range entries {
		if e.Origin != nil && e.Origin.Incomplete != "" {
			s.Sayf("warning: the study %s is incomplete: %s", e.Cell, e.Origin.Incomplete)
		}
	}
}

// lookUp returns a cell's entry, or an interpolated one, which has no origin.
func (s *Source) lookUp(from table.Table, cell table.Cell) (table.Entry, error) {
	entry, err := from.Lookup(cell)
	if err == nil || s.Interpolation == 0 {
		return entry, err
	}
	between, interpolationErr := from.InterpolateValues(cell)
	if s.Interpolation == Interpolate {
		return table.Entry{Cell: cell}.With(between), interpolationErr
	}
	if interpolationErr == nil {
		err = fmt.Errorf("%w; tune it, or add --interpolate", err)
	}
	return entry, err
}

// Find returns the entry that a policy which [LooksUp] has for a cell, without interpolating. Unlike
// Entry, it spends no time on saying what there is instead. A table that cannot be read has none.
func (s *Source) Find(ctx context.Context, policy studies.Policy, cell table.Cell) (table.Entry, bool) {
	if s.indexes == nil {
		s.indexes = map[studies.Policy]*table.Index{}
	}
	cell = cellUnder(policy, cell)
	if policy.IsTuned() {
		policy = studies.Tuned // all labels are in one table
	}
	if s.indexes[policy] == nil {
		from, _ := s.tableOf(ctx, policy)
		s.indexes[policy] = from.Index()
	}
	return s.indexes[policy].Find(cell)
}

// Basis returns the entries that a policy's values in a cell rest on: the cell's own, or where the source
// interpolates, the nearest on either side. It returns none if the policy has no values there.
func (s *Source) Basis(ctx context.Context, policy studies.Policy, cell table.Cell) table.Table {
	if entry, found := s.Find(ctx, policy, cell); found {
		return table.Table{entry}
	}
	if s.Interpolation != Interpolate {
		return nil
	}
	from, _ := s.tableOf(ctx, policy)
	cell = cellUnder(policy, cell)
	var below, above table.Table
	for _, e := range from.Select(cell.Family()) {
		switch {
		case e.Domain != cell.Domain || e.Heuristic != cell.Heuristic || e.Size != "" && e.Size != cell.Size:
		case e.W < cell.W && (below == nil || e.W > below[0].W):
			below = table.Table{e}
		case e.W > cell.W && (above == nil || e.W < above[0].W):
			above = table.Table{e}
		}
	}
	if below == nil || above == nil {
		return nil
	}
	return append(below, above...)
}

func (s *Source) tableOf(ctx context.Context, policy studies.Policy) (table.Table, error) {
	if isShipped(policy) {
		return table.Shipped(table.ShippedName(policy))
	}
	return s.Load(ctx)
}

// cellUnder returns the cell that a policy looks up. The paper has λ alone, and a shipped λ is the single one.
func cellUnder(policy studies.Policy, cell table.Cell) table.Cell {
	if isShipped(policy) {
		cell.Label, cell.PerDirection = "", false
	}
	if policy == studies.Published {
		cell.Tunes = ""
	}
	return policy.StudyIn(cell)
}

// Entry returns what a policy gives in a cell, with its origin if a table has one.
func (s *Source) Entry(ctx context.Context, policy studies.Policy, cell table.Cell) (table.Entry, error) {
	if !LooksUp(policy) {
		fixed, err := policy.At(cell.W)
		if err != nil {
			return table.Entry{}, usage.Errorf("--lambda %s: %w", policy, err)
		}
		return table.Entry{Cell: cell, Lambda: solver.Both(fixed)}, nil
	}
	if entry, found := s.Find(ctx, policy, cell); found {
		return entry, nil
	}
	from, err := s.tableOf(ctx, policy)
	if err != nil {
		return table.Entry{}, err
	}
	cell = cellUnder(policy, cell)
	entry, err := s.lookUp(from, cell)
	if err == nil {
		return entry, nil
	}
	if policy.IsTuned() {
		err = withOtherFamilies(err, from, cell)
	}
	if isShipped(policy) || isShipped(studies.Policy(s.Table)) {
		err = withWaysOn(err, from, cell.Row)
	}
	return table.Entry{}, fmt.Errorf("--lambda %s: %w", policy, err)
}

// Lacks returns the error for a cell that has no tuned values, which says what there is instead.
func (s *Source) Lacks(ctx context.Context, cell table.Cell) error {
	all, err := s.Load(ctx)
	if err != nil {
		return err
	}
	if _, err = s.lookUp(all, cell); err == nil {
		err = fmt.Errorf("%s does not go with the algorithms that were named", cell)
	}
	return withOtherFamilies(err, all, cell)
}

// Tuned returns the entry of the first of the cells that is tuned, or else the zero Entry.
func (s *Source) Tuned(ctx context.Context, cells ...table.Cell) (table.Entry, error) {
	all, err := s.Load(ctx)
	if err != nil && !errors.Is(err, studies.ErrNoDatabase) {
		return table.Entry{}, err
	}
	for _, cell := range cells {
		if entry, found := s.Find(ctx, studies.Tuned, cell); found {
			return entry, nil
		}
		if s.Interpolation != Interpolate {
			continue
		}
		if entry, err := s.lookUp(all, cell); err == nil {
			return entry, nil
		}
	}
	return table.Entry{}, nil
}

// Contenders returns each algorithm in a cell, and one that takes values once per policy
// of its own. A further value is the given one, else the policy's, else its default.
func (s *Source) Contenders(
	ctx context.Context, cell table.Cell, algorithms []solver.Algorithm, given map[string]string,
	policiesOf func(solver.Algorithm) []studies.Policy,
) (all []studies.Contender, err error) {
	compared := cell // its study stands in for one that an algorithm lacks
	if slices.Contains(algorithms, solver.XBAE) {
		compared = cell.As(kind.XBAE)
	}
	for _, algorithm := range algorithms {
		k, takesValues := kind.Of(algorithm, cell.PerDirection)
		if !takesValues {
			all = append(all, studies.Contender{Algorithm: algorithm})
			continue
		}
		for _, policy := range policiesOf(algorithm) {
			entry, err := s.Entry(ctx, policy, cell.As(k))
			if err != nil {
				return nil, err
			}
			values := entry.Values()
			values.Shape = cmp.Or(values.Shape, k.Defaults(cell.W).Shape)
			if s.SharesOwn && !policy.IsTuned() {
				tuned, err := s.Tuned(ctx, cell.As(k), compared)
				if err != nil {
					return nil, err
				}
				values.Own = tuned.Own
			}
			for _, p := range k.Further() {
				if text, ok := given[p.Name]; ok {
					err = cmp.Or(err, p.Parse(&values, text))
				}
			}
			if err := cmp.Or(err, values.Params(algorithm, cell.W).Validate()); err != nil {
				return nil, usage.Mark(err)
			}
			all = append(all, studies.Contender{Algorithm: algorithm, Policy: policy}.With(values))
		}
	}
	return all, nil
}
