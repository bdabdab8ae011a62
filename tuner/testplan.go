package tuner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/selection"
	"github.com/lambdatune/lambdatune/tuner/internal/sets"
)

// TestPlan says what to test, as the flags of `lambdatune test` do.
type TestPlan struct {
	// Cells selects the cells, of WBAE* unless Algorithms has XBAE*. Where the test
	// needs no tuned values, it may select cells that have no study.
	Cells table.Filter
	// DB is the path of the database that has the tuned values. Table, if not empty, is
	// a file or the name of a shipped table to take them from instead.
	DB, Table string
	// Algorithms is WBAE* alone if empty.
	Algorithms []solver.Algorithm
	// Policies give WBAE* its λ. If empty, they are the tuned, the published and the
	// five fixed ones. XBAE* runs once, with its tuned values unless they give it others.
	// A Runner's own parameters have their tuned values under every policy.
	Policies []studies.Policy
	// RivalLabels adds the tuned values of these labels, as policies of [studies.TunedUnder], to those of
	// Cells' label. Policies is then the tuned one alone if empty.
	RivalLabels []string
	// Interpolate gives a W that lies between two tuned ones values between theirs. Its scores are not stored.
	Interpolate bool
	// Values overrides further values of XBAE*, by name.
	Values map[string]string
	// Instances names the test set. If empty, it is the one that each study kept apart.
	Instances instances.Spec
	// Sets loads the sets and hears the notes for the user. It may be nil.
	Sets *Sets

	// These are as in a Comparison. A Runner gets the seed and the cap of each cell's
	// study, unless it has a cap of its own. Seed is for cells that have no study.
	Bound     solver.Bound
	Limit     int64
	Optima    Optima
	Objective kind.Measure
	Runner    Runner
	Seed      int64
	Repeat    int
	// Bounds, if not empty, takes the place of Bound: all cells are tested under each in turn.
	Bounds []solver.Bound
}

// Comparisons decides what the test runs: its cells, their test sets and their
// contenders. It refuses a set that chose a table's values; [Test] checks the database's too.
func (p TestPlan) Comparisons(ctx context.Context) ([]Comparison, error) {
	t, err := p.newPlanner()
	if err != nil {
		return nil, err
	}
	t.findStudiedKind(ctx)
	choose := t.selectedCells
	if t.needsStudies() {
		choose = t.tunedCells
	}
	all, err := choose(ctx)
	for i := 0; err == nil && i < len(all); i++ {
		if err = t.addContenders(ctx, &all[i]); err == nil {
			err = all[i].checkUnseen(ctx, nil, nil)
		}
	}
	if err == nil {
		err = t.checkRivalLabels(ctx, all)
	}
	if err != nil {
		return nil, err
	}
	var bounded []Comparison
	for _, bound := range t.Bounds {
		for _, c := range all {
			c.Bound = bound
			if err := c.Validate(); err != nil {
				return nil, err
			}
			bounded = append(bounded, c)
		}
	}
	return bounded, nil
}

// planner is a TestPlan with its defaults, and with the tables that it has read.
type planner struct {
	TestPlan
	cells  selection.Cells
	source *selection.Source
	// tunedXBAE says that XBAE* runs with its tuned values.
	tunedXBAE bool
	// lacking is the cells in which a rival label has no values.
	lacking []table.Cell
}

func (p TestPlan) newPlanner() (t *planner, err error) {
	if len(p.Algorithms) == 0 {
		p.Algorithms = []solver.Algorithm{solver.WBAE}
	}
	if len(p.Bounds) == 0 {
		p.Bounds = []solver.Bound{p.Bound}
	}
	if len(p.RivalLabels) > 0 {
		policies := []studies.Policy{studies.Tuned}
		for _, label := range p.RivalLabels {
			policies = append(policies, studies.TunedUnder(label))
		}
		p.Policies = distinct(append(policies, p.Policies...))
	}
	p.Sets = cmp.Or(p.Sets, new(Sets))
	source := &selection.Source{DB: p.DB, Table: p.Table, SharesOwn: p.Runner != nil, Say: p.Sets.Say}
	source.Interpolation = selection.SuggestInterpolation
	if p.Interpolate {
		source.Interpolation = selection.Interpolate
	}
	t = &planner{TestPlan: p, source: source}
	p.Sets.Home, p.Cells.Tunes = cmp.Or(p.Sets.Home, t.source.Home()), solver.WBAE
	t.tunedXBAE = t.runs(solver.XBAE) && t.xbaePolicy() == studies.Tuned
	if t.tunedXBAE {
		p.Cells.Tunes = solver.XBAE
	}
	t.cells, err = selection.New(p.Cells, p.Sets, sets.Reading(p.Sets.Reading), p.Sets.Opaque)
	return t, err
}

