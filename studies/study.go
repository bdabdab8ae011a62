package studies

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"slices"

	"golang.org/x/sys/unix"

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
	// Objective is what the study minimises, as [kind.Measure.AsObjective] returns it. The
	// values of its trials, and what they spend, are in that unit.
	Objective kind.Measure
	// Sampler is the Go type of the sampler that takes the place of our TPE, if one does.
	Sampler string
	// MaxCostRatio is the most that the winner's paths may cost over the optimum, in total, or 0.
	MaxCostRatio float64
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
	// Start has the borrowed values that the study opens with. Once it has a trial, they stay.
	Start []kind.Values
	// Budget is the most work that the user allowed under the protocol quick, or 0 for the default.
	// BudgetSpent says that the budget has ended the study, with fewer trials than Wanted.
	Budget      float64
	BudgetSpent bool
	// RunnerHash is that of the outside solver's files, or empty if it is unknown.
	// RunnerBuild names the [RunnerBuild] whose searches the study uses.
	RunnerHash, RunnerBuild string
	// Sweep has points that were measured around the Winner. It is read only by [DB.ReadSweeps].
	Sweep []SweepPoint

	id int64
}

// Plan is a study to store, with its tuning set.
type Plan struct {
	Study
	Instances []Instance

	// A merge also needs the instances that it was confirmed on, and all points of its sweeps.
	fresh  []Instance
	points []SweepPoint
}

// Kind returns the kind of study, with any parameters of its own.
func (s Study) Kind() kind.Kind { return s.Cell.Kind().With(s.Parameters) }

// Region returns where the study looks.
func (s *Study) Region() kind.Region { return kind.Region{W: s.W, Min: s.Min, Max: s.Max} }

const (
	studyColumns = cellColumns + `, protocol, seed, lambda_min, lambda_max, runner, runner_cap, fingerprint,
		max_cost_ratio, instances, test_instances, test_fingerprint, flags, program, trials_wanted, obstacle,
		objective, own_parameters, sampler, work_budget, budget_spent, start, runner_hash, runner_build`
	selectStudies = `SELECT ` + studyColumns + `, id FROM studies`
)

func studyFields(s *Study) []any {
	return cellFields(&s.Cell, &s.Protocol, &s.Seed, (*decimal)(&s.Min), (*decimal)(&s.Max),
		&s.Runner, &s.RunnerCap, &s.Fingerprint, &s.MaxCostRatio, &s.TuningSet, &s.TestSet, &s.TestFingerprint,
		(*words)(&s.Flags), &s.Program, &s.Wanted, &s.Obstacle,
		(*objective)(&s.Objective), (*declared)(&s.Parameters), &s.Sampler, &s.Budget, &s.BudgetSpent,
		scanner(s.scanStart), &s.RunnerHash, &s.RunnerBuild, &s.id)
}

