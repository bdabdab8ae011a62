// Package plan turns what a user asks of tune, slurm and solve into studies, jobs and searches.
// That of a test is [tuner.TestPlan].
package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/borrow"
	"github.com/lambdatune/lambdatune/tuner/internal/selection"
	"github.com/lambdatune/lambdatune/tuner/internal/sets"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

// Tune says what to tune, as the flags of `lambdatune tune` do.
type Tune struct {
	Cells selection.Cells
	Sets  *tuner.Sets
	// DB is the path of the database, which need not exist.
	DB string
	// Each of the sets may be left empty.
	Instances, TestInstances, FreshInstances instances.Spec
	// Lowest and Highest are the ends of the range of λ.
	Lowest, Highest studies.Policy
	// Study has what all cells share, like the protocol and the seed.
	Study tuner.Study
	// StartFrom names a table or a database for Study.Start, unless it is empty.
	StartFrom string
	// Confirm asks for a confirmation. So do FreshInstances and a ConfirmBudget.
	Confirm       bool
	ConfirmBudget float64
}

// StudiesBy is Studies under a time limit that has run since began, though reading a file
// cannot be interrupted. Sizing the sets may take most of the time, but leaves some to store them.
func (p Tune) StudiesBy(
	ctx context.Context, options tuner.Options, began time.Time, limit time.Duration,
) ([]tuner.Study, []table.Cell, error) {
	if limit == 0 {
		return p.Studies(ctx, options)
	}
	const grace = 1500 * time.Millisecond
	options.Deadline = began.Add(limit / 4 * 3)
	var wanted []tuner.Study
	var late []table.Cell
	done := make(chan error, 1)
	go func() {
		var err error
		wanted, late, err = p.Studies(ctx, options)
		done <- err
	}()
	select {
	case err := <-done:
		return wanted, late, err
	case <-time.After(time.Until(began.Add(limit).Add(grace))):
		return nil, nil,
			errors.New("the time was up while the instances were read, so no cell was tuned; raise --time-limit")
	}
}

// Studies loads the sets and returns a valid study per cell. late are the cells that
// the deadline left with no set.
func (p Tune) Studies(ctx context.Context, options tuner.Options) (all []tuner.Study, late []table.Cell, err error) {
	if p.StartFrom != "" {
		if p.Study.Start, err = selection.StartFrom(ctx, p.StartFrom); err != nil {
			return nil, nil, err
		}
	}
	if all, err = p.asGiven(); err != nil {
		return nil, nil, err
	}
	stored, err := studies.ReadAll(ctx, p.DB)
	if err != nil && !errors.Is(err, studies.ErrNoDatabase) {
		return nil, nil, err
	}
	if p.Instances == "" {
		if late, err = p.Sets.Enlarge(ctx, all, stored, options); err != nil {
			return nil, nil, err
		}
		all = slices.DeleteFunc(all, func(study tuner.Study) bool { return slices.Contains(late, study.Cell()) })
	}
	p.Sets.Home = filepath.Dir(studies.RealPath(p.DB))
	related := relatedAmong(stored)
	for i := range all {
		stored := related(all[i].Cell())
		p.Sets.WarnIfNothingIsHeldOut(all[i], stored)
		if p.Confirm || p.FreshInstances != "" || p.ConfirmBudget != 0 {
			if err := p.Sets.AddConfirm(&all[i], p.FreshInstances, p.ConfirmBudget, stored); err != nil {
				return nil, nil, err
			}
		}
		if err := all[i].Validate(); err != nil {
			return nil, nil, err
		}
		p.warnIfByName(all[i], stored)
	}
	return all, late, nil
}

// relatedAmong returns what finds the stored studies that can bear on a cell: those of any kind
// with its row, W and label.
func relatedAmong(stored []studies.Study) func(table.Cell) []studies.Study {
	ofAnyKind := map[table.Cell][]studies.Study{}
	for _, study := range stored {
		key := study.As(kind.Single)
		ofAnyKind[key] = append(ofAnyKind[key], study)
	}
	return func(cell table.Cell) []studies.Study { return ofAnyKind[cell.As(kind.Single)] }
}

