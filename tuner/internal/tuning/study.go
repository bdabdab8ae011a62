// Package tuning runs studies. schedule.go decides which runs when, study.go takes one
// from trial to trial, trial.go races a trial's values, and confirmation.go settles
// the winner on fresh instances.
package tuning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/c-bata/goptuna"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
	"github.com/lambdatune/lambdatune/tuner/internal/sampling"
	"github.com/lambdatune/lambdatune/tuner/internal/tpe"
)

// The protocols, as they are stored.
const (
	Fast  = "fast"
	Paper = "paper"
	Quick = "quick"
)

// Study is a valid study to run.
type Study struct {
	// Wanted is the study as the database is to have it, with no trials.
	Wanted studies.Study
	Set    *instances.Set
	// Solver is nil for ours, and so are the samplers.
	Solver          evaluate.Solver
	Sampler         goptuna.Sampler
	RelativeSampler goptuna.RelativeSampler
	Confirm         *Confirm
}

// IsFinishedIn reports whether a stored study has all the trials and the confirmation that s asks for.
func (s *Study) IsFinishedIn(stored *studies.Study) bool {
	return len(stored.Trials) >= s.Wanted.Wanted && s.isConfirmedIn(stored)
}

// studyRun is one study while it runs.
type studyRun struct {
	Study
	kind kind.Kind
	// base is the study that this one starts from, if any.
	base   *studyRun
	db     *studies.DB
	stored studies.Study
	// tuning runs the searches on the tuning set.
	tuning   *evaluate.Evaluator
	sampling *sampling.Study
	best     incumbent

	// progress counts the trials, and confirming what follows them.
	progress   *meter
	confirming *progress.Part
	// waited says that the user knows of another process, and blocked that memory is short.
	waited, blocked bool
}

func newStudyRun(ctx context.Context, s Study, base *studyRun, session *evaluate.Session) (r *studyRun, err error) {
	r = &studyRun{Study: s, kind: s.Wanted.Kind(), base: base, db: session.DB}
	r.tuning = session.Evaluator(s.Solver, s.Wanted.Objective)
	if r.stored, err = r.db.Study(ctx, s.Wanted.Cell); err != nil {
		return nil, err
	}
	r.track(&session.Progress)
	sampler := tpe.Sampler{
		Key:     func(trial int) string { return r.key(fmt.Sprint("proposal ", trial)) },
		Startup: 10, // Optuna's default
	}
	if r.stored.Protocol == Fast {
		sampler.Startup, sampler.SkipPlateau = 5, true
	}
	r.sampling, err = sampling.New(sampling.Options{
		Name: r.stored.Cell.String(),
		Cube: kind.Cube{Kind: r.kind, Region: r.stored.Region(), Uniform: r.stored.Protocol == Paper},
		TPE:  sampler, Sampler: s.Sampler, RelativeSampler: s.RelativeSampler,
	})
	return r, err
}

// key starts every label from which the study draws random numbers.
func (r *studyRun) key(purpose string) string {
	s := &r.stored
	return fmt.Sprintf("%d %q %q %q %d %t %s%s", s.Seed, s.Domain, s.Size, s.Heuristic, s.W, s.PerDirection, s.Tunes, purpose)
}

// milestone is how far a study is to be taken.
type milestone int

const (
	firstAnswer milestone = iota
	allTrials
	confirmed
)

func (r *studyRun) reached(goal milestone) bool {
	if !r.hasAllTrials() {
		return goal == firstAnswer && r.isAnswered()
	}
	return goal < confirmed || !r.isAnswered() || r.isConfirmedIn(&r.stored)
}

func (r *studyRun) hasAllTrials() bool { return len(r.stored.Trials) >= r.Wanted.Wanted }

func (r *studyRun) isAnswered() bool {
	_, ok := r.best.among(r.stored.Trials)
	return ok
}

