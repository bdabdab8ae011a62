package studies

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/lambdatune/lambdatune/studies/table"
)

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
	if err := tx.QueryRow(`INSERT `+insertion("studies", studyColumns+", per_direction")+` RETURNING id`, s.values(perDirection(s.Cell))...).Scan(&s.id); err != nil {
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
