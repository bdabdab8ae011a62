// Quick measures what the protocol quick spends on dear cells, and how its values do beside the shipped ones.
package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/rivals"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// part is a share of the work that can be asked for alone.
type part string

const (
	shippedPart part = "shipped" // the others include it
	quickPart   part = "quick"
	rivalsPart  part = "rivals"
)

type benchmark struct {
	harness.Env
	python, protocol           string
	cells, parts               []string
	seeds                      []int
	draw                       int
	instances, jobs, memoryGiB int

	session *evaluate.Session
}

func main() {
	var b benchmark
	pflag.StringVar(&b.python, "python", "python3", "a Python that has Optuna")
	pflag.StringVar(&b.protocol, "protocol", "quick", "as in tune")
	pflag.StringSliceVar(&b.cells, "cells", dearCells, "cells of the table builtin, as DOMAIN HEURISTIC W")
	pflag.StringSliceVar(&b.parts, "parts", []string{"quick", "rivals"}, "what to run: shipped, quick or rivals")
	pflag.IntSliceVar(&b.seeds, "seeds", []int{301}, "for the tuners; develop on others")
	pflag.IntVar(&b.draw, "draw", 301, "the seed of the judging instances, which all seeds share; develop on another")
	pflag.IntVar(&b.instances, "instances", 200, "the number of instances to judge on")
	pflag.IntVar(&b.jobs, "jobs", machine.CPUs(), "studies or searches at once")
	pflag.IntVar(&b.memoryGiB, "memory-gib", 8, "the budget of each study, and of all other searches together")
	harness.Main(&b.Env, map[string]harness.Experiment{"": b.run})
}

func (b *benchmark) wants(p part) bool { return slices.Contains(b.parts, string(p)) }

func (b *benchmark) rivals() []rivals.Tuner {
	return []rivals.Tuner{rivals.CappedOptuna(b.python), rivals.CappedIrace()}
}

func (b *benchmark) check() error {
	for _, name := range b.parts {
		if !slices.Contains([]part{shippedPart, quickPart, rivalsPart}, part(name)) {
			return fmt.Errorf("there is no part %q; choose from shipped, quick and rivals", name)
		}
	}
	if min(b.instances, b.jobs, b.memoryGiB) < 1 {
		return errors.New("--instances, --jobs and --memory-gib must be at least 1")
	}
	return nil
}

// run gives each case a worker. One that fails leaves the others to go on.
func (b *benchmark) run(ctx context.Context) ([]sheet.Sheet, error) {
	if err := b.check(); err != nil {
		return nil, err
	}
	cases, err := b.cases()
	if err != nil {
		return nil, err
	}
	db, err := studies.Open(ctx, b.Path("quick-searches.db"), studies.ReadWrite)
	if err != nil {
		return nil, err
	}
	defer func() { _ = db.Close() }() // Finish reports what could not be stored
	b.session = &evaluate.Session{DB: db, Memory: machine.Budget(int64(b.memoryGiB) << 30)}
	if b.session.Workers, err = pool.New(b.jobs, b.session.Memory); err != nil {
		return nil, err
	}
	defer b.session.Workers.Close()

	outcomes, failures := make([][]outcome, len(cases)), make([]error, len(cases))
	err = b.session.Workers.Run(ctx, len(cases), func(ctx context.Context, worker *pool.Worker, i int) (err error) {
		outcomes[i], err = b.measure(ctx, worker, cases[i])
		if err != nil && ctx.Err() == nil {
			failures[i] = fmt.Errorf("%s: %w", cases[i], err)
			b.Logf("%s", failures[i])
		}
		return nil
	})
	err = b.session.Finish(ctx, err)
	b.Logf("Outside the studies, this run made %d searches, of %d expansions.",
		b.session.Searches.Load(), b.session.Expansions.Load())
	return b.report(slices.Concat(outcomes...)), errors.Join(err, errors.Join(failures...))
}

// measure returns the outcomes of a case as far as it comes, the shipped values' first.
func (b *benchmark) measure(ctx context.Context, worker *pool.Worker, c benchCase) (outcomes []outcome, err error) {
	shipped, err := b.judge(ctx, worker, c, c.shipped.Values())
	if err != nil {
		return nil, err
	}
	outcomes = []outcome{{benchCase: c, by: string(shippedPart), searches: shipped}}
	b.Logf("%s: the shipped values are judged", c)
	if !b.wants(quickPart) && !b.wants(rivalsPart) {
		return outcomes, nil
	}
	judge := func(by string, a answer) error {
		searches, err := b.judge(ctx, worker, c, a.values)
		if err == nil {
			o := outcome{c, by, a, searches, shipped}
			outcomes = append(outcomes, o)
			b.Logf("%s, %s: %s passes, ratio %s", c, by, o.passesText(), o.ratioText())
		}
		return err
	}
	ours, err := b.study(ctx, c)
	if errors.Is(err, errNoStudy) && c.kind() != kind.Single {
		return outcomes, nil // the rivals do not need it
	}
	if err != nil {
		return outcomes, err
	}
	err = judge(b.ourName(c.kind()), ours)
	if err != nil || !b.wants(rivalsPart) || c.kind() != kind.Single {
		return outcomes, err
	}
	for _, rival := range b.rivals() {
		theirs, err := b.runRival(ctx, worker, c, rival, ours.work)
		if err != nil {
			return outcomes, err
		}
		if err := judge(rival.Name, theirs); err != nil {
			return outcomes, err
		}
	}
	return outcomes, nil
}
