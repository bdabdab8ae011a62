package studies

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Setup is all that decides a study's trials. It cannot change once there is one.
type Setup struct {
	Protocol string
	Seed     int64
	// Min and Max limit λ.
	Min, Max solver.Decimal
	// Runner is the outside solver's command, or empty.
	Runner string
	// Fingerprint identifies the tuning set by its contents.
	Fingerprint string
	// RunnerCap is the highest bound that the outside solver is given, or 0.
	RunnerCap float64
	// Parameters are the outside solver's own, which are tuned beside ours.
	Parameters kind.Declared
	// Objective is what the study minimises, as [kind.Measure.Objective] returns it. The
	// values of its trials, and what they spend, are in that unit.
	Objective kind.Measure
	// Sampler is the Go type of the sampler that takes the place of our TPE, if one does.
	Sampler string
}

// Study is the tuning of one cell.
type Study struct {
	table.Cell
	Setup
	// TuningSet and TestSet are the sets' names, and Flags the further
	// command-line flags with which they were read.
	TuningSet, TestSet string
	Flags              []string
	// TestFingerprint identifies TestSet's contents, if they are known.
	TestFingerprint string
	// Program is the version of lambdatune that began the study.
	Program string
	// Wanted is the largest number of trials that was asked for.
	Wanted int
	// Obstacle says what stopped the study short, if anything is known to have.
	Obstacle string
	Trials   []Trial
	// Confirmation is nil unless one was begun.
	Confirmation *Confirmation

	id int64
}

// Plan is a study to store, with its tuning set.
type Plan struct {
	Study
	Instances []Instance
}

// Kind returns the kind of study, with any parameters of its own.
func (s Study) Kind() kind.Kind { return s.Cell.Kind().With(s.Parameters) }

// Region returns where the study looks.
func (s *Study) Region() kind.Region { return kind.Region{W: s.W, Min: s.Min, Max: s.Max} }

const (
	studyColumns = cellColumns + `, protocol, seed, lambda_min, lambda_max, runner, runner_cap, fingerprint,
		instances, test_instances, test_fingerprint, flags, program, trials_wanted, obstacle,
		objective, own_parameters, sampler`
	selectStudies = `SELECT ` + studyColumns + `, id FROM studies`
)

func studyFields(s *Study) []any {
	return cellFields(&s.Cell, &s.Protocol, &s.Seed, (*decimal)(&s.Min), (*decimal)(&s.Max), &s.Runner, &s.RunnerCap, &s.Fingerprint,
		&s.TuningSet, &s.TestSet, &s.TestFingerprint, (*words)(&s.Flags), &s.Program, &s.Wanted, &s.Obstacle,
		(*objective)(&s.Objective), (*declared)(&s.Parameters), &s.Sampler, &s.id)
}

func (s *Study) values(more ...any) []any {
	return append(cellValues(s.Cell, s.Protocol, s.Seed, s.Min.Float(), s.Max.Float(), s.Runner, s.RunnerCap, s.Fingerprint,
		s.TuningSet, s.TestSet, s.TestFingerprint, jsonArray(s.Flags), s.Program, s.Wanted, s.Obstacle,
		s.Objective.String(), s.Parameters.String(), s.Sampler), more...)
}

// Studies returns all studies with their trials, in the order of Appendix F.
func (db *DB) Studies(ctx context.Context) ([]Study, error) {
	all, err := db.studies(ctx, "")
	slices.SortFunc(all, func(a, b Study) int { return a.Compare(b.Cell) })
	return all, err
}

// ReadAll returns the Studies of the database at path, which it does not change.
func ReadAll(ctx context.Context, path string) ([]Study, error) {
	db, err := Open(ctx, path, ReadOnly)
	if err != nil {
		return nil, err
	}
	all, err := db.Studies(ctx)
	return all, errors.Join(err, db.Close())
}

// ErrNoStudy marks a study that was never registered, or has been removed.
var ErrNoStudy = errors.New("no study")

// Study returns a registered study with its trials.
func (db *DB) Study(ctx context.Context, cell table.Cell) (Study, error) {
	found, err := db.studies(ctx, " WHERE "+isCell, cellValues(cell)...)
	if len(found) == 0 {
		return Study{}, cmp.Or(err, fmt.Errorf("%s has %w %s", db.path, ErrNoStudy, cell))
	}
	return found[0], err
}

func (db *DB) studies(ctx context.Context, where string, args ...any) ([]Study, error) {
	all, err := read(ctx, db, studyFields, selectStudies+where, args...)
	for i := 0; err == nil && i < len(all); i++ {
		// The confirmation first, so that its trials are there whatever is added meanwhile.
		var finalists []finalistRow
		if finalists, err = read(ctx, db, finalistFields, selectConfirmation, all[i].id); err == nil {
			all[i].Confirmation = confirmationOf(finalists)
			all[i].Trials, err = read(ctx, db, all[i].trialFields, selectTrials, all[i].id)
		}
	}
	return all, err
}

const setObstacle = `UPDATE studies SET obstacle = ? WHERE id = ?`

// SetObstacle records what stopped a study short; empty means nothing.
func (db *DB) SetObstacle(ctx context.Context, study *Study, obstacle string) error {
	study.Obstacle = obstacle
	return db.exec(ctx, setObstacle, obstacle, study.id)
}