func (s *Study) values(more ...any) []any {
	return append(cellValues(s.Cell, s.Protocol, s.Seed, s.Min.Float(), s.Max.Float(),
		s.Runner, s.RunnerCap, s.Fingerprint, s.MaxCostRatio, s.TuningSet, s.TestSet, s.TestFingerprint,
		jsonArray(s.Flags), s.Program, s.Wanted, s.Obstacle,
		s.Objective.String(), s.Parameters.String(), s.Sampler, s.Budget, s.BudgetSpent, s.startColumn(),
		s.RunnerHash, s.RunnerBuild), more...)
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

// SetBudgetSpent records whether its budget has ended a study.
func (db *DB) SetBudgetSpent(ctx context.Context, study *Study, spent bool) error {
	study.BudgetSpent = spent
	return db.exec(ctx, `UPDATE studies SET budget_spent = ? WHERE id = ?`, spent, study.id)
}

// Register stores the studies that are new, and checks the set-up of those that
// are not. One with no trial takes the new set-up, unless it is running. It
// stores all or nothing. The plans' trials are ignored.
func (db *DB) Register(ctx context.Context, plans []Plan) error {
	return db.write(ctx, func(tx *sql.Tx) error {
		for i := range plans {
			if _, err := db.register(tx, &plans[i]); err != nil {
				return err
			}
		}
		return nil
	})
}

// find returns a cell's study with its trials, or nil.
func find(tx *sql.Tx, cell table.Cell) (*Study, error) {
	found, err := collect(tx, studyFields, selectStudies+" WHERE "+isCell, cellValues(cell)...)
	if err != nil || len(found) == 0 {
		return nil, err
	}
	stored := &found[0]
	if stored.Trials, err = collect(tx, stored.trialFields, selectTrials, stored.id); err != nil {
		return nil, err
	}
	finalists, err := collect(tx, finalistFields, selectConfirmation, stored.id)
	stored.Confirmation = confirmationOf(finalists)
	return stored, err
}

// register returns the study as it is then stored.
func (db *DB) register(tx *sql.Tx, plan *Plan) (*Study, error) {
	stored, err := find(tx, plan.Cell)
	if err != nil {
		return nil, err
	}
	if stored == nil {
		return insert(tx, plan)
	}
	if conflict := stored.Conflict(&plan.Study); conflict != nil {
		if len(stored.Trials) > 0 || db.isRunning(stored) {
			return nil, conflict
		}
		if _, err := tx.Exec(deleteStudy, stored.id); err != nil {
			return nil, err
		}
		return insert(tx, plan)
	}
	// The same instances may since have moved to another file.
	stored.Wanted, stored.TuningSet, stored.Flags = max(stored.Wanted, plan.Wanted), plan.TuningSet, plan.Flags
	// A budget below what the default one has bought would not repeat the study.
	if plan.Budget > stored.Budget && (stored.Budget > 0 || plan.Budget >= stored.Spent()) {
		stored.Budget, stored.BudgetSpent = plan.Budget, false
	}
	if len(stored.Trials) == 0 && !stored.startsWithAll(plan.Start) && !db.isRunning(stored) {
		stored.Start = plan.Start
	}
	if len(stored.Trials) == 0 && !db.isRunning(stored) {
		stored.RunnerHash, stored.RunnerBuild = plan.RunnerHash, plan.RunnerBuild
	}
	if plan.TestSet != "" {
		stored.TestSet, stored.TestFingerprint = plan.TestSet, plan.TestFingerprint
	}
	return stored, update(tx, stored)
}

func update(tx *sql.Tx, s *Study) error {
	_, err := tx.Exec(`UPDATE studies SET `+equals(studyColumns)+` WHERE id = ?`, s.values(s.id)...)
	return err
}

const memberColumns = "study_id, position, instance_id"

func insert(tx *sql.Tx, plan *Plan) (*Study, error) {
	s := plan.Study
	s.Trials, s.Confirmation = nil, nil
	statement := `INSERT ` + insertion("studies", studyColumns+", per_direction") + ` RETURNING id`
	if err := tx.QueryRow(statement, s.values(perDirection(s.Cell))...).Scan(&s.id); err != nil {
		return nil, err
	}
	ids, err := intern(tx, plan.Instances)
	for position := 0; err == nil && position < len(ids); position++ {
		_, err = tx.Exec(`INSERT `+insertion("study_instances", memberColumns), s.id, position, ids[position])
	}
	return &s, err
}

// deleteStudy leaves the rest to the schema's trigger.
const deleteStudy = `DELETE FROM studies WHERE id = ?`

// Remove deletes stored studies with their trials and scores, all or none. Their
// searches stay. It fails with ErrLocked if one is running.
func (db *DB) Remove(ctx context.Context, all []Study) error {
	return db.write(ctx, func(tx *sql.Tx) error {
		for i := range all {
			stored, err := find(tx, all[i].Cell)
			switch {
			case err != nil:
				return err
			case stored == nil:
				continue
			case db.isRunning(stored):
				return fmt.Errorf("%s: %w, so nothing was removed; stop that process first", stored.Cell, ErrLocked)
			case stored.id != all[i].id:
				return errors.New("a study was replaced meanwhile, so nothing was removed; run the command again")
			}
			if _, err := tx.Exec(deleteStudy, stored.id); err != nil {
				return err
			}
		}
		return nil
	})
}

// ErrLocked marks a study that someone else is running.
var ErrLocked = errors.New("the study is being run by another process")

// Lock makes the caller the only one to run a study, or fails with ErrLocked.
// The lock is the kernel's, on a file beside the database, so it ends the moment
// that its process does.
func (db *DB) Lock(study *Study) (unlock func(), err error) {
	path := db.lockFile(study)
	for {
		file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return nil, fmt.Errorf("locking the study %s: %w; the database's folder must be writable and have space",
				study.Cell, err)
		}
		if err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); err != nil {
			_ = file.Close()
			if errors.Is(err, unix.EWOULDBLOCK) {
				return nil, ErrLocked
			}
			return nil, db.noLocks(err)
		}
		// The last holder may have removed the file after we opened it.
		locked, lockedErr := file.Stat()
		if current, err := os.Stat(path); err == nil && lockedErr == nil && os.SameFile(locked, current) {
			return func() {
				_ = os.Remove(path) // a leftover file does no harm
				_ = file.Close()
			}, nil
		}
		if err := errors.Join(lockedErr, file.Close()); err != nil {
			return nil, err
		}
	}
}

func (db *DB) lockFile(study *Study) string { return fmt.Sprintf("%s-lock-%d", db.file, study.id) }

// isRunning reports whether some process holds the study's Lock. It creates no file.
func (db *DB) isRunning(study *Study) bool {
	file, err := os.Open(db.lockFile(study))
	if err != nil {
		return false
	}
	defer file.Close()
	return errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_SH|unix.LOCK_NB), unix.EWOULDBLOCK)
}

// Claim locks the study of a cell, and returns it as it then stands.
func (db *DB) Claim(ctx context.Context, cell table.Cell) (study Study, unlock func(), err error) {
	for {
		if study, err = db.Study(ctx, cell); err != nil {
			return study, nil, err
		}
		if unlock, err = db.Lock(&study); err != nil {
			return study, nil, err
		}
		// A write waits for a removal that began before the lock was taken.
		var current *Study
		err = db.write(ctx, func(tx *sql.Tx) (err error) {
			current, err = find(tx, cell)
			return err
		})
		if err == nil && current != nil && current.id == study.id {
			return *current, unlock, nil
		}
		if unlock(); err != nil {
			return study, nil, err
		}
	}
}
