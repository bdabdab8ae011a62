package main

import (
	"context"
	"fmt"
	"math"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/rivals"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// capFactor is the limit of a judging search, in multiples of the shipped values' mean.
const capFactor = 100

// searches are those of some values on the judging instances.
type searches struct {
	expansions []float64
	// capped counts those that met the cap or ran out of memory, so that their expansions are lower bounds.
	capped int
}

// cache gives access to the searches of some values on a set.
func (b *benchmark) cache(
	ctx context.Context, c benchCase, set *instances.Set, values kind.Values,
) (*evaluate.Cache, error) {
	evaluator := b.session.Evaluator(nil, "")
	if err := evaluator.Use(ctx, set); err != nil {
		return nil, err
	}
	p := values.Params(c.kind().Algorithm(), c.shipped.W).Standard()
	return evaluator.Cache(ctx, studies.Setting{
		Heuristic: c.shipped.Heuristic, Algorithm: p.Algorithm, Bound: p.Bound,
		W: p.W, Lambda: p.Lambda, Shape: p.Shape,
	}, 0)
}

func (b *benchmark) judge(ctx context.Context, worker *pool.Worker, c benchCase, values kind.Values) (searches, error) {
	cache, err := b.cache(ctx, c, c.judging, values)
	if err != nil {
		return searches{}, err
	}
	limit := math.Ceil(capFactor * c.shipped.Origin.MeanExpansions)
	results := make([]evaluate.Result, len(c.judging.Instances))
	err = worker.Share(ctx, len(results), func(ctx context.Context, worker *pool.Worker, i int) (err error) {
		results[i], err = cache.Get(ctx, worker, i, limit)
		return err
	})
	var all searches
	for _, result := range results {
		all.expansions = append(all.expansions, min(result.Value, limit))
		if result.Status != solver.Solved || result.Value > limit {
			all.capped++
		}
	}
	return all, err
}

// runRival has a rival tune λ. It asks for the same searches each time, so a later run finds them stored.
func (b *benchmark) runRival(
	ctx context.Context, worker *pool.Worker, c benchCase, rival rivals.Tuner, budget float64,
) (answer, error) {
	caches, tried := map[solver.Decimal]*evaluate.Cache{}, map[solver.Decimal]map[int]bool{}
	cost := func(ctx context.Context, lambda solver.Decimal, position int, limit float64) (_ float64, err error) {
		if caches[lambda] == nil {
			if caches[lambda], err = b.cache(ctx, c, c.tuning, kind.Values{Lambda: solver.Both(lambda)}); err != nil {
				return 0, err
			}
			tried[lambda] = map[int]bool{}
		}
		tried[lambda][position] = true
		result, err := caches[lambda].Get(ctx, worker, position, limit)
		if err == nil && result.Status == solver.OutOfMemory && result.Value < limit {
			err = fmt.Errorf("λ = %s ran out of memory; raise --memory-gib", lambda)
		}
		return result.Value, err
	}
	result, err := rival.Tune(ctx, rivals.Problem{
		W: c.shipped.W, Instances: len(c.tuning.Instances), Seed: c.seed, Budget: budget, Cost: cost,
	})
	values := kind.Values{Lambda: solver.Both(result.Lambda)}
	return answer{values: values, work: result.Spent, instances: len(tried[result.Lambda])}, err
}
