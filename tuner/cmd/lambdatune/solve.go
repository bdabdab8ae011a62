package main

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/plan"
	"github.com/lambdatune/lambdatune/tuner/internal/solutions"
	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

var solveCommand = command{
	name: "solve", summary: "run one search per instance, and store nothing",
	about: `Runs one search per instance, heuristic, W, algorithm and λ, and prints a row for each.
The status is solved, stopped (by --max-expansions) or out-of-memory, or with --runner rejected.`,
	example: "lambdatune solve --domain pancake --heuristic gap -w 1.5 --lambda 0.25 --instances random:3",
	define: func(flags *pflag.FlagSet) action {
		var s solveFlags
		s.chosen.define(flags)
		s.searchFlags.define(flags, plan.SolvePolicy)
		flags.Var(choice(&s.bounds[0], allBounds...), "bound", "the rule that ends a search")
		flags.Lookup("lambda").Usage += "; with --table, --label, --per-direction or --interpolate, it is tuned"
		flags.Var(one(&s.backward, "λ", parseWord[studies.Policy]), "lambda-backward",
			"a separate λ for the backward search (default: that of --lambda)")
		flags.BoolVar(&s.path, "path", false, "add a column with the states of each path")
		s.sets.define(flags, &s.chosen, "test")
		s.runner.define(flags, &s.sets)
		s.seed = 1
		flags.Var(one(&s.seed, "int", within[int64](0, math.MaxInt64)), "seed",
			"changes the seeds that --runner is given")
		s.chosen.defineFamily(flags)
		s.from.defineTable(flags)
		s.from.defineInterpolate(flags)
		s.from.define(flags)
		s.resources.define(flags, &s.sets)
		s.out.defineShown(flags)
		return s.run
	},
}

type solveFlags struct {
	searchFlags
	backward studies.Policy
	path     bool
	seed     int64
}

func (s *solveFlags) run(ctx context.Context, c console) error {
	defer s.runner.close()
	if s.backward != "" && s.runs(solver.XBAE) {
		return usage.Errorf("xbae takes one λ for both directions; leave out --lambda-backward")
	}
	if err := cmp.Or(s.check(), s.out.prepareFor(&s.sets, s.from.path)); err != nil {
		return err
	}
	batches, err := s.batches(ctx, c)
	if err != nil {
		return err
	}
	list := solutions.New(s.algorithms, s.path)
	if s.outside != nil {
		return s.solveOutside(ctx, c, batches, list)
	}
	var found [][]solver.Solution[string]
	err = s.resources.with(c, func(options tuner.Options) error {
		found, err = tuner.Solve(ctx, batches, options)
		return err
	})
	if err != nil {
		return err
	}
	list.Add(batches, found)
	for _, warning := range list.Warnings {
		c.notef("%s", warning)
	}
	if err := s.out.showRecords(c, terminal.Width.Searches, list.Rows); err != nil || list.OutOfMemory == 0 {
		return err
	}
	return fmt.Errorf("%d of %d searches ran out of memory %s, or raise W",
		list.OutOfMemory, len(list.Rows.Rows), machine.Shortage(s.resources.options().Budget()))
}

func (s *solveFlags) solveOutside(ctx context.Context, c console, batches []tuner.Batch, list *solutions.List) error {
	var results [][]studies.Search
	err := s.resources.with(c, func(options tuner.Options) (err error) {
		results, err = tuner.SolveWith(ctx, s.outside, s.seed, batches, options)
		return err
	})
	if err != nil {
		return err
	}
	list.AddOutside(batches, results)
	return s.out.showRecords(c, terminal.Width.Searches, list.Rows)
}

func (s *solveFlags) batches(ctx context.Context, c console) ([]tuner.Batch, error) {
	s.sets.tell(c)
	cells, err := s.chosen.cells()
	if err != nil {
		return nil, err
	}
	return plan.Solve{
		Cells: cells, Source: s.from.source(c), Instances: s.sets.spec,
		Algorithms: s.algorithms, Policies: s.policies, Backward: s.backward, Values: s.values,
		Params: solver.Params{Bound: s.bounds[0], Limit: s.limit, Path: s.path},
	}.Batches(ctx)
}
