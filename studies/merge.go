package studies

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/lambdatune/lambdatune/studies/table"
)

// Merge adds all that the input databases hold to the one at path, which it
// creates if need be. It changes everything or nothing, and merging an input
// again adds only what is new. Studies of one cell must have the same set-up.
func Merge(ctx context.Context, path string, mode Mode, inputs ...string) error {
	var snapshots []snapshot
	first := map[table.Cell]*Study{}
	for _, input := range inputs {
		if _, err := os.Stat(input); err != nil {
			return fmt.Errorf("%w; name databases that exist", err)
		}
		s, err := takeSnapshot(ctx, input)
		if err != nil {
			return err
		}
		// Inputs that disagree are refused before a new database is created.
		for i := range s.plans {
			study := &s.plans[i].Study
			first[study.Cell] = cmp.Or(first[study.Cell], study)
			if err := first[study.Cell].Conflict(study); err != nil {
				return fmt.Errorf("%s disagrees with an input before it: %w", input, err)
			}
		}
		snapshots = append(snapshots, s)
	}
	db, err := Open(ctx, path, mode)
	if err != nil {
		return err
	}
	err = db.write(ctx, func(tx *sql.Tx) error {
		for i, s := range snapshots {
			if err := cmp.Or(ctx.Err(), s.addTo(tx)); err != nil {
				return fmt.Errorf("merging %s: %w", inputs[i], err)
			}
		}
		return nil
	})
	return errors.Join(err, db.Close())
}

// snapshot is the contents of a database.
type snapshot struct {
	plans     []Plan
	scores    []Score
	searches  []storedSearch
	instances []numberedInstance
}

type storedSearch struct {
	Setting
	Search
}

type numberedInstance struct {
	Instance
	id InstanceID
}

// takeSnapshot reads what refers before what is referred to, so the database may be in use.
func takeSnapshot(ctx context.Context, path string) (s snapshot, err error) {
	db, err := Open(ctx, path, ReadOnly)
	if errors.Is(err, ErrNoDatabase) {
		return s, nil // its process was killed before it stored anything
	} else if err != nil {
		return s, err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	all, err := db.Studies(ctx)
	for i := 0; err == nil && i < len(all); i++ {
		s.plans = append(s.plans, Plan{Study: all[i]})
		s.plans[i].Instances, err = db.TuningSet(ctx, &all[i])
	}
	if err != nil {
		return s, err
	}
	if s.scores, err = db.Scores(ctx); err != nil {
		return s, err
	}
	s.searches, err = read(ctx, db, func(s *storedSearch) []any {
		setting := []any{&s.Heuristic, &s.Algorithm, &s.Bound, &s.Runner, (*decimal)(&s.W), (*decimal)(&s.Lambda.Forward), (*decimal)(&s.Lambda.Backward)}
		return append(setting, searchFields(&s.Search)...)
	}, `SELECT `+settingColumns+`, `+searchColumns+` FROM searches`)
	if err != nil {
		return s, err
	}
	s.instances, err = read(ctx, db, func(i *numberedInstance) []any { return append(instanceFields(&i.Instance), &i.id) },
		`SELECT `+instanceColumns+`, id FROM instances ORDER BY id`)
	return s, err
}

func (s *snapshot) addTo(tx *sql.Tx) error {
	for i := range s.plans {
		if err := addStudy(tx, &s.plans[i]); err != nil {
			return err
		}
	}
	renumbered := map[InstanceID]InstanceID{}
	for _, instance := range s.instances {
		ids, err := intern(tx, []Instance{instance.Instance})
		if err != nil {
			return err
		}
		renumbered[instance.id] = ids[0]
	}
	for _, stored := range s.searches {
		stored.Instance = renumbered[stored.Instance]
		if _, err := tx.Exec(insertSearch, stored.Search.values(stored.Setting)...); err != nil {
			return err
		}
	}
	return saveScores(tx, s.scores)
}

// addStudy relies on equal set-ups giving equal trials: the longer list wins.
func addStudy(tx *sql.Tx, plan *Plan) error {
	id, err := register(tx, plan)
	if err != nil {
		return err
	}
	stored, err := collect(tx, trialFields, selectTrials, id)
	if err != nil {
		return err
	}
	common := min(len(stored), len(plan.Trials))
	if !slices.EqualFunc(stored[:common], plan.Trials[:common], func(a, b Trial) bool {
		return a.Lambda == b.Lambda && a.State == b.State && a.Expansions == b.Expansions
	}) {
		return fmt.Errorf("the study %s has the same set-up but other trials, as from a runner that is not repeatable; keep the two in separate databases", plan.Cell)
	}
	for _, trial := range plan.Trials[common:] {
		if _, err := tx.Exec(insertTrial, trial.values(id)...); err != nil {
			return err
		}
	}
	if len(plan.Trials) >= len(stored) {
		_, err = tx.Exec(setObstacle, plan.Obstacle, id)
	}
	return err
}
