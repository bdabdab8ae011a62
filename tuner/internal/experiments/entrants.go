package main

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
)

// solving runs the program's solve, on one thread unless flags say otherwise.
func (l *lab) solving(ctx context.Context, flags string, args ...string) entrant {
	return func() (tally, error) {
		records, done, err := l.lambdatune(ctx, "solve --jobs 1 "+flags, args...)
		return tallyOf(records, done.usage), err
	}
}

// searchingHere makes passes over a set in this process, at W = 1. Unlike the seconds
// that solve prints, its time includes making each task and cleaning up after it.
func searchingHere(ctx context.Context, workspace *solver.Workspace, set *instances.Set, heuristic string, limit int64, passes int) entrant {
	return func() (t tally, err error) {
		for _, instance := range slices.Repeat(set.Instances, passes) {
			began := time.Now()
			task, err := instance.Task(heuristic)
			if err != nil {
				return t, err
			}
			found, err := task.Search(ctx, workspace, solver.Params{W: solver.One, Lambda: solver.Both(solver.One), Limit: limit})
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return t, err
			}
			t.add(float64(found.Cost), float64(found.Expansions), time.Since(began).Seconds())
		}
		return t, nil
	}
}
