package tuning

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/confirm"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
	"github.com/lambdatune/lambdatune/tuner/internal/race"
)

// Confirm is tuner.Confirm.
type Confirm struct {
	Set    *instances.Set
	Draw   func(count int) (*instances.Set, error)
	Budget float64
}

// The default budget is cheapBudget expansions, where a search counts for
// searchOverhead more, but from leastBudget to mostBudget times what the trials spent.
// A study with a named budget gets at most that much again.
const (
	cheapBudget, searchOverhead = 50e6, progress.SearchOverhead
	leastBudget, mostBudget     = 0.3, 100
	// An outside solver's costs say nothing of its time.
	runnerBudget = 2
)

func (c *Confirm) first(count int) (*instances.Set, error) {
	if c.Set == nil {
		return c.Draw(count)
	}
	part := *c.Set
	part.Instances = part.Instances[:min(count, len(part.Instances))]
	return &part, nil
}

func (c *Confirm) fingerprint() string {
	if c.Set == nil {
		return ""
	}
	return c.Set.Fingerprint()
}

// budgetFor returns the budget of s's confirmation, given its trials.
func (s *Study) budgetFor(stored *studies.Study) float64 {
	if s.Confirm.Budget > 0 {
		return s.Confirm.Budget
	}
	budget := float64(runnerBudget)
	if s.Solver == nil {
		work := stored.Spent() / evaluate.PerExpansion(stored.Objective)
		for _, trial := range stored.Trials {
			work += float64(searchOverhead * trial.Instances)
		}
		budget = min(math.Round(10*cheapBudget/work)/10, mostBudget)
	}
	if named := max(s.Wanted.Budget, stored.Budget); named > 0 {
		budget = min(budget, math.Floor(10*named/stored.Spent())/10)
	}
	return max(budget, leastBudget)
}

// isConfirmedIn reports whether a stored study has all the confirmation that s asks for.
func (s *Study) isConfirmedIn(stored *studies.Study) bool {
	c := stored.Confirmation
	if s.Confirm == nil {
		return true
	}
	// An earlier version could settle with no fresh search.
	if !c.Ended() || c.Outcome == studies.Settled && c.Instances() == 0 && c.Trials > 1 {
		return false
	}
	return c.Trials == len(stored.Trials) && c.Fingerprint == s.Confirm.fingerprint() &&
		(c.Outcome != studies.BudgetSpent || c.Budget >= s.budgetFor(stored))
}

// confirmSteps is the resolution of a confirmation's progress.
const confirmSteps = 100

// confirmation is a study's confirmation while it runs. It always starts from the
// first round; stored searches bring it back to where it was.
type confirmation struct {
	*studyRun
	trials    []studies.Trial
	finalists []confirm.Finalist
	budget    float64
	// cap is what a search counts for at most, in a study that has left hard instances out.
	cap float64
	// fresh runs the searches on the fresh instances, and caches has each finalist's.
	fresh  *evaluate.Evaluator
	caches map[int]*evaluate.Cache
}

// withdrawal is the end of a finalist that runs out of memory, or that an outside solver rejects or cannot finish.
type withdrawal struct{ finalist int }

func (withdrawal) Error() string { return "a finalist has withdrawn" }

// confirm starts again without any finalist that withdraws.
func (r *studyRun) confirm(ctx context.Context, worker *pool.Worker) error {
	if named := r.Confirm.Set; named != nil {
		if err := r.db.AddFreshInstances(ctx, &r.stored, evaluate.Storable(named, 0)); err != nil {
			return err
		}
	}
	c := &confirmation{studyRun: r, budget: r.budgetFor(&r.stored), cap: evaluate.Unlimited}
	if best, _ := r.stored.Best(); best.State != studies.Complete {
		c.cap = cmp.Or(best.Cap, c.cap)
	}
	for c.trials, c.finalists = r.chooseFinalists(c.budget * r.stored.Spent()); len(c.trials) > 0; {
		var gone withdrawal
		err := c.settle(ctx, worker)
		if !errors.As(err, &gone) {
			return err
		}
		if shortage := (outOfMemory{}); errors.As(err, &shortage) {
			c.confirming.Advance(0, "a finalist withdraws: "+shortage.Error())
		}
		c.trials = slices.Delete(c.trials, gone.finalist, gone.finalist+1)
		c.finalists = slices.Delete(c.finalists, gone.finalist, gone.finalist+1)
	}
	return errors.New("on some fresh instance, the runner rejected each finalist, took too long or reached its cap; " +
		"take that instance out, or raise the limits")
}

