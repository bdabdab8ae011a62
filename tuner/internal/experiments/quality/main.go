// Quality measures how near our tuner's λ is to the best, beside Optuna's and irace's.
package main

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/rivals"
	"github.com/lambdatune/lambdatune/tuner/runner"
)

type benchmark struct {
	harness.Env
	python string
	seeds  []int
	// The others say what the experiment "rivals" tunes.
	cell              cell
	instances, runner string
	budget            float64
}

func main() {
	var b benchmark
	pflag.StringVar(&b.python, "python", "python3", "a Python that has Optuna")
	pflag.IntSliceVar(&b.seeds, "seeds", []int{101, 102, 103, 104, 105}, "the tuners' seeds; develop on others")
	pflag.StringVar((*string)(&b.cell.domain), "domain", "", "for rivals: as in tune")
	pflag.StringVar(&b.cell.size, "size", "", "for rivals: as in tune")
	pflag.StringVar(&b.cell.heuristic, "heuristic", "", "for rivals: as in tune")
	pflag.FuncP("weight", "w", "for rivals: the bound W", func(text string) (err error) {
		b.cell.w, err = solver.ParseDecimal(text)
		return err
	})
	pflag.StringVar(&b.instances, "instances", string(instances.Tuning), "for rivals: as in tune")
	pflag.StringVar(&b.runner, "runner", "", "for rivals: an outside solver, as in tune")
	pflag.Float64Var(&b.budget, "budget", 0, "for rivals: the expansions that each may spend, like 2e6")
	harness.Main(&b.Env, map[string]harness.Experiment{"regret": b.regret, "rivals": b.runRivals})
}

func (b *benchmark) rivals() []rivals.Tuner {
	return []rivals.Tuner{rivals.Optuna(b.python), rivals.Irace()}
}

// runRivals has Optuna and irace tune any one cell or runner. `lambdatune test --lambda` takes what they return.
func (b *benchmark) runRivals(ctx context.Context) ([]sheet.Sheet, error) {
	problem, done, err := b.namedProblem()
	if err != nil {
		return nil, err
	}
	defer done()
	problem.Budget = b.budget
	results := sheet.Sheet{Columns: []string{"tuner", "seed", "λ", "expansions spent"}}
	for _, rival := range b.rivals() {
		for _, seed := range b.seeds {
			problem.Seed = seed
			result, err := rival.Tune(ctx, problem)
			if err != nil {
				return []sheet.Sheet{results}, err
			}
			results.Add(sheet.String(rival.Name), sheet.Int(seed),
				sheet.Decimal(result.Lambda), sheet.Fixed(result.Spent, 0))
		}
	}
	return []sheet.Sheet{results}, nil
}

// namedProblem returns the problem that the flags name, and a function to call after its use.
func (b *benchmark) namedProblem() (rivals.Problem, func(), error) {
	if b.cell.w < solver.One || b.runner == "" && (b.cell.domain == "" || b.cell.heuristic == "") {
		return rivals.Problem{}, nil, errors.New("give -w, with --domain and --heuristic or with --runner")
	}
	sets := tuner.Sets{Opaque: b.runner != ""}
	set, err := sets.Load(cmp.Or(b.cell.domain, "own"), b.cell.size, instances.Spec(b.instances))
	if err != nil {
		return rivals.Problem{}, nil, err
	}
	if b.runner == "" {
		cache := newSearchCache(b.cell, set)
		return cache.problem(), cache.close, nil
	}
	command, err := runner.New(b.runner, time.Hour)
	numbers := map[solver.Decimal]int{} // a runner may name its files by the configuration's number
	cost := func(ctx context.Context, lambda solver.Decimal, position int, _ float64) (float64, error) {
		if _, known := numbers[lambda]; !known {
			numbers[lambda] = len(numbers)
		}
		return command.Run(ctx, tuner.Call{
			Trial: numbers[lambda], Position: position, Seed: int64(position + 1),
			Instance: set.Instances[position], W: b.cell.w, Lambda: solver.Both(lambda),
		})
	}
	return rivals.Problem{W: b.cell.w, Instances: len(set.Instances), Cost: cost}, func() {}, err
}
