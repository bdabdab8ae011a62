package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
)

const tuningInstances, gridSteps = 100, 40

// score is how one tuner did with one seed.
type score struct{ Regret, Spent float64 }

// arenaResult is all that was measured in one cell. Its lists go by seed.
type arenaResult struct {
	Cell     string
	Best     solver.Decimal
	Scores   map[tunerName][]score
	Verdicts []verdict
}

// regret measures how far each tuner's λ is from the best, and whether ours knows how far.
func (l *lab) regret(ctx context.Context) ([]sheet.Sheet, error) {
	chosen := matching(l, arenas)
	if len(chosen) == 0 || len(l.seeds) == 0 || l.release == "" {
		return nil, errors.New("give --release, at least one of --seeds, and an --only that matches a cell")
	}
	if err := l.writeMazes(); err != nil {
		return nil, err
	}
	results, err := inParallel(ctx, chosen, func(ctx context.Context, a arena) (arenaResult, error) {
		return kept(l, l.fileName(a, "regret"), func() (arenaResult, error) { return l.measureArena(ctx, a) })
	})
	if err != nil {
		return nil, err
	}
	sheets := regretSheets(results)
	replays, err := l.replayConfirmations(ctx)
	if err != nil {
		return sheets, err
	}
	var live []verdict
	for _, result := range results {
		live = append(live, result.Verdicts...)
	}
	sheets = append(sheets, honestySheets(live, replays)...)
	xbae, err := l.confirmXBAE(ctx)
	return append(sheets, xbae), errors.Join(err, checkGoals(results))
}

// draws names what is drawn for a purpose. Other seeds get other instances.
func (l *lab) draws(purpose string) string {
	return fmt.Sprint(purpose, " seeds ", strings.Trim(fmt.Sprint(l.seeds), "[]"))
}

// arenaSets are disjoint, but for the tuning sets among themselves, which go by seed.
type arenaSets struct {
	tuning              []*instances.Set
	choosing, measuring *instances.Set
}

func (l *lab) setsOf(a arena) (sets arenaSets, err error) {
	loader := instances.Loader{Size: a.size, Maps: l.mazeFolder()}
	for _, seed := range l.seeds {
		set, err := a.tuningSet(&loader, seed)
		if err != nil {
			return sets, err
		}
		sets.tuning = append(sets.tuning, set)
	}
	if sets.measuring, err = loader.Further(sets.tuning[0], instances.Spec(l.draws("measuring")), a.further, sets.tuning...); err != nil {
		return sets, err
	}
	sets.choosing, err = loader.Further(sets.tuning[0], instances.Spec(l.draws("choosing")), a.further, append(sets.tuning, sets.measuring)...)
	return sets, err
}

// tuneAll returns what each tuner made of each seed, and our own runs in full.
func (l *lab) tuneAll(ctx context.Context, a arena, sets arenaSets) (map[tunerName][]tuned, []ownRun, error) {
	all := map[tunerName][]tuned{}
	var runs []ownRun
	fresh := tuner.Sets{Reading: tuner.Reading{Maps: l.mazeFolder()}}
	for i, seed := range l.seeds {
		run, err := kept(l, l.fileName(a, fmt.Sprint("own ", seed)), func() (ownRun, error) {
			// Fresh instances avoid a study's test set.
			study := tuner.Study{Set: sets.tuning[i], Heuristic: a.heuristic, W: a.w, Seed: int64(seed), TestSet: sets.measuring}
			if err := fresh.AddConfirm(&study, "", 0, nil); err != nil {
				return ownRun{}, err
			}
			return l.tuneOwn(ctx, study)
		})
		if err != nil {
			return nil, nil, err
		}
		released, err := kept(l, l.fileName(a, fmt.Sprint("release ", seed)), func() (tuned, error) { return l.tuneWithRelease(ctx, a, sets.tuning[i], seed) })
		if err != nil {
			return nil, nil, err
		}
		runs, all[release] = append(runs, run), append(all[release], released)
		all[withConfirm], all[withoutConfirm] = append(all[withConfirm], run.Confirmed), append(all[withoutConfirm], run.Plain)
	}
	if a == tooDearForRivals {
		return all, runs, nil
	}
	for _, name := range []tunerName{optuna, irace} {
		results, err := kept(l, l.fileName(a, string(name)), func() ([]tuned, error) { return l.tuneWithRival(ctx, name, a, sets.tuning) })
		if err != nil {
			return nil, nil, err
		}
		all[name] = results
	}
	return all, runs, nil
}

func (a arena) bestOn(ctx context.Context, set *instances.Set) (solver.Params, error) {
	choosing := newCourse(set, a.heuristic)
	defer choosing.close()
	var grid []solver.Params
	for _, lambda := range (survey{w: a.w, steps: gridSteps}).grid() {
		grid = append(grid, a.params(lambda))
	}
	return choosing.best(ctx, grid)
}

func (l *lab) measureArena(ctx context.Context, a arena) (arenaResult, error) {
	l.progressf("%s", a)
	result := arenaResult{Cell: a.String(), Scores: map[tunerName][]score{}}
	sets, err := l.setsOf(a)
	if err != nil {
		return result, err
	}
	all, runs, err := l.tuneAll(ctx, a, sets)
	if err != nil {
		return result, err
	}
	best, err := kept(l, l.fileName(a, "best"), func() (solver.Params, error) { return a.bestOn(ctx, sets.choosing) })
	if err != nil {
		return result, err
	}
	result.Best = best.Lambda.Forward
	measuring := newCourse(sets.measuring, a.heuristic)
	defer measuring.close()
	least, err := measuring.whole(ctx, best)
	if err != nil {
		return result, err
	}
	for name, bySeed := range all {
		for _, t := range bySeed {
			costs, err := measuring.whole(ctx, t.Params)
			if err != nil {
				return result, err
			}
			result.Scores[name] = append(result.Scores[name], score{floats.Sum(costs) / floats.Sum(least), t.Spent})
		}
	}
	for i, run := range runs {
		v := run.verdict(result.Scores[withoutConfirm][i].Regret, result.Scores[withConfirm][i].Regret)
		if err := v.measure(ctx, measuring, run); err != nil {
			return result, err
		}
		result.Verdicts = append(result.Verdicts, v)
	}
	return result, nil
}
