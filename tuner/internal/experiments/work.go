package main

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// work is what one contender took on each instance of a set. It is empty if that has not run.
type work struct {
	expansions, costs []float64
	// stopped says that some searches did not end, so that expansions are lower bounds.
	stopped bool
}

func (w *work) add(status solver.Status, expansions, cost float64) {
	w.expansions, w.costs, w.stopped = append(w.expansions, expansions), append(w.costs, cost), w.stopped || status != solver.Solved
}

func (w work) ran() bool { return len(w.expansions) > 0 }

func (w work) solved() bool { return w.ran() && !w.stopped }

func (w work) mean() float64 { return stat.Mean(w.expansions, nil) }

// pathsOver is NaN unless both solved all instances.
func (w work) pathsOver(rival work) float64 {
	if !w.solved() || !rival.solved() {
		return math.NaN()
	}
	return floats.Sum(w.costs) / floats.Sum(rival.costs)
}

// workSource gives the work of a search on one set, with one heuristic.
type workSource func(solver.Params) (work, error)

// searching is a workSource that runs each search when it is first asked for.
func searching(ctx context.Context, set *instances.Set, heuristic string) workSource {
	known := map[solver.Params]work{}
	return func(params solver.Params) (work, error) {
		done, ok := known[params]
		if ok {
			return done, nil
		}
		solutions, err := tuner.Solve(ctx, []tuner.Batch{{Set: set, Heuristic: heuristic, Params: params}}, tuner.Options{})
		if err != nil {
			return done, err
		}
		for _, found := range solutions[0] {
			if done.add(found.Status, float64(found.Expansions), float64(found.Cost)); done.stopped {
				return done, fmt.Errorf("a search of %s %s ended as %s", set.Domain, heuristic, found.Status)
			}
		}
		known[params] = done
		return done, nil
	}
}

// entry returns the work at a table's values for the cell, or none if it has no such cell.
func (source workSource) entry(from table.Table, cell table.Cell) (work, error) {
	if e, err := from.Lookup(cell); err == nil {
		return source(e.Values().Params(e.Kind().Algorithm(), e.W))
	}
	return work{}, nil
}

// papersBest takes, of the algorithms that the paper prints as best in a cell, the one
// that does best here. There is none until all of them have solved the set.
func (source workSource) papersBest(cell table.Cell) (best work, which paper.Result, err error) {
	for _, printed := range paper.Best(cell) {
		params, err := printed.Params()
		if err != nil {
			return work{}, paper.Result{}, err
		}
		done, err := source(params)
		if err != nil || !done.solved() {
			return work{}, paper.Result{}, err
		}
		if !best.ran() || done.mean() < best.mean() {
			best, which = done, printed
		}
	}
	return best, which, nil
}
