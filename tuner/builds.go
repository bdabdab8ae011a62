package tuner

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/builds"
	"github.com/lambdatune/lambdatune/tuner/internal/comparison"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/tuning"
)

// HashedRunner is a Runner that can tell when its program has changed. A change in
// any other is noticed only if stored searches give other results when they are run again.
type HashedRunner interface {
	Runner
	// Hash returns a short word that changes whenever the solver does.
	Hash() (string, error)
}

// hashes has those of the runners of one run by name, so that their files are read once.
type hashes map[string]string

func (h hashes) of(runner Runner) (hash string, err error) {
	hash, known := h[runner.String()]
	if hashed, ok := runner.(HashedRunner); ok && !known {
		hash, err = hashed.Hash()
		h[runner.String()] = hash
	}
	return hash, err
}

// chooseStudyBuilds gives each study that has a runner the build whose searches it may use.
// chains has the stages of each wanted study.
func (o Options) chooseStudyBuilds(
	ctx context.Context, session *evaluate.Session, wanted []Study, chains [][]tuning.Study,
) error {
	var uses []builds.Use
	var stages []*tuning.Study
	hashes := hashes{}
	for i, study := range wanted {
		if study.Runner == nil {
			continue
		}
		hash, err := hashes.of(study.Runner)
		if err != nil {
			return err
		}
		for j := range chains[i] {
			stage := &chains[i][j]
			use := builds.Use{
				Cell: stage.Wanted.Cell, Command: stage.Wanted.Runner, Hash: hash,
				Sources: []builds.Source{{Solver: stage.Solver, Objective: stage.Wanted.Objective, Set: stage.Set}},
			}
			if use.Study, err = begunStudy(ctx, session.DB, &stage.Wanted); err != nil {
				return err
			}
			uses, stages = append(uses, use), append(stages, stage)
		}
	}
	names, err := o.chooseInTime(ctx, session, uses)
	if err != nil {
		return err
	}
	for i, stage := range stages {
		stage.Wanted.RunnerHash, stage.Wanted.RunnerBuild = uses[i].Hash, names[i]
		stage.Solver = builds.Of(stage.Solver, names[i])
	}
	return nil
}

// chooseInTime goes by the hashes alone if the deadline cuts the repeated searches short.
func (o Options) chooseInTime(ctx context.Context, session *evaluate.Session, uses []builds.Use) ([]string, error) {
	if o.Deadline.IsZero() {
		return builds.Choose(ctx, session, uses, o.RunnerUnchanged)
	}
	timed, cancel := context.WithDeadline(ctx, o.Deadline)
	defer cancel()
	names, err := builds.Choose(timed, session, uses, o.RunnerUnchanged)
	if ctx.Err() != nil || !errors.Is(err, context.DeadlineExceeded) {
		return names, err
	}
	for i := range uses {
		uses[i].Sources = nil
		if o.Progress != nil && uses[i].Study != nil {
			o.Progress(Progress{Part: uses[i].Cell.String(), Note: "no time was left to see if the runner has changed"})
		}
	}
	return builds.Choose(ctx, session, uses, o.RunnerUnchanged)
}

// begunStudy returns the stored study that wanted continues, or nil if that has no trial.
func begunStudy(ctx context.Context, db *studies.DB, wanted *studies.Study) (*studies.Study, error) {
	stored, err := db.Study(ctx, wanted.Cell)
	switch {
	case err != nil && !errors.Is(err, studies.ErrNoStudy):
		return nil, err
	case len(stored.Trials) == 0:
		return nil, nil
	}
	return &stored, stored.Conflict(wanted)
}

// chooseTestBuilds gives the run of each comparison that has a runner the build whose searches it may use.
func (o Options) chooseTestBuilds(
	ctx context.Context, session *evaluate.Session,
	comparisons []Comparison, runs []comparison.Comparison, stored map[table.Cell]*studies.Study,
) error {
	var uses []builds.Use
	own, hashes := map[int]int{}, hashes{}
	for i, c := range comparisons {
		if c.Runner == nil {
			continue
		}
		hash, err := hashes.of(c.Runner)
		if err != nil {
			return fmt.Errorf("%s: %w", c.Cell(), err)
		}
		own[i] = len(uses)
		uses = append(uses, c.uses(runs[i], hash, stored)...)
	}
	names, err := builds.Choose(ctx, session, uses, o.RunnerUnchanged)
	if err != nil {
		return err
	}
	for i, use := range own {
		runs[i].Solver = builds.Of(runs[i].Solver, names[use])
	}
	return nil
}

// uses returns the runner's use in c's own cell, and then those of any other studies whose values c tests.
func (c Comparison) uses(run comparison.Comparison, hash string, stored map[table.Cell]*studies.Study) []builds.Use {
	cells := []table.Cell{c.Cell()}
	for _, contender := range c.Contenders {
		if cell := c.StudyOf(contender); contender.Policy.IsTuned() && !slices.Contains(cells, cell) {
			cells = append(cells, cell)
		}
	}
	var uses []builds.Use
	for i, cell := range cells {
		use := builds.Use{Cell: cell, Command: run.Runner, Hash: hash}
		if study := stored[cell]; study != nil && study.Runner == run.Runner && len(study.Trials) > 0 {
			use.Study, use.Sources = study, c.tuningSources(study)
		}
		if i == 0 {
			use.Sources = append(use.Sources, builds.Source{Solver: run.Solver, Objective: run.Objective, Set: c.Set})
		}
		if i == 0 || use.Study != nil {
			uses = append(uses, use)
		}
	}
	return uses
}

// tuningSources returns a study's tuning set with its solver, or nothing if that set is gone.
func (c Comparison) tuningSources(study *studies.Study) []builds.Source {
	origin := &table.Origin{TuningSet: study.TuningSet, Fingerprint: study.Fingerprint, Flags: study.Flags}
	set, err := c.sets.catalog().TunedOn(table.Entry{Cell: study.Cell, Origin: origin})
	if err != nil {
		return nil
	}
	c.Seed, c.Objective, c.PerDirection = study.Seed, study.Objective, study.PerDirection
	return []builds.Source{{Solver: c.toRun(nil).Solver, Objective: study.Objective, Set: set}}
}
