package main

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

var (
	//go:embed optuna_driver.py
	optunaDriver []byte
	//go:embed irace_driver.R
	iraceDriver []byte
)

// contest is a cell in which the tuners compete.
type contest struct{ domain, heuristic, w string }

func (c contest) String() string { return c.domain + " " + c.heuristic + " W=" + c.w }
func (c contest) flags() string {
	return fmt.Sprintf(" --domain %s --heuristic %s -w %s ", c.domain, c.heuristic, c.w)
}

// contests are cells that 50 full trials can afford.
var contests = []contest{
	{"stp", "md", "3"},
	{"pancake", "gap", "1.1"}, {"pancake", "gap-1", "1.2"}, {"pancake", "gap-2", "2"},
	{"hanoi", "pdb-10+2", "1.5"}, {"hanoi", "pdb-10+2", "3"}, {"hanoi", "pdb-8+4", "10"},
	{"dao", "octile", "1.5"}, {"dao", "octile", "5"}, {"mazes", "octile", "10"},
}

const seeds = 5

var tunerNames = []string{"fast", "Optuna", "irace"}

// tuned is what a tuner returned, and the expansions that it spent.
type tuned struct {
	lambda string
	spent  float64
}

// tuners sets fast against Optuna and irace.
func (l *lab) tuners(ctx context.Context) ([]sheet.Sheet, error) {
	if err := l.rivals(ctx); err != nil {
		return nil, err
	}
	results := sheet.Sheet{Title: "Geometric means over five seeds", Columns: []string{
		"cell", "fast spent", "over Optuna's", "over irace's", "fast's test mean", "over Optuna's", "over irace's",
	}}
	var overall [4][]float64
	for _, c := range contests {
		l.progressf("%s", c)
		var spent, tested [3]float64
		for i, name := range tunerNames {
			var err error
			if spent[i], tested[i], err = l.overSeeds(ctx, c, name); err != nil {
				return nil, err
			}
		}
		ratios := [4]float64{spent[0] / spent[1], spent[0] / spent[2], tested[0] / tested[1], tested[0] / tested[2]}
		for i, ratio := range ratios {
			overall[i] = append(overall[i], ratio)
		}
		results.Add(sheet.String(c.String()), sheet.Fixed(spent[0], 0), sheet.Fixed(ratios[0], 3), sheet.Fixed(ratios[1], 3),
			sheet.Fixed(tested[0], 0), sheet.Fixed(ratios[2], 3), sheet.Fixed(ratios[3], 3))
	}
	mean := func(i int) sheet.Value { return sheet.Fixed(stat.GeometricMean(overall[i], nil), 3) }
	results.Add(sheet.String("all"), sheet.Value{}, mean(0), mean(1), sheet.Value{}, mean(2), mean(3))
	directions, err := l.perDirection(ctx)
	return []sheet.Sheet{results, directions}, err
}

// rivals runs Optuna and irace in every contest, a process per CPU. It is most of
// the benchmark's time, so results are kept in files.
func (l *lab) rivals(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(machine.CPUs())
	for _, c := range contests {
		for seed := 1; seed <= seeds; seed++ {
			for _, name := range tunerNames[1:] {
				group.Go(func() error {
					_, err := l.tuneWith(ctx, c, name, seed)
					return err
				})
			}
		}
	}
	return group.Wait()
}

func (l *lab) overSeeds(ctx context.Context, c contest, name string) (spent, tested float64, err error) {
	var spending, means []float64
	for seed := 1; seed <= seeds; seed++ {
		result, err := l.tuneWith(ctx, c, name, seed)
		if err != nil {
			return 0, 0, err
		}
		scores, _, err := l.lambdatune(ctx, "test --optimum none"+c.flags(), "--lambda", result.lambda, "--db", filepath.Join(l.out, "tuners.db"))
		if err != nil {
			return 0, 0, err
		}
		spending, means = append(spending, result.spent), append(means, sum(scores, "mean_expansions"))
	}
	return stat.GeometricMean(spending, nil), stat.GeometricMean(means, nil), nil
}

func (l *lab) seedDB(seed int) string { return filepath.Join(l.out, fmt.Sprintf("fast-%d.db", seed)) }

func (l *lab) tuneWith(ctx context.Context, c contest, name string, seed int) (tuned, error) {
	if name == "fast" {
		entries, _, err := l.lambdatune(ctx, fmt.Sprint("tune", c.flags(), "--seed ", seed), "--db", l.seedDB(seed))
		if err != nil {
			return tuned{}, err
		}
		trials, _, err := l.lambdatune(ctx, "trials"+c.flags(), "--db", l.seedDB(seed))
		return tuned{entries[0]["lambda"], sum(trials, "expansions")}, err
	}
	kept := filepath.Join(l.out, strings.ReplaceAll(fmt.Sprint(name, " ", c, " seed ", seed), " ", "_"))
	answer, err := os.ReadFile(kept)
	if err != nil || len(answer) == 0 {
		if answer, err = l.runRival(ctx, c, name, seed); err != nil {
			return tuned{}, err
		}
		if err := os.WriteFile(kept, answer, 0o666); err != nil {
			return tuned{}, err
		}
		l.progressf("%s, %s, seed %d: done", c, name, seed)
	}
	var result tuned
	_, err = fmt.Sscan(string(answer), &result.lambda, &result.spent)
	return result, err
}

func (l *lab) runRival(ctx context.Context, c contest, name string, seed int) ([]byte, error) {
	folder, err := os.MkdirTemp("", "rival")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	interpreter, source := l.python, optunaDriver
	if name == "irace" {
		interpreter, source = "Rscript", iraceDriver
	}
	driver, set := filepath.Join(folder, "driver"), filepath.Join(folder, "tuning.txt")
	if err := os.WriteFile(driver, source, 0o666); err != nil {
		return nil, err
	}
	if _, err := execute(ctx, l.program, "instances", "--domain", c.domain, "--instances", "tuning", "-o", set); err != nil {
		return nil, err
	}
	solve := strings.Fields("solve --jobs 1 --format csv --domain " + c.domain + " --heuristic " + c.heuristic + " --weight " + c.w)
	done, err := execute(ctx, interpreter, slices.Concat([]string{driver, fmt.Sprint(seed), c.w, set, l.program}, solve)...)
	return []byte(done.stdout), err
}

// perDirection sets a λ per direction against the single λ* of the same seed.
func (l *lab) perDirection(ctx context.Context) (sheet.Sheet, error) {
	results := sheet.Sheet{Title: "Test expansions with a λ per direction, over those with a single λ", Columns: []string{"cell", "seed 1", "five seeds"}}
	for _, c := range append([]contest{{"hanoi", "pdb-10+2", "1.2"}}, contests...) {
		l.progressf("%s per direction", c)
		var ratios []float64
		for seed := 1; seed <= seeds; seed++ {
			var means [2]float64
			for i, kind := range []string{"", "--per-direction"} {
				if _, _, err := l.lambdatune(ctx, fmt.Sprint("tune", c.flags(), kind, " --seed ", seed), "--db", l.seedDB(seed)); err != nil {
					return results, err
				}
				scores, _, err := l.lambdatune(ctx, "test --optimum none --lambda tuned"+c.flags()+kind, "--db", l.seedDB(seed))
				if err != nil {
					return results, err
				}
				means[i] = sum(scores, "mean_expansions")
			}
			ratios = append(ratios, means[1]/means[0])
		}
		results.Add(sheet.String(c.String()), sheet.Fixed(ratios[0], 3), sheet.Fixed(stat.GeometricMean(ratios, nil), 3))
	}
	return results, nil
}
