// Growth times the commands on databases of 100, 1,000 and 10,000 studies.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
)

type benchmark struct {
	harness.Env
	sizes  []int
	rounds int
}

func main() {
	var b benchmark
	pflag.IntSliceVar(&b.sizes, "sizes", []int{100, 1000, 10000}, "the numbers of studies")
	pflag.IntVar(&b.rounds, "rounds", 3, "how often each size runs")
	harness.Main(&b.Env, map[string]harness.Experiment{"": b.run})
}

// commands run on DB, a new copy of the database, and write into the folder OUT.
func (s shape) commands() []string {
	return []string{
		"test --db DB --jobs 1 " + s.tested,
		"report --db DB -o OUT/report.html " + s.reported,
		"status --db DB",
		"trials --db DB " + s.all,
		"export --db DB " + s.all,
		"get --db DB " + s.one,
		fmt.Sprintf("tune --db DB --jobs 1 --trials %d %s", trials, s.tuned),
		"merge --db OUT/merged.db DB",
		"remove --db DB --yes " + s.all,
	}
}

func (b *benchmark) run(ctx context.Context) ([]sheet.Sheet, error) {
	columns := []string{"studies of", "command"}
	for _, size := range b.sizes {
		columns = append(columns, fmt.Sprint(size))
	}
	for i := 1; i < len(b.sizes); i++ {
		columns = append(columns, fmt.Sprintf("%d over %d", b.sizes[i], b.sizes[i-1]))
	}
	tables := []sheet.Sheet{
		harness.TimedSheet("CPU seconds by the number of studies", b.rounds, columns...),
		harness.TimedSheet("Elapsed seconds", b.rounds, columns...),
	}
	for _, s := range shapes {
		for _, command := range s.commands() {
			name := strings.Fields(command)[0]
			if !b.Chosen(s.name + " " + name) {
				continue
			}
			runs, err := b.byTurns(ctx, s, command)
			if err != nil {
				return tables, err
			}
			for i, measure := range []harness.Measure{harness.CPUSeconds, harness.Seconds} {
				names := []sheet.Value{sheet.String(s.name), sheet.String(name)}
				tables[i].Add(append(names, growth(measure, runs)...)...)
			}
		}
	}
	return tables, nil
}

// growth returns the time at each size, and then its ratio to that at the size before.
func growth(measure harness.Measure, bySize []harness.Timings) []sheet.Value {
	var times, ratios []sheet.Value
	for i, runs := range bySize {
		times = append(times, measure.Of(runs).Median(2))
		if i > 0 {
			ratios = append(ratios, measure.Ratio(runs, bySize[i-1]).Spread(1))
		}
	}
	return slices.Concat(times, ratios)
}

func (b *benchmark) byTurns(ctx context.Context, s shape, command string) ([]harness.Timings, error) {
	var sides []harness.Side
	for _, size := range b.sizes {
		db, err := b.database(ctx, s, size)
		if err != nil {
			return nil, err
		}
		sides = append(sides, func() (timing harness.Timing, err error) {
			err = b.InScratch(func(folder string) (err error) {
				copied := filepath.Join(folder, filepath.Base(db))
				if _, _, err = harness.Run(ctx, "cp", db, copied); err == nil {
					args := arguments(command, size, copied, graphFile(filepath.Dir(db), 0))
					_, timing.Usage, err = harness.Run(ctx, b.Program, args...)
				}
				return err
			})
			return timing, err
		})
	}
	b.Logf("%s: %s", s.name, command)
	return harness.ByTurns(b.rounds, sides...)
}

// database returns the path of one with so many studies, which it builds unless an earlier run has.
func (b *benchmark) database(ctx context.Context, s shape, size int) (string, error) {
	folder, err := filepath.Abs(b.Path(filepath.Join("growth", sheet.FileName(s.name))))
	if err != nil {
		return "", err
	}
	path := filepath.Join(folder, fmt.Sprint(size, ".db"))
	if _, err := os.Stat(path); !errors.Is(err, os.ErrNotExist) {
		return path, err
	}
	b.Logf("%s: building %d studies", s.name, size)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return "", err
	}
	if err := s.build(ctx, path+".part", size); err != nil {
		return "", err
	}
	return path, os.Rename(path+".part", path)
}

func arguments(command string, size int, db, graph string) (args []string) {
	for _, word := range strings.Fields(command) {
		switch word {
		case "DB":
			args = append(args, db)
		case "GRAPH":
			args = append(args, "--graph", graph)
		case "WEIGHTS":
			for i := range size {
				args = append(args, "-w", weight(i).String())
			}
		case "LABELS":
			for i := range size {
				args = append(args, "--label="+label(i))
			}
		default:
			args = append(args, strings.Replace(word, "OUT", filepath.Dir(db), 1))
		}
	}
	return args
}
