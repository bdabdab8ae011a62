// Package tuning runs studies. schedule.go decides which runs when, study.go takes one
// from trial to trial, trial.go races a trial's values, and confirmation.go settles
// the winner on fresh instances.
package tuning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/lambdatune/lambdatune/tuner/internal/quick"

	"github.com/c-bata/goptuna"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/optima"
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

// uniformTrials is how many trials the paper's protocol draws before TPE proposes any. It is Optuna's default.
const uniformTrials = 10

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
	Try             []Try
	// Source is the table that the user has named for Wanted.Start, or nil.
	Source table.Table
	// Timeout is the longest that one run of the Solver may take, or 0 if that is unknown.
	Timeout time.Duration
}

// IsFinishedIn reports whether a stored study has all the trials and the confirmation that s asks for.
// It fails if values to try are not permitted beside those that they take from that study.
func (s *Study) IsFinishedIn(stored *studies.Study) (bool, error) {
	untried, err := s.untried(stored)
	hasTrials := err == nil && len(untried) == 0 &&
		(stored.ProposedTrials() >= s.Wanted.Wanted || s.isBudgetSpentIn(stored))
	return hasTrials && !lacksMemory(stored) && s.isConfirmedIn(stored), err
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
	// optima is nil unless the cost ratio has a limit.
	optima *optima.Costs
	// quick is nil under other protocols. budgetSpent says that this run has come to the end of its budget.
	quick       *quick.Study
	budgetSpent bool
	// inherited is the number of trials that were stored before this run.
	inherited int

	// progress counts the trials, and confirming what follows them.
	progress   *tracker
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
	r.inherited, r.budgetSpent = len(r.stored.Trials), s.isBudgetSpentIn(&r.stored)
	r.track(&session.Progress)
	sampler := tpe.Sampler{
		Key:     func(trial int) string { return r.key(fmt.Sprint("proposal ", trial)) },
		Startup: uniformTrials,
	}
	if r.stored.Protocol != Paper {
		sampler.Startup, sampler.SkipPlateau = 5, r.stored.Protocol == Fast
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
	return fmt.Sprintf("%d %q %q %q %d %t %s%s",
		s.Seed, s.Domain, s.Size, s.Heuristic, s.W, s.PerDirection, s.Tunes, purpose)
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

// hasAllTrials does not hold where nothingFits, so that each run says why the study has stopped.
func (r *studyRun) hasAllTrials() bool {
	enough := r.budgetSpent || len(r.stored.Trials) >= r.Wanted.Wanted && r.stored.ProposedTrials() >= r.Wanted.Wanted
	return enough && !r.hasExtra() && !r.nothingFits()
}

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
	r.blocked = isOutOfMemory(err)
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
		err = fmt.Errorf("%w: it was removed before its turn; run the command again to start it anew, or leave it out",
			err)
	}
	if err != nil {
		return nil, err
	}
	if err := current.Conflict(&r.stored); err != nil {
		unlock()
		return nil, err
	}
	r.stored, r.best = current, incumbent{}
	r.progress.update("")
	return unlock, nil
}

// nextTrial has goptuna run one trial: an extra one while any is pending, an opener while
// there are any, and then what its sampler proposes. These depend on the set-up and the
// stored trials alone, so a resumed study equals an uninterrupted one.
func (r *studyRun) nextTrial(ctx context.Context, worker *pool.Worker) error {
	trial, isExtra, err := r.nextExtra()
	if err != nil {
		return err
	}
	trial.Number, trial.Method = len(r.stored.Trials), method
	var extra *kind.Values
	if isExtra {
		extra = new(trial.Values())
	} else if r.nothingFits() {
		return r.stopForMemory()
	}
	if r.stored.Protocol == Quick {
		trial, err = r.nextQuickTrial(ctx, worker, trial, extra)
	} else {
		trial, err = r.nextWholeTrial(ctx, worker, trial, extra)
	}
	if errors.Is(err, errOverBudget) {
		err = r.endAtBudget(ctx)
	}
	if err != nil {
		return err
	}
	if trial.Source != "" {
		r.progress.update(r.outcomeOfExtra(trial))
	}
	note := ""
	if r.hasAllTrials() && r.Confirm == nil {
		note = r.conclusion()
	}
	r.progress.update(note)
	return nil
}

// nextWholeTrial is nextTrial under the protocols whose trials may run on the whole set.
func (r *studyRun) nextWholeTrial(
	ctx context.Context, worker *pool.Worker, trial studies.Trial, fixed *kind.Values,
) (_ studies.Trial, err error) {
	switch own, openers := r.stored.ProposedTrials(), r.openers(); {
	case fixed != nil:
	case own == 0 && r.picksFirstOpener():
		fixed = new(kind.Values)
		if *fixed, trial.Expansions, err = r.cheapestOpener(ctx, worker); err != nil {
			return trial, err
		}
	case own < len(openers):
		fixed = &openers[own]
	}
	err = r.sampling.Optimize(r.stored.Trials, fixed, func(values kind.Values) (_ studies.Trial, err error) {
		if trial, err = r.runTrial(ctx, worker, trial.With(values)); err != nil {
			return trial, err
		}
		return trial, r.db.AddTrial(ctx, &r.stored, trial)
	})
	return trial, err
}

func (r *studyRun) conclusion() string {
	best, ok := r.stored.Winner()
	if !ok {
		return ""
	}
	values := strings.Replace(r.kind.Describe(best.Values()), "λ", "λ*", 1)
	if leader, _ := r.stored.Best(); leader.State != studies.Complete {
		if !r.stored.Confirmation.Ended() {
			best.Value = leader.Partial.Mean
		}
		return fmt.Sprintf("%s, %s on %d instances", values, r.mean(best.Value), leader.Partial.Instances)
	}
	return fmt.Sprintf("%s, %s", values, r.mean(best.Value))
}

// mean words a value of the objective, which it names unless that is the usual one.
func (r *studyRun) mean(value float64) string {
	objective := r.stored.Objective
	if objective.IsExpansions() {
		return fmt.Sprint("mean ", sheet.Number(value))
	}
	return fmt.Sprintf("mean %s %s", sheet.Number(value), objective.Noun())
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
