// Package evaluate answers what a setting takes on an instance: from the database
// where it can, and else by running a solver and storing the result.
package evaluate

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// Unlimited is the limit of a search that runs to its end.
var Unlimited = math.Inf(1)

// ErrTimeOut marks a run of an outside solver that took too long.
var ErrTimeOut = errors.New("time-out")

// Solver is our solver, or one outside this program.
type Solver interface {
	// Solve runs one search, which may stop once it has reached its limit.
	Solve(ctx context.Context, worker *pool.Worker, job Job) (studies.Search, error)
	// Cap is the highest limit that a search can be given. It is 0 if searches take none.
	Cap() float64
	// Key is the [studies.Setting.Runner] that its searches are stored under.
	Key() string
}

// Job is one setting on one instance, under a limit on the objective.
type Job struct {
	Setting   studies.Setting
	Set       *instances.Set
	Position  int
	Objective kind.Measure
	Limit     float64
	// Configuration numbers the setting among those of a study or a test.
	Configuration int
}

// Instance returns the instance to solve.
func (j Job) Instance() instances.Instance { return j.Set.Instances[j.Position] }

// PerExpansion returns roughly what one expansion adds to an objective. It puts budgets
// that were chosen in expansions into that objective's unit.
func PerExpansion(objective kind.Measure) float64 {
	switch objective {
	case kind.Generated:
		return 4
	case kind.Seconds:
		return 3e-7
	default:
		return 1
	}
}

// embedded is our own solver, with a memory budget in bytes. timed says that seconds are the objective.
type embedded struct {
	memory int64
	timed  bool
}

func (embedded) Cap() float64 { return Unlimited }

func (e embedded) Key() string {
	if e.timed {
		return timedKey
	}
	return ""
}

// Solve can limit expansions alone. For another objective, a short search shows how
// many of them will pass the limit, and it starts again with those.
func (e embedded) Solve(ctx context.Context, worker *pool.Worker, job Job) (studies.Search, error) {
	const probe, margin = 1024, 1.25
	if job.Objective == "" || job.Limit == Unlimited {
		return e.solve(ctx, worker, job, job.Limit)
	}
	for expansions := float64(probe); ; {
		result, err := e.solve(ctx, worker, job, expansions)
		reached := result.Measure(job.Objective)
		if err != nil || result.Status != solver.Stopped || reached >= job.Limit {
			return result, err
		}
		expansions *= margin * job.Limit / reached
	}
}

func (e embedded) solve(ctx context.Context, worker *pool.Worker, job Job, expansions float64) (studies.Search, error) {
	params := job.Setting.Values().Params(job.Setting.Algorithm, job.Setting.W)
	params.Bound = job.Setting.Bound
	if expansions < 1<<62 {
		params.Limit = max(int64(math.Ceil(expansions)), 1)
	}
	found, err := e.search(ctx, worker, job, params)
	result := studies.Search{
		Status: found.Status, Cost: math.NaN(),
		Expansions: float64(found.Expansions), Generated: found.Generated, Seconds: found.Elapsed.Seconds(),
	}
	switch {
	case err != nil:
	case found.Status == solver.Solved:
		result.Cost = job.Instance().Length(found.Cost)
	case found.Status == solver.OutOfMemory:
		result.Memory = min(e.memory, worker.Granted())
	case found.Status == solver.Unsolvable:
		err = fmt.Errorf("the instance %q of %s is unsolvable; remove it from the set", job.Instance(), job.Set.Name)
	}
	return result, err
}

func (e embedded) search(
	ctx context.Context, worker *pool.Worker, job Job, params solver.Params,
) (solver.Solution[string], error) {
	if e.timed {
		return timedSearch(ctx, worker, job, params)
	}
	return Search(ctx, worker, job.Instance(), job.Setting.Heuristic, params)
}

// Search runs our solver once, and stores nothing.
func Search(
	ctx context.Context, worker *pool.Worker, instance instances.Instance, heuristic string, params solver.Params,
) (solver.Solution[string], error) {
	task, err := instance.Task(heuristic)
	if err != nil {
		return solver.Solution[string]{}, err
	}
	found, err := worker.Search(ctx, task, params)
	if err != nil {
		err = fmt.Errorf("searching %q: %w", instance, err)
	}
	return found, err
}
