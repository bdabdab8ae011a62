// Package comparison runs contenders on a test set, and scores them.
package comparison

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/optima"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

// Comparison is a valid test of one cell.
type Comparison struct {
	// Score has what all contenders' scores share: the cell, the set's name, the bound and so on.
	studies.Score
	Contenders []studies.Contender
	Set        *instances.Set
	Optima     optima.Source
	// Solver is nil for ours.
	Solver evaluate.Solver
	// Store says that the scores go into the database.
	Store bool
	// Repeat, unless 0, is how often each solved search is timed afresh.
	Repeat int
	// Detailed asks for the scores' results by instance.
	Detailed bool
}

// Run runs the comparisons, cheap ones first, and returns a score per contender.
func Run(ctx context.Context, session *evaluate.Session, comparisons []Comparison) ([]studies.DetailedScore, error) {
	var own []ownOptima
	shared, runs := optima.Shared{}, make([]*run, len(comparisons))
	interned := map[*instances.Set]*evaluate.Evaluator{}
	for i, c := range comparisons {
		costs := shared.For(session, optima.Request{
			Set: c.Set, Row: c.Row, Source: c.Optima, Runner: c.Solver, Objective: c.Objective, Limit: float64(c.Limit),
		})
		if c.Solver == nil && !slices.ContainsFunc(own, func(o ownOptima) bool { return o.Costs == costs }) {
			part := session.Progress.Add(costs.Cell.Row.String()+" optima", len(costs.Unstated), costs.Cell)
			own = append(own, ownOptima{costs, part})
		}
		runs[i] = newRun(session, c, costs)
		if first := interned[c.Set]; first != nil {
			runs[i].evaluator.Set, runs[i].evaluator.IDs = first.Set, first.IDs
		} else if err := runs[i].storeSet(ctx); err != nil {
			return nil, err
		}
		interned[c.Set] = runs[i].evaluator
	}
	err := session.Workers.Run(ctx, len(own), func(ctx context.Context, worker *pool.Worker, i int) error {
		return own[i].find(ctx, worker)
	})
	if err == nil {
		byWork := func(a, b *run) int { return cmp.Compare(a.progress.Guess, b.progress.Guess) }
		cheapFirst := slices.SortedStableFunc(slices.Values(runs), byWork)
		err = session.Workers.Run(ctx, len(runs), func(ctx context.Context, worker *pool.Worker, i int) error {
			return cheapFirst[i].run(ctx, worker)
		})
	}
	if err == nil { // one search at a time, so that none slows another
		err = session.Workers.Run(ctx, 1, func(ctx context.Context, worker *pool.Worker, _ int) error {
			return finishTimed(ctx, worker, runs)
		})
	}
	if err := session.Finish(ctx, err); err != nil {
		return nil, err
	}
	var scores []studies.DetailedScore
	var shortfalls []error
	for _, r := range runs {
		for i, score := range r.scores {
			scores = append(scores, studies.DetailedScore{Score: score, Results: r.details[i]})
		}
		shortfalls = append(shortfalls, r.shortfall)
	}
	return scores, errors.Join(shortfalls...)
}

