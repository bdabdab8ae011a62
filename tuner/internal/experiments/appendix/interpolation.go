package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
)

// betweenWeights are cheap cells, each halfway between two of the paper's W, where interpolation knows least.
var betweenWeights = []table.Cell{
	paperCell(domains.Pancake, "gap", 1.35), paperCell(domains.Pancake, "gap", 2.5),
	paperCell(domains.Pancake, "gap-1", 1.35), paperCell(domains.Pancake, "gap-1", 2.5),
	paperCell(domains.Hanoi, "pdb-10+2", 2.5),
}

func paperCell(domain domains.Name, heuristic string, w float64) table.Cell {
	row := table.Row{Domain: string(domain), Size: domain.PublishedSize(), Heuristic: heuristic}
	return table.Cell{Row: row, W: solver.Round(w)}
}

// heldOutInstances is modest, since each Hanoi instance needs a pattern database of its own.
const heldOutInstances = 600

// interpolation sets values interpolated from the shipped table against values tuned
// and confirmed at that very W, on instances that neither has seen.
func (a *appendix) interpolation(ctx context.Context) ([]sheet.Sheet, error) {
	losses := sheet.Sheet{
		Title:   "Expansions of interpolated values over tuned ones, with 95% intervals",
		Columns: []string{"cell", "λ*", "XBAE*", "XBAE* over tuned λ*"},
	}
	for _, cell := range betweenWeights {
		if !a.Chosen(cell.String()) {
			continue
		}
		a.Logf("%s", cell)
		tuned, set, err := a.tuneBetween(ctx, cell)
		if err != nil {
			return []sheet.Sheet{losses}, err
		}
		lambda, errLambda := runBothWays(ctx, set, cell, tuned)
		xbae, errXBAE := runBothWays(ctx, set, cell.As(kind.XBAE), tuned)
		if err := errors.Join(errLambda, errXBAE); err != nil {
			return []sheet.Sheet{losses}, err
		}
		losses.Add(sheet.String(cell.String()), ratio(lambda.interpolated, lambda.tuned),
			ratio(xbae.interpolated, xbae.tuned), ratio(xbae.interpolated, lambda.tuned))
	}
	return []sheet.Sheet{losses}, nil
}

func ratio(ours, theirs []float64) sheet.Value {
	r := studies.PairedRatio(ours, theirs)
	return sheet.String(fmt.Sprintf("%.3f (%.2f–%.2f)", r.Estimate, r.Low, r.High))
}

// tuneBetween tunes and confirms λ and XBAE* in a cell, and draws instances like those that they tuned on.
func (a *appendix) tuneBetween(ctx context.Context, cell table.Cell) (tuned table.Table, _ *instances.Set, _ error) {
	for _, algorithm := range []string{"wbae", "xbae"} {
		words := "tune --confirm --format json --algorithm " + algorithm + " " + cellFlags(cell)
		args := append(strings.Fields(words), "--db", a.Path("interpolation.db"))
		printed, _, err := harness.Run(ctx, a.Program, args...)
		if err != nil {
			return nil, nil, err
		}
		entries, err := table.Parse("the output of tune", []byte(printed))
		if err != nil {
			return nil, nil, err
		}
		tuned = append(tuned, entries...)
	}
	var loader instances.Loader
	// XBAE*'s tuning set holds λ's, so the further instances avoid both.
	tuning, err := loader.Load(domains.Name(cell.Domain), instances.Spec(tuned[len(tuned)-1].Origin.TuningSet))
	if err != nil {
		return nil, nil, err
	}
	set, err := loader.Further(tuning, "held out", heldOutInstances)
	return tuned, set, err
}

// bothWays are expansions by instance.
type bothWays struct{ interpolated, tuned []float64 }

func runBothWays(ctx context.Context, set *instances.Set, cell table.Cell, tuned table.Table) (bothWays, error) {
	between, errBetween := slices.Concat(table.Builtin(), table.BuiltinXBAE()).InterpolateValues(cell)
	entry, errTuned := tuned.Lookup(cell)
	if err := errors.Join(errBetween, errTuned); err != nil {
		return bothWays{}, err
	}
	batch := func(values kind.Values) tuner.Batch {
		return tuner.Batch{Set: set, Heuristic: cell.Heuristic, Params: values.Params(cell.Kind().Algorithm(), cell.W)}
	}
	batches, err := tuner.Solve(ctx, []tuner.Batch{batch(between), batch(entry.Values())}, tuner.Options{})
	var expansions [2][]float64
	for i, solutions := range batches {
		for _, found := range solutions {
			if found.Status != solver.Solved {
				return bothWays{}, errors.Join(err, fmt.Errorf("a search of %s ended as %s", cell, found.Status))
			}
			expansions[i] = append(expansions[i], float64(found.Expansions))
		}
	}
	return bothWays{expansions[0], expansions[1]}, err
}
