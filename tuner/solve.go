package tuner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

// Batch is one search on each instance of a set.
type Batch struct {
	Set       *instances.Set
	Heuristic string
	Params    solver.Params
	// PerDirection tells an outside solver both λ even if they are equal.
	PerDirection bool
	// Own has the values of an outside solver's own parameters.
	Own kind.Own
}

// Solve runs the batches, stores nothing, and returns a solution per batch and instance.
func Solve(ctx context.Context, batches []Batch, options Options) ([][]solver.Solution[string], error) {
	solve := func(ctx context.Context, worker *pool.Worker, i, position int) (solver.Solution[string], error) {
		return evaluate.Search(ctx, worker, batches[i].Set.Instances[position], batches[i].Heuristic, batches[i].Params)
	}
	return solveEach(ctx, nil, batches, options, solve)
}

// SolveWith is Solve with an outside solver, and the seed that a study would have. A
// search's Expansions is what that printed; one that took too long counts as stopped.
func SolveWith(
	ctx context.Context, runner Runner, seed int64, batches []Batch, options Options,
) ([][]studies.Search, error) {
	solve := func(ctx context.Context, worker *pool.Worker, i, position int) (studies.Search, error) {
		p := batches[i].Params.Standard()
		setting := studies.Setting{
			Algorithm: p.Algorithm, W: p.W, Lambda: p.Lambda, Shape: p.Shape, Own: batches[i].Own,
		}
		perDirection := batches[i].PerDirection || p.Lambda.Forward != p.Lambda.Backward
		result, err := outside{runner, seed, capOf(runner), "", perDirection, ""}.Solve(ctx, worker, evaluate.Job{
			Setting: setting, Set: batches[i].Set, Position: position, Configuration: i,
			Limit: cmp.Or(float64(p.Limit), evaluate.Unlimited),
		})
		if errors.Is(err, ErrTimeOut) {
			result.Status, result.Expansions, err = solver.Stopped, math.NaN(), nil
		}
		return result, err
	}
	return solveEach(ctx, runner, batches, options, solve)
}

func solveEach[T any](ctx context.Context, runner Runner, batches []Batch, options Options,
	solve func(ctx context.Context, worker *pool.Worker, batch, position int) (T, error),
) ([][]T, error) {
	for _, b := range batches {
		err := cmp.Or(checkSet(b.Set, b.Heuristic, runner == nil),
			b.Params.Validate(), checkOutside(runner, capOf(runner), b.Params))
		if err != nil {
			return nil, err
		}
	}
	session, err := options.start(nil)
	if err != nil {
		return nil, err
	}
	defer session.Workers.Close()
	parts, results := make([]*progress.Part, len(batches)), make([][]T, len(batches))
	for i, batch := range batches {
		cell, count := cellOf(batch.Set, batch.Heuristic, batch.Params.W), len(batch.Set.Instances)
		parts[i] = session.Progress.Add(fmt.Sprint(cell, " ", batch.Params.Algorithm), count, cell)
		results[i] = make([]T, count)
	}
	err = session.Workers.Run(ctx, len(batches), func(ctx context.Context, worker *pool.Worker, i int) error {
		defer parts[i].Start()()
		step := func(ctx context.Context, worker *pool.Worker, position int) (err error) {
			if results[i][position], err = solve(ctx, worker, i, position); err == nil {
				parts[i].Advance(1, "")
			}
			return err
		}
		return worker.Share(ctx, len(results[i]), step)
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}
