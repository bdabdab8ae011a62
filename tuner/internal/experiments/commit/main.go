// Commit times the program beside that of another commit, and fails if their results differ.
package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
)

type benchmark struct {
	harness.Env
	other  string
	rounds int
}

func main() {
	var b benchmark
	pflag.StringVar(&b.other, "other", "", "the other commit's program")
	pflag.IntVar(&b.rounds, "rounds", 3, "how often each side of a timing runs")
	harness.Main(&b.Env, map[string]harness.Experiment{"": b.run})
}

// run goes on after a workload that fails, so that one run shows all that differ.
func (b *benchmark) run(ctx context.Context) ([]sheet.Sheet, error) {
	if b.other == "" {
		return nil, errors.New("name the other program with --other; `make bench-commit COMMIT=...` builds it")
	}
	// How a program's file was written changes its peak by megabytes, so both run as copies.
	for name, program := range map[string]*string{"commit-this": &b.Program, "commit-other": &b.other} {
		if _, _, err := harness.Run(ctx, "cp", *program, b.Path(name)); err != nil {
			return nil, err
		}
		*program = b.Path(name)
	}
	if err := b.writeRunner(); err != nil {
		return nil, err
	}
	equal, errChecks := b.runChecks(ctx)
	times, errTimed := b.runTimed(ctx)
	return append(times, equal), errors.Join(errChecks, errTimed, ctx.Err())
}

func (b *benchmark) runChecks(ctx context.Context) (sheet.Sheet, error) {
	equal := sheet.Sheet{Title: "Results that equal the other commit's", Columns: []string{"workload", "rows"}}
	var failures []error
	for _, w := range checks {
		if !b.Chosen(w.name) || ctx.Err() != nil {
			continue
		}
		both, err := b.byTurns(ctx, w, 1)
		if err != nil {
			failures = append(failures, err)
			continue
		}
		equal.Add(sheet.String(w.name), sheet.Int(both.rows))
	}
	return equal, errors.Join(failures...)
}

func (b *benchmark) runTimed(ctx context.Context) ([]sheet.Sheet, error) {
	times := harness.TimedSheet("Whole processes with one job and equal results", b.rounds,
		"workload", "seconds", "the other's", "faster by", "in CPU time", "inside searches",
		"peak MiB", "the other's peak")
	var failures []error
	measured := map[string]comparison{}
	for _, w := range timed {
		if !b.Chosen(w.name) || ctx.Err() != nil {
			continue
		}
		both, err := b.byTurns(ctx, w, b.rounds)
		if err != nil {
			failures = append(failures, err)
			continue
		}
		measured[w.name] = both
		gain := func(m harness.Measure) sheet.Value { return m.Ratio(both.theirs, both.ours).Spread(2) }
		times.Add(sheet.String(w.name),
			harness.Seconds.Of(both.ours).Median(2), harness.Seconds.Of(both.theirs).Median(2),
			gain(harness.Seconds), gain(harness.CPUSeconds), gain(harness.NanosPerExpansion),
			peak(ctx, both.ours), peak(ctx, both.theirs))
	}
	growth := harness.TimedSheet("5,000 trials over 1,000", b.rounds, "program", "seconds", "CPU time")
	add := func(name string, many, few harness.Timings) {
		if many != nil && few != nil {
			growth.Add(sheet.String(name),
				harness.Seconds.Ratio(many, few).Spread(1), harness.CPUSeconds.Ratio(many, few).Spread(1))
		}
	}
	add("this", measured[manyTrials].ours, measured[fewTrials].ours)
	add("the other", measured[manyTrials].theirs, measured[fewTrials].theirs)
	return []sheet.Sheet{times, growth}, errors.Join(failures...)
}

// peak is only a bound if it is no higher than that of a program that does nothing, which has ours.
func peak(ctx context.Context, runs harness.Timings) sheet.Value {
	median := harness.PeakMiB.Of(runs).Median(0)
	_, idle, _ := harness.Run(ctx, "true")
	if runs[len(runs)-1].PeakMiB <= idle.PeakMiB {
		return sheet.String("≤ " + median.String())
	}
	return median
}

// comparison is both programs' runs of a workload, each of which gave the same rows.
type comparison struct {
	ours, theirs harness.Timings
	rows         int
}

func (b *benchmark) byTurns(ctx context.Context, w workload, rounds int) (comparison, error) {
	b.Logf("%s", w.name)
	var expected []result
	theirs := func() (timing harness.Timing, err error) {
		timing, expected, err = b.runOnce(ctx, b.other, w)
		return timing, err
	}
	ours := func() (harness.Timing, error) {
		timing, found, err := b.runOnce(ctx, b.Program, w)
		if err != nil {
			return timing, err
		}
		return timing, compare(found, expected)
	}
	runs, err := harness.ByTurns(rounds, theirs, ours)
	if err != nil {
		return comparison{}, fmt.Errorf("%s: %w", w.name, err)
	}
	both := comparison{ours: runs[1], theirs: runs[0]}
	for _, r := range expected {
		both.rows += len(r.rows)
	}
	return both, nil
}

// runOnce times the workload's commands, but not the reading of what they stored.
func (b *benchmark) runOnce(
	ctx context.Context, program string, w workload,
) (t harness.Timing, all []result, err error) {
	err = b.InScratch(func(folder string) error {
		db := filepath.Join(folder, "new.db")
		for _, command := range w.commands {
			args := append(b.arguments(command), "--db", db, "--jobs", "1")
			printed, usage, err := harness.RunCSV(ctx, program, "", args...)
			if err != nil {
				return err
			}
			if len(printed) == 0 {
				return fmt.Errorf("%s %s printed no row", program, command)
			}
			t.Add(usage)
			if strings.HasPrefix(command, "solve") {
				t.AddSolved(printed)
			}
			kept, err := stored(ctx, program, command, db)
			if err != nil {
				return err
			}
			all = append(append(all, kept...), result{command, printed})
		}
		return nil
	})
	return t, all, err
}

//go:embed runner.sh
var runnerScript []byte

const runnerFile, sizesFile = "commit-runner.sh", "commit-sizes.txt"

func (b *benchmark) writeRunner() error {
	var sizes []string
	for i := 1; i <= 24; i++ {
		sizes = append(sizes, strconv.Itoa(100+i*i))
	}
	_, err := b.WriteLines(sizesFile, sizes)
	return errors.Join(err, os.WriteFile(b.Path(runnerFile), runnerScript, 0o777))
}

func (b *benchmark) arguments(command string) []string {
	files := strings.NewReplacer("RUNNER", sheet.JoinWords([]string{b.Path(runnerFile)}), "SIZES", b.Path(sizesFile))
	words := strings.Fields(command)
	for i, word := range words {
		words[i] = files.Replace(word)
	}
	return words
}
