package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/plan"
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
		flags.Lookup("lambda").Usage += "; --table, --label, --per-direction and --interpolate make that tuned"
		flags.Var(one(&s.backward, "λ", parseWord[studies.Policy]), "lambda-backward", "another λ for the backward search")
		flags.BoolVar(&s.path, "path", false, "add a column with the states of each path")
		s.sets.define(flags, &s.chosen, "test")
		s.runner.define(flags, &s.sets)
		s.seed = 1
		flags.Var(one(&s.seed, "int", within[int64](0, math.MaxInt64)), "seed", "moves the seeds that --runner is given")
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
	if s.backward != "" && s.runs(solver.XBAE) {
		return usage.Errorf("xbae takes one λ for both directions; leave out --lambda-backward")
	}
	if err := cmp.Or(s.check(), s.out.prepare(s.from.path, s.sets.spec)); err != nil {
		return err
	}
	batches, err := s.batches(ctx, c)
	if err != nil {
		return err
	}
	rows := sheet.Sheet{Columns: []string{
		"instance", "algorithm", "w", "lambda", "status", "cost", "expansions", "generated", "seconds", "lambda_backward", "domain", "size", "heuristic",
	}}
	if s.path {
		rows.Columns = append(rows.Columns, "path")
	}
	if s.runs(solver.XBAE) {
		rows.Columns = append(rows.Columns, kind.FurtherColumns(kind.XBAE)...)
	}
	if s.outside != nil {
		return s.solveOutside(ctx, c, batches, rows)
	}
	var solutions [][]solver.Solution[string]
	err = s.resources.with(c, func(options tuner.Options) error {
		solutions, err = tuner.Solve(ctx, batches, options)
		return err
	})
	if err != nil {
		return err
	}
	outOfMemory := 0
	for i, batch := range batches {
		asked := batchRecord(batch)
		for position, found := range solutions[i] {
			instance := batch.Set.Instances[position]
			rows.AddRecord(asked, solutionRecord(instance, found))
			if cost := instance.Length(found.Cost); found.Status == solver.Solved && instance.Optimum != nil && !instance.Optimum.Allows(cost, batch.Params.W) {
				c.notef("warning: the cost %g found for %q at W = %s contradicts its stated optimum, %g; the file may be meant for other rules",
					cost, instance, batch.Params.W, instance.Optimum.Cost)
			}
			if found.Status == solver.OutOfMemory {
				outOfMemory++
			}
		}
	}
	if err := s.out.showRecords(c, terminal.Width.Searches, rows); err != nil || outOfMemory == 0 {
		return err
	}
	return fmt.Errorf("%d of %d searches ran out of memory %s, or raise W", outOfMemory, len(rows.Rows), machine.Shortage(s.resources.options().Budget()))
}

func (s *solveFlags) solveOutside(ctx context.Context, c console, batches []tuner.Batch, rows sheet.Sheet) error {
	var results [][]studies.Search
	err := s.resources.with(c, func(options tuner.Options) (err error) {
		results, err = tuner.SolveWith(ctx, s.outside, s.seed, batches, options)
		return err
	})
	if err != nil {
		return err
	}
	for i, batch := range batches {
		for position, result := range results[i] {
			record := sheet.Record{"instance": sheet.String(batch.Set.Instances[position].String()), "status": sheet.String(result.Status), "seconds": sheet.Fixed(result.Seconds, 6)}
			if result.Status != studies.RejectedSearch {
				record["expansions"] = sheet.Number(result.Expansions)
			}
			rows.AddRecord(batchRecord(batch), record)
		}
	}
	return s.out.showRecords(c, terminal.Width.Searches, rows)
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
		Params: solver.Params{Bound: s.bound, Limit: s.limit, Path: s.path},
	}.Batches(ctx)
}

func batchRecord(batch tuner.Batch) sheet.Record {
	p := batch.Params
	record := sheet.Record{
		"algorithm": sheet.String(p.Algorithm), "w": sheet.Number(p.W.Float()),
		"domain": sheet.String(batch.Set.Domain), "size": sheet.String(batch.Set.Size), "heuristic": sheet.String(batch.Heuristic),
	}
	maps.Copy(record, studies.Contender{Algorithm: p.Algorithm, Lambda: p.Lambda, Shape: p.Shape, Own: batch.Own}.ValueRecord())
	return record
}

func solutionRecord(instance instances.Instance, found solver.Solution[string]) sheet.Record {
	record := sheet.Record{
		"instance": sheet.String(instance.String()), "status": sheet.String(found.Status), "expansions": sheet.Int(found.Expansions),
		"generated": sheet.Int(found.Generated), "seconds": sheet.Fixed(found.Elapsed.Seconds(), 6), "path": sheet.String(strings.Join(found.Path, "; ")),
	}
	if found.Status == solver.Solved {
		record["cost"] = sheet.Number(instance.Length(found.Cost))
	}
	return record
}