func (p Tune) warnIfByName(study tuner.Study, stored []studies.Study) {
	isByName := func(was studies.Study) bool {
		return was.Cell == study.Cell() && len(was.Trials) > 0 && sets.IsStoredByName(study.Set, was.Fingerprint)
	}
	if p.Sets.Say != nil && slices.ContainsFunc(stored, isByName) {
		p.Sets.Say(fmt.Sprintf("warning: %s: an earlier version began this study, and knows the listed files by "+
			"their names alone; if they have changed, tune under a new --label", study.Cell()))
	}
}

func (p Tune) asGiven() (all []tuner.Study, err error) {
	rows, err := p.Cells.Rows(cmp.Or(p.Instances, instances.Tuning))
	if err != nil {
		return nil, err
	}
	study := p.Study
	study.PerDirection, study.Tunes, study.Label = p.Cells.PerDirection, p.Cells.Tunes, p.Cells.Label
	study.Flags = p.Sets.Reading.Flags()
	for _, row := range rows {
		study.Set, study.Heuristic = row.Set, row.Heuristic
		if study.TestSet, err = p.Sets.KeepApart(row.Set, p.TestInstances); err != nil {
			return nil, err
		}
		for _, study.W = range p.Cells.WeightsOrAll() {
			if study.Range, err = p.lambdaRange(study.W); err != nil {
				return nil, err
			}
			all = append(all, study)
		}
	}
	return all, nil
}

func (p Tune) lambdaRange(w solver.Decimal) (*tuner.Range, error) {
	lowest, err := p.Lowest.At(w)
	if err != nil {
		return nil, usage.Errorf("--lambda-min %s: %w", p.Lowest, err)
	}
	highest, err := p.Highest.At(w)
	if err != nil {
		return nil, usage.Errorf("--lambda-max %s: %w", p.Highest, err)
	}
	if lowest > highest {
		return nil, usage.Errorf("--lambda-min %s is above --lambda-max %s at W = %s; widen the range",
			p.Lowest, p.Highest, w)
	}
	return &tuner.Range{Min: lowest, Max: highest}, nil
}

// StartWarnings says which of the studies have begun in the database without the values that they would
// borrow now. [tuner.Tune] says so itself, but a cluster runs no task for a study that is finished.
func (p Tune) StartWarnings(ctx context.Context, wanted []tuner.Study) (warnings []string, err error) {
	if p.StartFrom == "" {
		return nil, nil
	}
	stored, err := studies.ReadAll(ctx, p.DB)
	if err != nil && !errors.Is(err, studies.ErrNoDatabase) {
		return nil, err
	}
	starts := map[table.Cell]table.Table{}
	for _, study := range wanted {
		starts[study.Cell()] = study.Start
	}
	for _, was := range stored {
		start, isWanted := starts[was.Cell]
		if !isWanted || len(was.Trials) == 0 {
			continue
		}
		if warning := borrow.Warning(start, &was); warning != "" {
			warnings = append(warnings, was.Cell.String()+": "+warning)
		}
	}
	return warnings, nil
}

// Protocol returns the protocol that a study asks for. A budget implies quick, and goes with no other.
func Protocol(s tuner.Study) (tuner.Protocol, error) {
	switch {
	case s.Budget > 0 && s.Protocol == "":
		return tuner.Quick, nil
	case s.Budget > 0 && s.Protocol != tuner.Quick:
		return "", usage.Errorf("--budget is for the protocol quick; leave it out, or --protocol %s", s.Protocol)
	}
	return s.Protocol, nil
}

// Parameters reads the declarations of a runner's own parameters.
func Parameters(declarations []string, runner tuner.Runner) (kind.Declared, error) {
	if len(declarations) > 0 && runner == nil {
		return kind.Declared{}, usage.Errorf(
			"--parameter is for an outside solver; name it with --runner, or leave --parameter out")
	}
	declared, err := kind.Declare(declarations...)
	if err != nil {
		return declared, usage.Errorf("--parameter: %w", err)
	}
	return declared, nil
}