func distinct(policies []studies.Policy) (once []studies.Policy) {
	for _, policy := range policies {
		if !slices.Contains(once, policy) {
			once = append(once, policy)
		}
	}
	return once
}

func (t *planner) runs(algorithm solver.Algorithm) bool {
	return slices.Contains(t.Algorithms, algorithm)
}

func (t *planner) needsTunedValues() bool {
	return t.tunedXBAE || t.runs(solver.WBAE) && (t.Policies == nil || slices.Contains(t.Policies, studies.Tuned))
}

// findStudiedKind turns to the studies of XBAE* if there are no others, in a test that takes
// nothing from studies but their cells and test sets.
func (t *planner) findStudiedKind(ctx context.Context) {
	if t.needsTunedValues() || t.cells.PerDirection {
		return
	}
	stored, _ := t.source.Load(ctx) // choosing the cells reports any error
	isStudied := func(cells selection.Cells) bool {
		filter, err := cells.Among(stored)
		return err == nil && len(stored.Select(filter)) > 0
	}
	wide := t.cells
	wide.Tunes = solver.XBAE
	if !isStudied(t.cells) && isStudied(wide) {
		t.cells = wide
	}
}

// needsStudies reports whether only tuned cells can be tested: for their values, or
// because only a study knows the set of a runner's label, or of a graph that is not named.
func (t *planner) needsStudies() bool {
	switch {
	case t.needsTunedValues() || t.cells.Domains == nil:
		return true
	case t.Runner != nil:
		return t.Instances == "" && !t.cells.HasOwnSets()
	}
	return slices.Contains(t.cells.Domains, string(domains.Graph)) && !t.cells.HasGraph()
}

// selectedCells returns the selected cells, tuned or not. One that is tuned has
// its study's test set, so that a rival that runs alone meets the same instances.
func (t *planner) selectedCells(ctx context.Context) (all []Comparison, err error) {
	rows, err := t.cells.Rows(cmp.Or(t.Instances, instances.Test))
	if err != nil {
		return nil, err
	}
	_, err = t.source.Load(ctx)
	if err != nil && !errors.Is(err, studies.ErrNoDatabase) {
		return nil, err
	}
	for _, row := range rows {
		for _, w := range t.cells.WeightsOrAll() {
			entry, found := t.studyOf(ctx, t.cells.In(row, w))
			if !found || entry.Origin == nil || entry.Origin.Runner != "" && t.Runner == nil {
				all = append(all, t.comparison(row.Set, table.Entry{Cell: t.cells.In(row, w)}))
				continue
			}
			set, err := t.Sets.HeldOut(entry, t.Instances)
			if err != nil {
				return nil, err
			}
			all = append(all, t.comparison(set, entry))
		}
	}
	return all, nil
}

// studyOf returns a cell's entry. A cell that is interpolated takes its set-up from the study below it.
func (t *planner) studyOf(ctx context.Context, cell table.Cell) (table.Entry, bool) {
	basis := t.source.Basis(ctx, studies.Tuned, cell)
	if len(basis) == 0 {
		return table.Entry{}, false
	}
	basis[0].W = cell.W
	return basis[0], true
}

// tunedEntries returns the entries of the selected cells. It fails if a row lacks a W that was asked for by name.
func (t *planner) tunedEntries(ctx context.Context) (table.Table, error) {
	chosen := t.cells
	if t.Interpolate {
		chosen.Weights = nil
	}
	entries, err := t.source.Select(ctx, chosen)
	if err != nil {
		return nil, err
	}
	if entries = t.ofRunner(entries); len(t.cells.Weights) == 0 {
		return entries, nil
	}
	var named table.Table
	checked := map[table.Row]bool{}
	for _, entry := range entries {
		if checked[entry.Row] {
			continue
		}
		checked[entry.Row] = true
		for _, entry.W = range slices.Sorted(slices.Values(t.cells.Weights)) {
			found, ok := t.studyOf(ctx, entry.Cell)
			if !ok {
				return nil, t.source.Lacks(ctx, entry.Cell)
			}
			named = append(named, found)
		}
	}
	if !t.Interpolate {
		return entries, nil
	}
	return named, nil
}

