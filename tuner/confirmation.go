package tuner

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/confirm"
	"github.com/lambdatune/lambdatune/tuner/internal/crew"
	"github.com/lambdatune/lambdatune/tuner/internal/race"
)

// confirmation is a study's confirmation while it runs. It always starts from the
// first round; stored searches bring it back to where it was.
type confirmation struct {
	*studyRun
	trials    []studies.Trial
	finalists []confirm.Finalist
	budget    float64
	fresh     bench
	ledgers   map[int]*ledger
}

// withdrawal is the end of a finalist that an outside solver rejects or cannot finish.
type withdrawal struct{ finalist int }

func (withdrawal) Error() string { return "a finalist has withdrawn" }

// confirm starts again without any finalist that withdraws.
func (r *studyRun) confirm(ctx context.Context, worker *crew.Worker) error {
	c := &confirmation{studyRun: r, budget: r.budgetFor(&r.stored)}
	for c.trials, c.finalists = r.chooseFinalists(c.budget * r.stored.Spent()); len(c.trials) > 0; {
		var gone withdrawal
		if err := c.settle(ctx, worker); !errors.As(err, &gone) {
			return err
		}
		c.trials, c.finalists = slices.Delete(c.trials, gone.finalist, gone.finalist+1), slices.Delete(c.finalists, gone.finalist, gone.finalist+1)
	}
	return errors.New("on some fresh instance, the runner rejected each finalist, took too long or reached its cap; take that instance out, or raise the limits")
}

func (c *confirmation) settle(ctx context.Context, worker *crew.Worker) error {
	r := c.studyRun
	c.fresh, c.ledgers = r.tuning, map[int]*ledger{}
	c.fresh.set, c.fresh.ids = &instances.Set{}, nil
	contest := confirm.Contest{
		Finalists: c.finalists, Budget: c.budget * r.stored.Spent(), Stops: r.tuning.stops(),
		Provide: func(count int) (int, error) { return c.provide(ctx, count) },
		Run:     func(finalist int, searches []confirm.Search) error { return c.run(ctx, worker, finalist, searches) },
	}
	contest.Report = func(standing confirm.Standing) error {
		r.confirming.advance(max(int(confirmSteps*standing.Spent/max(contest.Budget, 1))-r.confirming.Done-1, 0), "")
		// One that has ended stands until its successor has.
		if was := r.stored.Confirmation; was.Ended() || was != nil && was.Spent > standing.Spent {
			return nil
		}
		return r.db.SetConfirmation(ctx, &r.stored, c.record(standing))
	}
	standing, err := contest.Settle()
	if err != nil {
		return err
	}
	result := c.record(standing)
	if result.Mean, err = r.meanOf(ctx, worker, c.trials[standing.Leader]); r.rejects(err) || err == nil && math.IsNaN(result.Mean) {
		return withdrawal{standing.Leader}
	} else if err != nil {
		return err
	}
	if err := r.db.SetConfirmation(ctx, &r.stored, result); err != nil {
		return err
	}
	r.confirming.advance(confirmSteps, r.conclusion()+"; "+r.stored.Known())
	return nil
}

// confirmSteps is the resolution of a confirmation's progress.
const confirmSteps = 100

func (c *confirmation) provide(ctx context.Context, count int) (int, error) {
	set, err := c.Confirm.first(count)
	if err != nil {
		return 0, err
	}
	added := *set
	added.Instances = set.Instances[len(c.fresh.ids):]
	ids, err := c.db.Intern(ctx, storable(&added))
	c.fresh.set, c.fresh.ids = set, append(c.fresh.ids, ids...)
	return len(set.Instances), err
}

func (c *confirmation) run(ctx context.Context, worker *crew.Worker, finalist int, searches []confirm.Search) (err error) {
	trial := c.trials[finalist]
	if c.ledgers[finalist] == nil {
		if c.ledgers[finalist], err = c.fresh.ledger(ctx, c.setting(trial.Values()), trial.Number); err != nil {
			return err
		}
	}
	results := c.ledgers[finalist]
	results.bench = c.fresh
	return worker.Share(ctx, len(searches), func(ctx context.Context, worker *crew.Worker, i int) error {
		s := &searches[i]
		result, err := results.search(ctx, worker, s.Position, s.Limit)
		switch s.Cost = result.Expansions; {
		case err != nil && !c.rejects(err):
			return err
		case err == nil && (result.Status == solver.Solved || s.Cost >= s.Limit):
			return nil
		case result.Status == solver.OutOfMemory:
			return c.shortOfMemory(trial.Values(), c.fresh.set.Instances[s.Position])
		}
		return withdrawal{finalist}
	})
}

func (c *confirmation) record(standing confirm.Standing) studies.Confirmation {
	record := studies.Confirmation{
		Trials: len(c.stored.Trials), FreshSet: string(c.fresh.set.Name), Fingerprint: c.Confirm.fingerprint(),
		Budget: c.budget, Spent: standing.Spent, Winner: c.trials[standing.Leader].Number, Mean: math.NaN(),
		Outcome: map[confirm.End]studies.Outcome{
			0: studies.Unsettled, confirm.Settled: studies.Settled, confirm.BudgetSpent: studies.BudgetSpent, confirm.InstancesSpent: studies.InstancesSpent,
		}[standing.End],
	}
	for _, r := range standing.Results {
		record.Finalists = append(record.Finalists, studies.Finalist{Number: c.trials[r.Finalist].Number, Instances: r.Instances, Ratio: r.Ratio, High: r.High})
	}
	slices.SortFunc(record.Finalists, func(a, b studies.Finalist) int { return a.Number - b.Number })
	return record
}

// meanOf returns a trial's mean on the whole tuning set, which a pruned one has yet to run.
func (r *studyRun) meanOf(ctx context.Context, worker *crew.Worker, trial studies.Trial) (float64, error) {
	if trial.State == studies.Complete {
		return trial.Value, nil
	}
	whole := race.New(r.orderOf(trial.Number), unlimited, r.tuning.stops())
	err := r.run(ctx, worker, trial.Values(), whole)
	return whole.Mean(), err
}
