package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

var errNoCell = errors.New("no cell matches --only")

// matching returns the cells that --only chooses.
func matching[T fmt.Stringer](l *lab, cells []T) []T {
	return slices.DeleteFunc(slices.Clone(cells), func(cell T) bool { return !l.only.MatchString(cell.String()) })
}

// inParallel works on a cell per CPU.
func inParallel[T fmt.Stringer, R any](ctx context.Context, cells []T, work func(context.Context, T) (R, error)) ([]R, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(machine.CPUs())
	results := make([]R, len(cells))
	for i, cell := range cells {
		group.Go(func() (err error) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if results[i], err = work(ctx, cell); err != nil {
				return fmt.Errorf("%s: %w", cell, err)
			}
			return nil
		})
	}
	return results, group.Wait()
}