// tunedCells returns the selected cells that have a λ*. It leaves out those of a graph that is now
// read differently, if there are others, so that they do not stand in the way once it is tuned again.
func (t *planner) tunedCells(ctx context.Context) (all []Comparison, err error) {
	entries, err := t.tunedEntries(ctx)
	if errors.Is(err, studies.ErrNoDatabase) {
		return nil, fmt.Errorf("%w; to test without a λ* of your own, use --table published, or --domain with --lambda",
			err)
	} else if err != nil {
		return nil, err
	}
	var misread []error
	for _, entry := range entries {
		if err := t.checkSolver(entry); err != nil {
			return nil, err
		}
		set, err := t.Sets.HeldOut(entry, t.Instances)
		if errors.Is(err, sets.ErrReadDifferently) {
			misread = append(misread, err)
			continue
		} else if err != nil {
			return nil, err
		}
		t.source.SayBasis(entry)
		all = append(all, t.comparison(set, entry))
	}
	if len(all) == 0 {
		return nil, cmp.Or(misread...)
	}
	for _, err := range misread {
		t.Sets.catalog().Sayf("warning: some studies are not tested: %v", err)
	}
	return all, nil
}

// comparison returns the test of an entry's cell, with no contenders yet.
func (t *planner) comparison(set *instances.Set, entry table.Entry) Comparison {
	origin := cmp.Or(entry.Origin, &table.Origin{Seed: t.Seed})
	c := Comparison{
		Set: set, Heuristic: entry.Heuristic, W: entry.W, PerDirection: t.cells.PerDirection, Label: t.cells.Label,
		Repeat: t.Repeat, Limit: t.Limit, Optima: t.Optima, Objective: cmp.Or(t.Objective, origin.Objective),
		Flags: t.Sets.catalog().FlagsFor(entry), Runner: t.runnerFor(entry), Seed: origin.Seed, sets: t.Sets,
	}
	if _, takesCap := t.Runner.(CappedRunner); takesCap {
		c.runnerCap = origin.RunnerCap
	}
	return c
}

func runnerOf(entry table.Entry) string { return cmp.Or(entry.Origin, &table.Origin{}).Runner }

// runnerFor returns the named runner, in the mode that it had in the entry's study.
func (t *planner) runnerFor(entry table.Entry) Runner { return inModeOf(t.Runner, runnerOf(entry)) }

// checkSolver refuses a cell that the embedded solver did not tune, unless a runner
// is named. A stored command may come from anyone, so it is shown and never run.
func (t *planner) checkSolver(entry table.Entry) error {
	switch {
	case t.Runner != nil:
	case runnerOf(entry) != "":
		return fmt.Errorf("%s was tuned with another solver, which test runs only if you name it: "+
			"add %s, or select other cells", entry.Cell, sheet.ShellLine(table.RunnerFlags(runnerOf(entry))...))
	case !entry.HasBuiltInDomain():
		return fmt.Errorf("%s was tuned with another solver, for a domain that is not built in; "+
			"name one with --runner, call tuner.Test from Go, or select other cells", entry.Cell)
	}
	return nil
}

// ofRunner narrows entries to those that the named runner tuned, if there are any.
func (t *planner) ofRunner(entries table.Table) table.Table {
	if t.Runner == nil {
		return entries
	}
	own := slices.DeleteFunc(slices.Clone(entries), func(e table.Entry) bool {
		return runnerOf(e) != t.runnerFor(e).String()
	})
	if len(own) == 0 {
		t.source.Sayf("note: the values were tuned with %s, and are tested with %s",
			cmp.Or(runnerOf(entries[0]), "another solver"), t.Runner)
		return entries
	}
	if len(own) < len(entries) {
		t.source.Sayf("note: cells that another solver tuned are left out: %d", len(entries)-len(own))
	}
	return own
}
