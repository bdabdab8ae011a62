package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/rivals"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

// The names of our own two tuners.
const withConfirm, withoutConfirm = "tune --confirm", "tune"

// run is how one tuner did with one seed. Regret is its λ's expansions over the best λ's.
type run struct {
	rivals.Result
	Regret float64
}

// cellResult is all that was measured in one cell.
type cellResult struct {
	Cell string
	Best solver.Decimal
	// Runs go by tuner, and then by seed.
	Runs map[string][]run
	// WrongBounds counts the confirmations whose winner is further behind a finalist than they state.
	WrongBounds int
}

// regret measures how far each tuner's λ is from the best, and whether a confirmation knows how far.
func (b *benchmark) regret(ctx context.Context) ([]sheet.Sheet, error) {
	chosen := slices.DeleteFunc(slices.Clone(cells), func(c cell) bool { return !b.Chosen(c.String()) })
	if len(chosen) == 0 || len(b.seeds) == 0 {
		return nil, errors.New("give at least one of --seeds, and an --only that matches a cell")
	}
	if err := b.writeMazes(); err != nil {
		return nil, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(machine.CPUs())
	results := make([]cellResult, len(chosen))
	for i, c := range chosen {
		group.Go(func() (err error) {
			results[i], err = b.resume(ctx, c)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return b.regretSheets(results), nil
}

// resume returns the result that an earlier run has left, or else measures it and leaves it.
func (b *benchmark) resume(ctx context.Context, c cell) (result cellResult, err error) {
	path := b.Path(strings.ReplaceAll(b.bySeeds("quality "+c.String()), " ", "-") + ".json")
	if text, err := os.ReadFile(path); err == nil && json.Unmarshal(text, &result) == nil {
		return result, nil
	}
	if result, err = b.measure(ctx, c); err != nil {
		return result, fmt.Errorf("%s: %w", c, err)
	}
	text, err := json.Marshal(result)
	if err != nil {
		return result, err
	}
	return result, os.WriteFile(path, text, 0o666)
}

func (b *benchmark) measure(ctx context.Context, c cell) (cellResult, error) {
	result := cellResult{Cell: c.String(), Runs: map[string][]run{}}
	if err := ctx.Err(); err != nil {
		return result, err
	}
	b.Logf("%s", c)
	sets, err := b.setsOf(c)
	if err != nil {
		return result, err
	}
	choosing, measuring := newSearchCache(c, sets.choosing), newSearchCache(c, sets.measuring)
	defer choosing.close()
	defer measuring.close()
	if result.Best, err = choosing.best(ctx, c.grid()); err != nil {
		return result, err
	}
	least, err := measuring.total(ctx, result.Best)
	if err != nil {
		return result, err
	}
	for i, seed := range b.seeds {
		tuned, wrong, err := b.tuneAll(ctx, sets.tuning[i], seed, measuring)
		if err != nil {
			return result, err
		}
		if wrong {
			result.WrongBounds++
		}
		for name, t := range tuned {
			total, err := measuring.total(ctx, t.Lambda)
			if err != nil {
				return result, err
			}
			result.Runs[name] = append(result.Runs[name], run{t, total / least})
		}
	}
	return result, nil
}

// tuneAll runs every tuner on a set, and says whether our confirmation's bound is wrong on the measuring set.
func (b *benchmark) tuneAll(
	ctx context.Context, set *instances.Set, seed int, measuring *searchCache,
) (tuned map[string]rivals.Result, wrong bool, err error) {
	c := measuring.cell
	// A confirmation's fresh instances avoid the study's test set.
	study := tuner.Study{Set: set, Heuristic: c.heuristic, W: c.w, Seed: int64(seed), TestSet: measuring.set}
	plain, confirmed, err := b.tuneOurs(ctx, study)
	if err != nil {
		return nil, false, err
	}
	tuned = map[string]rivals.Result{withoutConfirm: resultOf(plain), withConfirm: resultOf(confirmed)}
	tuning := newSearchCache(c, set)
	defer tuning.close()
	problem := tuning.problem()
	problem.Seed = seed
	for _, rival := range b.rivals() {
		if tuned[rival.Name], err = rival.Tune(ctx, problem); err != nil {
			return nil, false, err
		}
	}
	wrong, err = boundIsWrong(ctx, confirmed, measuring)
	return tuned, wrong, err
}

// tuneOurs runs a study on a database of its own, and returns it before its confirmation and after.
func (b *benchmark) tuneOurs(ctx context.Context, study tuner.Study) (plain, confirmed studies.Study, err error) {
	confirming, fresh := study, tuner.Sets{Reading: tuner.Reading{Maps: b.mazeFolder()}}
	if err := fresh.AddConfirm(&confirming, "", 0, nil); err != nil {
		return plain, confirmed, err
	}
	err = b.InScratch(func(folder string) (err error) {
		db, err := studies.Open(ctx, filepath.Join(folder, "studies.db"), studies.ReadWrite)
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, db.Close()) }()
		before, err := tuner.Tune(ctx, db, []tuner.Study{study}, tuner.Options{Jobs: 1})
		if err != nil {
			return err
		}
		after, err := tuner.Tune(ctx, db, []tuner.Study{confirming}, tuner.Options{Jobs: 1})
		if err != nil {
			return err
		}
		plain, confirmed = before.Studies[0], after.Studies[0]
		return nil
	})
	return plain, confirmed, err
}

func resultOf(study studies.Study) rivals.Result {
	winner, _ := study.Winner()
	result := rivals.Result{Lambda: winner.Lambda.Forward, Spent: study.Spent()}
	if study.Confirmation != nil {
		result.Spent += study.Confirmation.Spent
	}
	return result
}

func boundIsWrong(ctx context.Context, study studies.Study, measuring *searchCache) (bool, error) {
	c := study.Confirmation
	lambda := func(trial int) solver.Decimal { return study.Trials[trial].Lambda.Forward }
	for _, finalist := range c.Finalists {
		if finalist.Number == c.Winner {
			continue
		}
		excess, err := measuring.ratio(ctx, lambda(c.Winner), lambda(finalist.Number), c.Within())
		if err != nil || excess > c.Within() {
			return err == nil, err
		}
	}
	return false, nil
}

// means are geometric.
func means(runs []run) (regret, spent float64) {
	var regrets, spending []float64
	for _, r := range runs {
		regrets, spending = append(regrets, r.Regret), append(spending, r.Spent)
	}
	return stat.GeometricMean(regrets, nil), stat.GeometricMean(spending, nil)
}

func (b *benchmark) regretSheets(results []cellResult) []sheet.Sheet {
	names := []string{withConfirm, withoutConfirm}
	for _, rival := range b.rivals() {
		names = append(names, rival.Name)
	}
	overall := sheet.Sheet{
		Title:   "Regret; means are geometric",
		Columns: []string{"tuner", "regret", "worst cell", "worst run", "expansions spent, millions"},
	}
	for _, name := range names {
		var runs []run
		var worstCell, worstRun float64
		for _, result := range results {
			regret, _ := means(result.Runs[name])
			runs, worstCell = append(runs, result.Runs[name]...), max(worstCell, regret)
		}
		for _, r := range runs {
			worstRun = max(worstRun, r.Regret)
		}
		regret, spent := means(runs)
		overall.Add(sheet.String(name), sheet.Fixed(regret, 3), sheet.Fixed(worstCell, 3), sheet.Fixed(worstRun, 3),
			sheet.Fixed(spent/1e6, 2))
	}
	byCell := sheet.Sheet{Title: "Regret by cell", Columns: slices.Concat([]string{"cell", "best λ"}, names)}
	byCell.Columns = append(byCell.Columns, "confirmations with a wrong bound")
	for _, result := range results {
		row := []sheet.Value{sheet.String(result.Cell), sheet.Decimal(result.Best)}
		for _, name := range names {
			regret, _ := means(result.Runs[name])
			row = append(row, sheet.Fixed(regret, 3))
		}
		byCell.Add(append(row, sheet.Int(result.WrongBounds))...)
	}
	return []sheet.Sheet{overall, byCell}
}
