package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// appendix tunes and tests the chosen cells of Appendix F, and writes the tables
// and the report. Every step resumes, and takes cheap cells first.
func (l *lab) appendix(ctx context.Context) ([]sheet.Sheet, error) {
	tuning, err := l.searchOnPaperDB(ctx, "tune --format json "+l.cells)
	if err := errors.Join(err, l.logTuning(tuning.usage)); err != nil {
		return nil, err
	}
	tuned, err := table.Parse("the output of tune", []byte(tuning.stdout))
	if err != nil {
		return nil, err
	}
	if err := l.write(ctx, "export", "appendix-f.json"); err != nil {
		return nil, err
	}
	if _, err := l.searchOnPaperDB(ctx, "test --lambda tuned,published "+l.cells); err != nil {
		return nil, err
	}
	if err := l.tunePerDirection(ctx, tuned); err != nil {
		return nil, err
	}
	if err := l.testFixedPolicies(ctx, tuned); err != nil {
		return nil, err
	}
	if err := l.write(ctx, "report", "appendix-f.html"); err != nil {
		return nil, err
	}
	return l.comparison(ctx)
}

func (l *lab) searchOnPaperDB(ctx context.Context, words string) (process, error) {
	l.progressf("lambdatune %s", words)
	return follow(ctx, l.progress, l.program, append(strings.Fields(words), "--memory", "20GiB", "--db", l.paperDB())...)
}

// write has a command write a file of the output folder from the paper's database.
func (l *lab) write(ctx context.Context, words, file string) error {
	_, err := execute(ctx, l.program, append(strings.Fields(words), "--db", l.paperDB(), "-o", filepath.Join(l.out, file))...)
	return err
}

func cellFlags(cell table.Cell) string {
	return fmt.Sprintf(" --domain %s --heuristic %s -w %s", cell.Domain, cell.Heuristic, cell.W)
}

// tunePerDirection takes Hanoi and pancakes at W from 1.1 to 2, and tests each pair
// of λ against the paper's best algorithms for the cell.
func (l *lab) tunePerDirection(ctx context.Context, tuned table.Table) error {
	chosen := slices.DeleteFunc(tuned.Select(table.Filter{Domains: []string{string(domains.Hanoi), string(domains.Pancake)}}),
		func(e table.Entry) bool { return e.W < solver.Round(1.1) || e.W > 2*solver.One })
	if len(chosen) == 0 {
		return nil
	}
	for _, e := range chosen {
		flags := " --per-direction" + cellFlags(e.Cell)
		if _, err := l.searchOnPaperDB(ctx, "tune"+flags); err != nil {
			return err
		}
		if _, err := l.searchOnPaperDB(ctx, "test --algorithm wbae --lambda tuned "+contenderFlags(paper.Best(e.Cell))+flags); err != nil {
			return err
		}
	}
	return l.write(ctx, "export --per-direction", "appendix-f-per-direction.json")
}

// testFixedPolicies adds the five fixed policies to each cell.
func (l *lab) testFixedPolicies(ctx context.Context, tuned table.Table) error {
	cheapFirst := slices.SortedFunc(slices.Values(tuned), func(a, b table.Entry) int {
		return cmp.Compare(a.Origin.MeanExpansions, b.Origin.MeanExpansions)
	})
	for _, e := range cheapFirst {
		uncapped, hopeless := "test --lambda tuned"+cellFlags(e.Cell), hopelessAtZero(e.Cell)
		for _, policy := range studies.FixedPolicies() {
			if policy != "0" || !hopeless {
				uncapped += " --lambda " + string(policy)
			}
		}
		_, err := l.searchOnPaperDB(ctx, uncapped)
		if err == nil && hopeless {
			_, err = l.searchOnPaperDB(ctx, fmt.Sprintf("test --lambda 0 --max-expansions %.0f%s", zeroCap*e.Origin.MeanExpansions, cellFlags(e.Cell)))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// zeroCap is where a hopeless search stops, in multiples of λ*'s mean on the tuning set.
const zeroCap = 3

// hopelessAtZero reports whether the paper's WBiA*, which orders as λ = 0 does, took
// over ten million expansions or did not finish. Some such searches outgrow 20 GiB.
func hopelessAtZero(cell table.Cell) bool {
	results := paper.In(cell)
	return len(results) > 0 && !slices.ContainsFunc(results, func(r paper.Result) bool { return r.Algorithm == solver.WBiA && r.Mean() < 1e7 })
}