// finishTimed finishes the runs that wait to be timed.
func finishTimed(ctx context.Context, worker *pool.Worker, runs []*run) error {
	for _, cell := range byCell(slices.DeleteFunc(slices.Clone(runs), func(r *run) bool { return r.Repeat == 0 })) {
		stop := cell[0].progress.Start()
		err := retime(ctx, worker, cell)
		stop()
		for i := 0; err == nil && i < len(cell); i++ {
			err = cell[i].finish(ctx)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// run is one comparison while it runs.
type run struct {
	Comparison
	optima *optima.Costs
	// hasOptima says that they may be read. A runner's are sought only once it has reported a cost.
	hasOptima bool
	evaluator *evaluate.Evaluator
	// settings are the contenders' settings, each once: at W = 1 most policies agree.
	settings []studies.Setting
	// caches and results have those of each setting, by instance.
	caches   []*evaluate.Cache
	results  [][]evaluate.Result
	progress *progress.Part

	scores    []studies.Score
	details   [][]studies.InstanceResult
	shortfall error
}

func newRun(session *evaluate.Session, c Comparison, costs *optima.Costs) *run {
	count := len(c.Set.Instances)
	r := &run{Comparison: c, optima: costs, hasOptima: c.Solver == nil}
	r.evaluator = session.Evaluator(c.Solver, c.Objective)
	for _, contender := range c.Contenders {
		if setting := contender.Setting(c.Cell, c.Bound); !slices.Contains(r.settings, setting) {
			r.settings = append(r.settings, setting)
		}
	}
	r.progress = session.Progress.Add(c.Cell.String(), len(r.settings)*count*(1+c.Repeat), c.Cell)
	return r
}

func (r *run) storeSet(ctx context.Context) error {
	if err := r.evaluator.Use(ctx, r.Set); err != nil {
		return err
	}
	return r.evaluator.DB.AddTestSet(ctx, r.Row, r.Fingerprint, r.evaluator.IDs)
}

func (r *run) run(ctx context.Context, worker *pool.Worker) error {
	defer r.progress.Start()()
	err := r.search(ctx, worker)
	if err == nil && r.Solver != nil {
		err = r.checkRunnerCosts(ctx, worker)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", r.Cell, err)
	}
	outOfMemory := func(s evaluate.Result) bool { return s.Status == solver.OutOfMemory }
	if slices.ContainsFunc(slices.Concat(r.results...), outOfMemory) {
		r.shortfall = fmt.Errorf("the test of %s is %w: searches ran out of memory %s",
			r.Cell, evaluate.ErrIncomplete, r.evaluator.Shortage())
	}
	if r.Repeat > 0 {
		return nil
	}
	return r.finish(ctx)
}

// finish scores the results, and lets go of them.
func (r *run) finish(ctx context.Context) error {
	for _, contender := range r.Contenders {
		r.scores, r.details = append(r.scores, r.score(contender)), append(r.details, r.detail(contender))
	}
	r.compare()
	r.caches, r.results = nil, nil
	r.progress.Advance(0, "tested")
	if !r.Store {
		return nil
	}
	test := studies.TestScores{Scores: r.scores, Instances: r.evaluator.IDs, Runner: r.evaluator.Solver.Key()}
	return r.evaluator.DB.SaveTest(ctx, test)
}

// search fills in the results.
func (r *run) search(ctx context.Context, worker *pool.Worker) error {
	// The limit is on expansions, or on what an outside solver prints.
	limited, count := *r.evaluator, len(r.Set.Instances)
	if r.Solver == nil {
		limited.Objective = ""
	}
	limit := cmp.Or(float64(r.Limit), evaluate.Unlimited)
	for i, setting := range r.settings {
		cache, err := limited.Cache(ctx, setting, i)
		if err != nil {
			return err
		}
		r.caches, r.results = append(r.caches, cache), append(r.results, make([]evaluate.Result, count))
	}
	return worker.Share(ctx, len(r.caches)*count, func(ctx context.Context, worker *pool.Worker, i int) error {
		cache, position, note := r.caches[i/count], i%count, ""
		result, err := cache.Get(ctx, worker, position, limit)
		if errors.Is(err, evaluate.ErrTimeOut) {
			result.Status = solver.Stopped
			note = fmt.Sprintf("a run on %q took too long, and counts as unsolved", r.Set.Instances[position])
		} else if err != nil {
			return err
		}
		if result.Value > limit || result.Value == limit && result.Status != solver.Solved {
			result = cache.StoppedAt(result, limit) // a stored result may know more than this run is allowed to
		}
		r.results[i/count][position] = result
		r.progress.Advance(1, note)
		return r.checkCost(position, result, cache.Setting)
	})
}