func (c *confirmation) settle(ctx context.Context, worker *pool.Worker) error {
	c.fresh, c.caches = c.tuning.Fork(), map[int]*evaluate.Cache{}
	contest := confirm.Contest{
		Finalists: c.finalists, Budget: c.budget * c.stored.Spent(), Stops: c.tuning.Stops(),
		Provide: func(count int) (int, error) { return c.provide(ctx, count) },
		Run:     func(finalist int, searches []confirm.Search) error { return c.run(ctx, worker, finalist, searches) },
	}
	contest.Report = func(standing confirm.Standing) error {
		c.confirming.Advance(max(int(confirmSteps*standing.Spent/cmp.Or(contest.Budget, 1))-c.confirming.Done-1, 0), "")
		// One that has ended stands until its successor has.
		if was := c.stored.Confirmation; was.Ended() || was != nil && was.Spent > standing.Spent {
			return nil
		}
		return c.db.SetConfirmation(ctx, &c.stored, c.record(standing))
	}
	standing, err := contest.Settle()
	if err != nil {
		return err
	}
	result := c.record(standing)
	result.Mean, err = c.meanOf(ctx, worker, c.trials[standing.Leader])
	switch {
	case isOutOfMemory(err) && len(c.trials) > 1:
		return errors.Join(err, withdrawal{standing.Leader})
	case c.rejects(err) || err == nil && math.IsNaN(result.Mean):
		return withdrawal{standing.Leader}
	case err != nil:
		return err
	}
	if err := c.db.SetConfirmation(ctx, &c.stored, result); err != nil {
		return err
	}
	c.progress.reestimate()
	c.confirming.Advance(confirmSteps, c.conclusion()+"; "+c.stored.Known())
	return nil
}

func (c *confirmation) provide(ctx context.Context, count int) (int, error) {
	set, err := c.Confirm.first(count)
	if err != nil {
		return 0, err
	}
	return len(set.Instances), c.fresh.Use(ctx, set)
}

func (c *confirmation) run(
	ctx context.Context, worker *pool.Worker, finalist int, searches []confirm.Search,
) (err error) {
	trial := c.trials[finalist]
	if c.caches[finalist] == nil {
		if c.caches[finalist], err = c.fresh.Cache(ctx, c.setting(trial.Values()), trial.Number); err != nil {
			return err
		}
	}
	cache := c.caches[finalist]
	return worker.Share(ctx, len(searches), func(ctx context.Context, worker *pool.Worker, i int) error {
		s := &searches[i]
		result, err := cache.Get(ctx, worker, s.Position, min(s.Limit, c.cap))
		s.Cost = min(result.Value, c.cap)
		switch {
		case err != nil && !errors.Is(err, evaluate.ErrTimeOut):
			return err
		case err == nil && (result.Status == solver.Solved || s.Cost >= min(s.Limit, c.cap)):
			return nil
		case result.Status == solver.OutOfMemory:
			return c.ranOut(ctx, worker, finalist, searches[:i+1])
		}
		return withdrawal{finalist}
	})
}

var outcomes = map[confirm.End]studies.Outcome{
	0: studies.Unsettled, confirm.Settled: studies.Settled,
	confirm.BudgetSpent: studies.BudgetSpent, confirm.InstancesSpent: studies.InstancesSpent,
}

func (c *confirmation) record(standing confirm.Standing) studies.Confirmation {
	record := studies.Confirmation{
		Trials: len(c.stored.Trials), FreshSet: string(c.fresh.Set.Name), Fingerprint: c.Confirm.fingerprint(),
		Budget: c.budget, Spent: standing.Spent, Winner: c.trials[standing.Leader].Number, Mean: math.NaN(),
		Outcome: outcomes[standing.End],
	}
	for _, r := range standing.Results {
		finalist := studies.Finalist{
			Number: c.trials[r.Finalist].Number, Instances: r.Instances, Ratio: r.Ratio, High: r.High,
		}
		record.Finalists = append(record.Finalists, finalist)
	}
	slices.SortFunc(record.Finalists, func(a, b studies.Finalist) int { return a.Number - b.Number })
	return record
}

// meanOf returns a trial's mean on the instances that the best one has solved, which a
// pruned one has yet to run. It is NaN if some of them are far too hard for it, or its paths are too long.
func (r *studyRun) meanOf(ctx context.Context, worker *pool.Worker, trial studies.Trial) (float64, error) {
	const farTooHard = 10
	if trial.State == studies.Complete {
		return trial.Value, nil
	}
	order, most := r.orderOf(trial.Number), evaluate.Unlimited
	if best, _ := r.stored.Best(); best.State != studies.Complete {
		stages, err := r.stages()
		if err != nil {
			return 0, err
		}
		order = stages.Solved()
		most = farTooHard * cmp.Or(best.Cap, most) * float64(len(order))
	}
	whole := race.New(order, most, r.tuning.Stops())
	err := r.race(ctx, worker, trial.Values(), uncapped{whole})
	if err != nil || whole.Dropped() {
		return whole.Mean(), err
	}
	trial.Value = whole.Mean()
	trial, err = r.judgeCost(ctx, worker, trial, order)
	return trial.Value, err
}
