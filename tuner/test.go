package tuner

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/tuner/internal/sets"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/comparison"
	"github.com/lambdatune/lambdatune/tuner/internal/optima"
	"github.com/lambdatune/lambdatune/tuner/internal/selection"
)

// Comparison says what to run on the test set of one cell.
type Comparison struct {
	Set          *instances.Set
	Heuristic    string
	W            solver.Decimal
	PerDirection bool
	// Label is that of the study whose λ* is tested. The scores are stored under it.
	Label string
	// Contenders are compared with the first that is XBAE*, or else with the one whose
	// Policy is [studies.Tuned], if any.
	Contenders []studies.Contender
	Bound      solver.Bound
	// Limit is the most expansions of one search, also of one for an optimum; 0 means no limit.
	Limit  int64
	Optima Optima
	// Repeat, unless 0, is how often each solved search is timed afresh, with nothing else running and by
	// turns with the other contenders. The median replaces its stored time.
	Repeat int
	// Runner, if not nil, takes the place of the embedded solver, with the Seed of its
	// study. It runs WBAE* and XBAE* alone. If it reports path costs, the optima are its own at W = 1.
	Runner Runner
	Seed   int64
	// Objective is the measure that is compared. If empty, it is that of the cell's
	// stored study, or else expansions.
	Objective kind.Measure
	// Flags are the command-line flags with which Set was read, for the record.
	Flags []string

	// A TestPlan adds the table entries that contenders came from, what finds their
	// sets, and the cap that the Runner had in its study.
	sources   table.Table
	sets      *Sets
	runnerCap float64
	// interpolated says that some values lie between those of two studies.
	interpolated bool
}

// Optima says where a test takes optimal costs from. The zero value means StatedOptima.
type Optima string

// The sources of optimal costs.
const (
	StatedOptima   Optima = "stated" // the instance's own if it has one, else a search at W = 1
	SearchedOptima Optima = "search" // always a search at W = 1
	NoOptima       Optima = "none"   // no cost ratios, for instances too hard to solve optimally
)

// Cell returns the cell that c tests. It is of the kind XBAE if that is among the contenders.
func (c Comparison) Cell() table.Cell {
	return familyCell(c.Set, c.Heuristic, c.W, c.tunes(), c.PerDirection, c.Label)
}

func (c Comparison) tunes() solver.Algorithm {
	if slices.ContainsFunc(c.Contenders, func(c studies.Contender) bool { return c.Algorithm == solver.XBAE }) {
		return solver.XBAE
	}
	return solver.WBAE
}

// StudyOf returns the cell of the study that a contender's tuned values come from.
func (c Comparison) StudyOf(contender studies.Contender) table.Cell {
	return contender.StudyIn(c.Cell())
}

// Validate reports the first thing that would keep c from running.
func (c Comparison) Validate() error {
	familyErr := checkFamily(c.tunes(), c.PerDirection, c.Label)
	if err := cmp.Or(checkSet(c.Set, c.Heuristic, c.Runner == nil), familyErr); err != nil {
		return err
	}
	if !slices.Contains([]Optima{"", StatedOptima, SearchedOptima, NoOptima}, c.Optima) {
		return fmt.Errorf("unknown source of optima %q; choose stated, search or none", c.Optima)
	}
	if c.Repeat < 0 {
		return fmt.Errorf("a search cannot be timed %d times; give 0 or more", c.Repeat)
	}
	for _, contender := range c.Contenders {
		params := contender.Values().Params(contender.Algorithm, c.W)
		params.Bound, params.Limit = c.Bound, c.Limit
		if err := cmp.Or(params.Validate(), checkOutside(c.Runner, c.cap(), params)); err != nil {
			return err
		}
	}
	_, err := c.Objective.AsObjective()
	return err
}

func (c Comparison) cap() float64 { return cmp.Or(capOf(c.Runner), c.runnerCap) }

// Test runs the comparisons, and stores and returns a score per contender. Stored
// searches are not run again. It refuses a test set that shares an instance with one
// that a contender's values were tuned or confirmed on, and fails on any cost above
// W times the optimum. Scores against another λ* than that of the cell's study are
// not stored, so that they cannot displace the study's.
//
// A Runner that has changed since its study is an error, as in [Tune].
//
// If a search runs out of memory, the rest still run and the error wraps ErrIncomplete.
func Test(ctx context.Context, db *studies.DB, comparisons []Comparison, options Options) ([]studies.Score, error) {
	detailed, err := test(ctx, db, comparisons, options, false)
	var scores []studies.Score
	for _, s := range detailed {
		scores = append(scores, s.Score)
	}
	return scores, err
}

// TestPerInstance is [Test], but each score comes with the result of every search.
func TestPerInstance(
	ctx context.Context, db *studies.DB, comparisons []Comparison, options Options,
) ([]studies.DetailedScore, error) {
	return test(ctx, db, comparisons, options, true)
}