// resume takes the study to a milestone, unless memory is short.
func (r *studyRun) resume(ctx context.Context, worker *pool.Worker, goal milestone) error {
	if r.reached(goal) {
		return nil
	}
	unlock, err := r.claim(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	if err := r.tuning.Use(ctx, r.Set); err != nil {
		return err
	}
	err = r.db.SetObstacle(ctx, &r.stored, "")
	for err == nil && !r.reached(goal) {
		if r.hasAllTrials() {
			err = r.confirm(ctx, worker)
		} else {
			err = r.nextTrial(ctx, worker)
		}
	}
	r.blocked = errors.As(err, &outOfMemory{})
	switch {
	case err == nil:
		return nil
	case r.blocked:
		return r.db.SetObstacle(ctx, &r.stored, err.Error())
	case ctx.Err() == nil:
		cause, _, _ := strings.Cut(err.Error(), "\n")
		_ = r.db.SetObstacle(ctx, &r.stored, cause) // the database itself may be what failed
	}
	return fmt.Errorf("%s: %w", r.stored.Cell, err)
}

// claim takes the study's lock. Until then another process may have run, removed or replaced it.
func (r *studyRun) claim(ctx context.Context) (unlock func(), err error) {
	current, unlock, err := r.db.Claim(ctx, r.stored.Cell)
	switch {
	case errors.Is(err, studies.ErrLocked) && !r.waited:
		r.waited = true
		r.progress.Advance(0, "another process is running it; waiting")
	case errors.Is(err, studies.ErrNoStudy):
		err = fmt.Errorf("%w: it was removed before its turn; run the command again to start it anew, or leave it out", err)
	}
	if err != nil {
		return nil, err
	}
	if err := current.Conflict(&r.stored); err != nil {
		unlock()
		return nil, err
	}
	r.stored, r.best = current, incumbent{}
	r.progress.Advance(len(r.stored.Trials)-r.progress.Done, "")
	return unlock, nil
}

// nextTrial has goptuna run one trial: an opener while there are any, and then what
// its sampler proposes. Both depend on the set-up and the stored trials alone, so a
// resumed study equals an uninterrupted one.
func (r *studyRun) nextTrial(ctx context.Context, worker *pool.Worker) (err error) {
	trial := studies.Trial{Number: len(r.stored.Trials), Method: method}
	var opener *kind.Values
	if openers := r.openers(); trial.Number < len(openers) {
		opener = &openers[trial.Number]
	}
	if trial.Number == 0 && r.picksFirstOpener() {
		if *opener, trial.Expansions, err = r.cheapestOpener(ctx, worker); err != nil {
			return err
		}
	}
	err = r.sampling.Optimize(r.stored.Trials, opener, func(values kind.Values) (studies.Trial, error) {
		trial, err := r.runTrial(ctx, worker, trial.With(values))
		if err != nil {
			return trial, err
		}
		return trial, r.db.AddTrial(ctx, &r.stored, trial)
	})
	if err != nil {
		return err
	}
	note := ""
	if r.hasAllTrials() && r.Confirm == nil {
		note = r.conclusion()
	}
	r.progress.Advance(1, note)
	return nil
}

// openers returns the values that are tried before the sampler is asked. The
// paper's protocol has none but the start of a study that has a base.
func (r *studyRun) openers() []kind.Values {
	switch {
	case r.stored.Protocol == Paper && r.base != nil:
		return []kind.Values{r.start()}
	case r.stored.Protocol == Paper:
		return nil
	}
	openers := r.kind.Openers(r.stored.Region(), r.start())
	if r.picksFirstOpener() && len(r.stored.Trials) > 0 {
		first := r.stored.Trials[0].Values()
		return slices.Insert(slices.DeleteFunc(openers, func(v kind.Values) bool { return v == first }), 0, first)
	}
	return openers
}

// start returns what a study with a base begins with: the base's best in as many
// trials as it is to have itself. Once begun, it keeps that start.
func (r *studyRun) start() kind.Values {
	switch {
	case r.base == nil:
		return kind.Values{}
	case len(r.stored.Trials) > 0:
		return r.stored.Trials[0].Values()
	}
	best, _ := new(incumbent).among(r.base.stored.Trials[:r.Wanted.Wanted])
	return best.Values()
}

func (r *studyRun) conclusion() string {
	best, ok := r.stored.Winner()
	if !ok {
		return ""
	}
	values := strings.Replace(r.kind.Describe(best.Values()), "λ", "λ*", 1)
	return fmt.Sprintf("%s, mean %s", values, sheet.Number(best.Value))
}

// shortfall says why the study cannot go on to a final λ*, or is empty.
func (r *studyRun) shortfall() string {
	switch {
	case r.blocked:
		return cmp.Or(r.stored.Incomplete(), r.stored.Obstacle)
	case r.hasAllTrials() && !r.isAnswered():
		return r.stored.NoResult()
	}
	return ""
}
