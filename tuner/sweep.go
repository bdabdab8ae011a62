package tuner

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/builds"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/sweep"
)

// SweepPlan says what to sweep, as the flags of `lambdatune sweep` do. Only Cells is required.
type SweepPlan struct {
	// Cells are those of stored studies. One with no result yet is left out, if others have one.
	Cells []table.Cell
	// Parameters names those to measure over their ranges. If it and Values are empty, all are.
	Parameters []string
	// Values has lists like "gamma=0.9,1" to measure in place of a range. A list with no name is
	// that of the only one of Parameters, or else λ's. The tuned value is always added.
	Values []string
	// Points is the number of values spread over a range; 0 means 11.
	Points int
	// Cap is the multiple of the winner's total at which a value is given up, and gets a
	// lower bound. 0 means 5, and +Inf no cap.
	Cap float64

	// Runner must be the one that the studies were tuned with, if any.
	Runner Runner
	// Sets finds each study's tuning set, and hears the notes for the user. It may be nil.
	Sets *Sets
	// Instances names that set anew, if it has moved. Set gives one that no name leads to, like a program's own.
	Instances instances.Spec
	Set       *instances.Set
}

// Sweep measures each tuned value of some studies over its range, on the tuning set, while the others
// stay at their tuned values or as near as is permitted. It returns the studies, with these points
// as their Sweep. It stores them too, and changes no trial and no result. Stored searches are not run
// again, so calling Sweep again resumes after any interruption.
//
// A study of the protocol Quick is swept without the instances that are too hard for its winner.
// If a search runs out of memory or time below the cap, the rest still run and the error wraps ErrIncomplete.
func Sweep(ctx context.Context, db *studies.DB, plan SweepPlan, options Options) ([]studies.Study, error) {
	plan.Points, plan.Cap, plan.Sets = cmp.Or(plan.Points, 11), cmp.Or(plan.Cap, 5), cmp.Or(plan.Sets, new(Sets))
	if plan.Points < 2 || plan.Points > MaxTrials {
		return nil, fmt.Errorf("%d points are not possible; use 2 to %d", plan.Points, MaxTrials)
	}
	if !(plan.Cap > 1) {
		return nil, fmt.Errorf("a cap of %v would stop the tuned values themselves; use one above 1", plan.Cap)
	}
	all, err := plan.tunedStudies(ctx, db)
	if err != nil {
		return nil, err
	}
	sweeps := make([]sweep.Sweep, len(all))
	for i := range all {
		if sweeps[i], err = plan.toRun(&all[i]); err != nil {
			return nil, err
		}
	}
	session, err := options.start(db)
	if err != nil {
		return nil, err
	}
	defer session.Workers.Close()
	if err := options.chooseSweepBuilds(ctx, session, plan.Runner, sweeps); err != nil {
		return nil, err
	}
	err = sweep.Run(ctx, session, sweeps)
	if err != nil && !errors.Is(err, ErrIncomplete) {
		return nil, err
	}
	return all, err
}

// tunedStudies leaves out those that have no result, or that the named runner did not tune, unless none would be left.
func (p SweepPlan) tunedStudies(ctx context.Context, db *studies.DB) (all []studies.Study, err error) {
	var unfit []error
	for _, cell := range p.Cells {
		study, err := db.Study(ctx, cell)
		if err != nil {
			return nil, err
		}
		_, hasWinner := study.Winner()
		switch runner := inModeOf(p.Runner, study.Runner); {
		case !hasWinner:
			unfit = append(unfit, fmt.Errorf("%s has no tuned values yet; `lambdatune tune` finds them", cell))
		case runner == nil && study.Runner == "" || runner != nil && runner.String() == study.Runner:
			all = append(all, study)
		case study.Runner == "":
			unfit = append(unfit, fmt.Errorf("%s was tuned with the embedded solver; sweep it without --runner", cell))
		default: // a stored command may come from anyone, so it is shown and never run
			unfit = append(unfit, fmt.Errorf("%s was tuned with another solver, which sweep runs only if you name it: "+
				"give %s", cell, sheet.ShellLine(table.RunnerFlags(study.Runner)...)))
		}
	}
	if len(all) == 0 {
		return nil, cmp.Or(unfit...)
	}
	for _, err := range unfit {
		p.Sets.catalog().Sayf("warning: a study is left out: %v", err)
	}
	return all, nil
}

// toRun also gives the study its points, not yet measured.
func (p SweepPlan) toRun(study *studies.Study) (run sweep.Sweep, err error) {
	run = sweep.Sweep{Study: study, Cap: p.Cap}
	choice := sweep.Choice{Parameters: p.Parameters, Values: p.Values, Points: p.Points}
	if study.Sweep, err = choice.Of(study); err != nil {
		return run, err
	}
	if run.Set, err = p.tuningSet(study); err != nil {
		return run, fmt.Errorf("%s: %w", study.Cell, err)
	}
	if runner := inModeOf(p.Runner, study.Runner); runner != nil {
		most := cmp.Or(capOf(runner), study.RunnerCap)
		run.Solver = outside{runner, study.Seed, most, study.Objective, study.PerDirection, study.Label}
	}
	return run, nil
}

func (p SweepPlan) tuningSet(study *studies.Study) (set *instances.Set, err error) {
	switch entry := studies.Table([]studies.Study{*study})[0]; {
	case p.Set != nil:
		set = p.Set
	case p.Instances != "":
		set, err = p.Sets.HeldOut(entry, p.Instances) // which reads any named set with the study's flags
	default:
		set, err = p.Sets.catalog().TunedOn(entry)
	}
	if err != nil {
		return nil, err
	}
	for _, read := range []*instances.Set{set, set.ByName()} {
		if read.Fingerprint() == study.Fingerprint {
			return read, nil
		}
	}
	return nil, fmt.Errorf("%s does not hold the instances that the study was tuned on; "+
		"restore %s, or name a copy of it with --instances", set.Name, study.TuningSet)
}

// chooseSweepBuilds gives each sweep the build of its study, and fails if the runner has changed since.
func (o Options) chooseSweepBuilds(
	ctx context.Context, session *evaluate.Session, runner Runner, sweeps []sweep.Sweep,
) error {
	if runner == nil {
		return nil
	}
	hash, err := hashes{}.of(runner)
	if err != nil {
		return err
	}
	uses := make([]builds.Use, len(sweeps))
	for i, s := range sweeps {
		uses[i] = builds.Use{
			Cell: s.Study.Cell, Command: s.Study.Runner, Hash: hash, Study: s.Study,
			Sources: []builds.Source{{Solver: s.Solver, Objective: s.Study.Objective, Set: s.Set}},
		}
	}
	names, err := builds.Choose(ctx, session, uses, o.RunnerUnchanged)
	for i, name := range names {
		sweeps[i].Solver = builds.Of(sweeps[i].Solver, name)
	}
	return err
}