func test(
	ctx context.Context, db *studies.DB, comparisons []Comparison, options Options, detailed bool,
) ([]studies.DetailedScore, error) {
	all, err := db.Studies(ctx)
	if err != nil {
		return nil, err
	}
	stored, runs := byCell(all), make([]comparison.Comparison, len(comparisons))
	var ownSets Sets
	comparisons = slices.Clone(comparisons)
	for i := range comparisons {
		c := &comparisons[i]
		c.sets = cmp.Or(c.sets, &ownSets)
		if err := c.Validate(); err != nil {
			return nil, err
		}
		if err := c.checkUnseen(ctx, db, stored); err != nil {
			return nil, err
		}
		runs[i] = c.toRun(stored)
		runs[i].Detailed = detailed
	}
	session, err := options.start(db)
	if err != nil {
		return nil, err
	}
	defer session.Workers.Close()
	if err := options.chooseTestBuilds(ctx, session, comparisons, runs, stored); err != nil {
		return nil, err
	}
	return comparison.Run(ctx, session, runs)
}

func byCell(all []studies.Study) map[table.Cell]*studies.Study {
	found := make(map[table.Cell]*studies.Study, len(all))
	for i := range all {
		found[all[i].Cell] = &all[i]
	}
	return found
}

// checkUnseen refuses a test set that shares an instance with any that chose a contender's
// values: those of a table, or of one of the stored studies of db.
func (c Comparison) checkUnseen(ctx context.Context, db *studies.DB, stored map[table.Cell]*studies.Study) error {
	sources := slices.Clone(c.sources)
	for _, contender := range c.Contenders {
		cell := c.StudyOf(contender)
		switch study := stored[cell]; {
		case contender.Policy == studies.Builtin:
			if entry, err := new(selection.Source).Entry(ctx, studies.Builtin, cell); err == nil {
				sources = append(sources, entry)
			}
		case hasTunedValues(contender) && study != nil:
			if err := c.checkUnseenBy(ctx, db, study); err != nil {
				return err
			}
		}
	}
	for _, entry := range sources {
		if err := cmp.Or(c.sets.CheckHeldOut(entry, c.Set), c.sets.CheckNotConfirmedOn(entry, c.Set)); err != nil {
			return err
		}
	}
	return nil
}

// checkUnseenBy goes by the instances that db holds. It lacks the drawn ones of a confirmation,
// and the named ones of an earlier version's.
func (c Comparison) checkUnseenBy(ctx context.Context, db *studies.DB, study *studies.Study) error {
	tuning, err := db.TuningSet(ctx, study)
	if err != nil {
		return err
	}
	if err := c.Set.CheckHeldOut(instances.Spec(study.TuningSet), identities(tuning)); err != nil {
		return err
	}
	if !study.Confirmation.Ended() {
		return nil
	}
	fresh, err := db.FreshInstances(ctx, study)
	name := study.Confirmation.FreshSet
	if err != nil || len(fresh) > 0 && !sets.IsDrawn(name) {
		return cmp.Or(err, sets.CheckNotAmongFresh(study.Cell, name, identities(fresh), c.Set))
	}
	return c.sets.CheckNotConfirmedOn(studies.Table([]studies.Study{*study})[0], c.Set)
}

func identities(all []studies.Instance) []string {
	found := make([]string, len(all))
	for i, instance := range all {
		found[i] = instance.Identity
	}
	return found
}

// toRun returns a valid c as it is run and stored.
func (c Comparison) toRun(stored map[table.Cell]*studies.Study) comparison.Comparison {
	cell := c.Cell()
	if study := stored[cell]; study != nil {
		c.Objective = cmp.Or(c.Objective, study.Objective)
	}
	objective, _ := c.Objective.AsObjective()
	run := comparison.Comparison{Contenders: c.Contenders, Set: c.Set, Repeat: c.Repeat}
	run.Store = !c.interpolated && c.isOfOwnValues(stored)
	run.Score = studies.Score{
		Cell: cell, TestSet: string(c.Set.Name), Fingerprint: c.Set.Fingerprint(), Instances: len(c.Set.Instances),
		Bound: c.Bound, Objective: objective, Limit: c.Limit, TestFlags: sheet.JoinWords(c.Flags),
	}
	if c.Runner != nil {
		run.Runner = c.Runner.String()
		run.Solver = outside{c.Runner, c.Seed, c.cap(), objective, c.PerDirection, c.Label}
	}
	if c.Optima != NoOptima {
		run.Optima = optima.Source{Stated: c.Optima != SearchedOptima, Searched: true}
	}
	return run
}

// isOfOwnValues reports whether c's reference, if it has one, is tuned or has the shipped values,
// and no tuned values differ from those of their stored study.
func (c Comparison) isOfOwnValues(stored map[table.Cell]*studies.Study) bool {
	cell := c.Cell()
	reference := slices.IndexFunc(c.Contenders, func(c studies.Contender) bool { return c.IsReference(cell) })
	if reference >= 0 && c.Contenders[reference].Policy != studies.Tuned &&
		!isShipped(c.Contenders[reference], cell) {
		return false
	}
	return !slices.ContainsFunc(c.Contenders, func(contender studies.Contender) bool {
		study := stored[contender.StudyIn(cell)]
		if study == nil || contender.Policy != studies.Tuned {
			return false
		}
		winner, ok := study.Winner()
		return ok && contender.Values() != winner.Values()
	})
}

// isShipped reports whether a contender runs as builtin, with no value overridden.
func isShipped(contender studies.Contender, cell table.Cell) bool {
	if contender.Policy != studies.Builtin {
		return false
	}
	cell.Label = ""
	entry, err := table.BuiltinXBAE().Lookup(cell)
	return err == nil && entry.Values() == contender.Values()
}
