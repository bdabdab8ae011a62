package comparison

import (
	"context"
	"errors"
	"fmt"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// A search of more than so many seconds needs no warming up.
const longSearch = 1.0

// timed is a setting of a run, with the timings of the present instance.
type timed struct {
	*run
	setting int
	seconds []float64
}

// retime replaces the times of the solved searches by the medians of fresh ones. The runs are of one
// cell and set. On each instance, all their settings take turns, so that a slow spell of the machine
// hits them alike, and the first round only warms up.
func retime(ctx context.Context, worker *pool.Worker, runs []*run) error {
	for position := range runs[0].Set.Instances {
		var all []*timed
		for _, r := range runs {
			for setting, results := range r.results {
				if results[position].Status == solver.Solved {
					all = append(all, &timed{run: r, setting: setting})
				}
			}
		}
		for round := range runs[0].Repeat + 1 {
			for turn := range all {
				// Each round starts with another setting, as the first one finds the caches coldest.
				if err := all[(round+turn)%len(all)].measure(ctx, worker, position, round == 0); err != nil {
					return err
				}
			}
		}
		for _, t := range all {
			if err := t.keep(ctx, position); err != nil {
				return err
			}
		}
		for _, r := range runs {
			r.progress.Advance(len(r.settings)*r.Repeat, "")
		}
	}
	return nil
}

func (t *timed) measure(ctx context.Context, worker *pool.Worker, position int, warmUp bool) error {
	if warmUp && t.results[t.setting][position].Seconds > longSearch {
		return nil
	}
	again, err := t.caches[t.setting].Again(ctx, worker, position)
	switch {
	case errors.Is(err, evaluate.ErrTimeOut) || err == nil && again.Status != solver.Solved:
		return fmt.Errorf("%s: a search that is stored as solved did not finish when it was timed again, on %q; "+
			"allow the --memory and the time that it had, or leave out --repeat", t.Cell, t.Set.Instances[position])
	case err == nil && !warmUp:
		t.seconds = append(t.seconds, again.Seconds)
	}
	return err
}

func (t *timed) keep(ctx context.Context, position int) error {
	result, cache := &t.results[t.setting][position], t.caches[t.setting]
	result.Seconds, result.Timings = quantile(t.seconds, 0.5), len(t.seconds)
	return cache.DB.QueueSearch(ctx, cache.Setting, result.Search)
}

// byCell gathers the runs that differ in nothing but their bound.
func byCell(runs []*run) (cells [][]*run) {
	type cell struct {
		table.Cell
		set    *instances.Set
		repeat int
	}
	places := map[cell]int{}
	for _, r := range runs {
		key := cell{r.Cell, r.Set, r.Repeat}
		if _, seen := places[key]; !seen {
			places[key], cells = len(cells), append(cells, nil)
		}
		cells[places[key]] = append(cells[places[key]], r)
	}
	return cells
}
