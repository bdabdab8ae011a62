package studies

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/lambdatune/lambdatune/studies/table"
)

// Merge adds all that the input databases hold to the one at path, which it
// creates if need be. It changes everything or nothing, and merging an input
// again adds only what is new. Studies of one cell must have the same set-up,
// unless one has no trial. If their trials have diverged, the longer keeps the
// cell and the other is kept under a new label; [MergeAndTell] says which. Scores
// are added by the rules of [DB.SaveTest], except that a stored one wins a tie.
// It waits until no study that it would change is running.
func Merge(ctx context.Context, path string, mode Mode, inputs ...string) error {
	_, err := MergeAndTell(ctx, path, mode, inputs...)
	return err
}

// MergeAndTell is Merge, with a sentence on each study that had diverged.
func MergeAndTell(ctx context.Context, path string, mode Mode, inputs ...string) (notes []string, err error) {
	snapshots, err := takeSnapshots(ctx, inputs)
	if err != nil {
		return nil, err
	}
	db, err := Open(ctx, path, mode)
	if err != nil {
		return nil, err
	}
	err = db.writeBetweenRuns(ctx, func(tx *sql.Tx) error {
		notes = nil
		for i, s := range snapshots {
			m := merger{db: db, tx: tx, input: inputs[i]}
			if err := cmp.Or(ctx.Err(), m.add(&s)); err != nil {
				return fmt.Errorf("merging %s: %w", inputs[i], err)
			}
			notes = append(notes, m.notes...)
		}
		return nil
	})
	if err = errors.Join(err, db.Close()); err != nil {
		return nil, err
	}
	return notes, nil
}

// runningError stops a merge that would change a study under the process that runs it.
type runningError struct{ study *Study }

func (e runningError) Error() string { return fmt.Sprintf("%s: %v", e.study.Cell, ErrLocked) }

// writeBetweenRuns is write, again after each run that was in the way. It holds nothing meanwhile. A run that
// starts during the transaction does no harm, since Claim reads its study afterwards.
func (db *DB) writeBetweenRuns(ctx context.Context, change func(*sql.Tx) error) error {
	for {
		var running runningError
		if err := db.write(ctx, change); !errors.As(err, &running) {
			return err
		}
		const notice = "waiting for another process to finish the study %s in %s"
		end := db.notices.begin(fmt.Sprintf(notice, running.study.Cell, db.path))
		for ctx.Err() == nil && db.isRunning(running.study) {
			time.Sleep(50 * time.Millisecond)
		}
		end()
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
}

// takeSnapshots refuses inputs that disagree, before a new database is created.
func takeSnapshots(ctx context.Context, inputs []string) (snapshots []snapshot, err error) {
	first := map[table.Cell]*Study{}
	for _, input := range inputs {
		if _, err := os.Stat(input); err != nil {
			return nil, fmt.Errorf("%w; name databases that exist", err)
		}
		s, err := takeSnapshot(ctx, input)
		if err != nil {
			return nil, err
		}
		for i := range s.plans {
			if study := &s.plans[i].Study; len(study.Trials) > 0 {
				first[study.Cell] = cmp.Or(first[study.Cell], study)
				if err := first[study.Cell].Conflict(study); err != nil {
					return nil, fmt.Errorf("%s disagrees with an input before it: %w", input, err)
				}
			}
		}
		snapshots = append(snapshots, s)
	}
	return snapshots, nil
}

// snapshot is the contents of a database.
type snapshot struct {
	plans     []Plan
	scores    []storedScore
	testSets  map[testSet][]InstanceID
	searches  []storedSearch
	instances []numberedInstance
	builds    []RunnerBuild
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
	points, err := db.sweeps(ctx)
	if err != nil {
		return s, err
	}
	all, err := db.Studies(ctx)
	for i := 0; err == nil && i < len(all); i++ {
		s.plans = append(s.plans, Plan{Study: all[i], points: points[all[i].id]})
		if s.plans[i].Instances, err = db.TuningSet(ctx, &all[i]); err == nil {
			s.plans[i].fresh, err = db.FreshInstances(ctx, &all[i])
		}
	}
	if err != nil {
		return s, err
	}
	if s.scores, err = db.storedScores(ctx); err != nil {
		return s, err
	}
	if s.testSets, err = db.testSets(ctx); err != nil {
		return s, err
	}
	fields := func(s *storedSearch) []any { return settingFields(&s.Setting, searchFields(&s.Search)...) }
	s.searches, err = read(ctx, db, fields, `SELECT `+settingColumns+`, `+searchColumns+` FROM searches`)
	if err != nil {
		return s, err
	}
	if s.builds, err = db.RunnerBuilds(ctx); err != nil {
		return s, err
	}
	numbered := func(i *numberedInstance) []any { return append(instanceFields(&i.Instance), &i.id) }
	s.instances, err = read(ctx, db, numbered, `SELECT `+instanceColumns+`, id FROM instances ORDER BY id`)
	return s, err
}

// merger adds one input to a database.
type merger struct {
	db    *DB
	tx    *sql.Tx
	input string
	notes []string
	// labels are those that the input's studies have here.
	labels map[table.Cell]string
}

func (m *merger) note(format string, args ...any) {
	m.notes = append(m.notes, fmt.Sprintf(format, args...))
}

func (m *merger) add(s *snapshot) error {
	m.labels = map[table.Cell]string{}
	for i := range s.plans {
		if err := m.addStudy(s.plans[i]); err != nil {
			return err
		}
	}
	if err := saveBuilds(m.tx, s.builds); err != nil {
		return err
	}
	renumbered := map[InstanceID]InstanceID{}
	for _, instance := range s.instances {
		id, err := internOne(m.tx, instance.Instance)
		if err != nil {
			return err
		}
		renumbered[instance.id] = id
	}
	searches := slices.Clone(s.searches)
	for i := range searches {
		searches[i].Instance = renumbered[searches[i].Instance]
	}
	if err := saveSearches(m.tx, searches, merged); err != nil {
		return err
	}
	for set, members := range s.testSets {
		members = slices.Clone(members)
		for i := range members {
			members[i] = renumbered[members[i]]
		}
		if err := set.save(m.tx, members); err != nil {
			return err
		}
	}
	scores := slices.Clone(s.scores)
	for i := range scores {
		if label, moved := m.labels[scores[i].Cell]; moved {
			scores[i].Label = label
		}
	}
	return saveScores(m.tx, scores, merged)
}

// agree reports whether one list of trials starts with the other.
func agree(a, b []Trial) bool {
	common := min(len(a), len(b))
	return slices.EqualFunc(a[:common], b[:common], func(a, b Trial) bool {
		return a.Values() == b.Values() && a.State == b.State && a.Expansions == b.Expansions && a.Source == b.Source
	})
}

// addStudy continues the stored study of the plan's cell if their trials agree.
// Otherwise the plan goes to the first label "diverged-N" that is free or agrees.
func (m *merger) addStudy(plan Plan) error {
	home, err := find(m.tx, plan.Cell)
	switch {
	case err != nil:
		return err
	case home != nil && len(plan.Trials) == 0 && home.Conflict(&plan.Study) != nil:
		m.note("the study %s of %s has another set-up and no trial, so it is left out", plan.Cell, m.input)
		return nil
	case home == nil || home.Conflict(&plan.Study) != nil || agree(home.Trials, plan.Trials):
		_, err := m.extend(&plan) // which refuses a conflict
		return err
	}
	for n, free := 1, false; !free; n++ {
		plan.Label = strings.TrimPrefix(fmt.Sprintf("%s-diverged-%d", home.Label, n), "-")
		there, err := find(m.tx, plan.Cell)
		if err != nil {
			return err
		}
		free = there == nil || there.Conflict(&plan.Study) == nil && agree(there.Trials, plan.Trials)
	}
	aside, err := m.extend(&plan)
	if err != nil {
		return err
	}
	cell, kept, other := home.Cell, "the stored one", "that of "+m.input
	if len(aside.Trials) > len(home.Trials) {
		if err := m.swapLabels(home, aside); err != nil {
			return err
		}
		home, aside, kept, other = aside, home, other, kept
	} else {
		m.labels[cell] = aside.Label
	}
	m.note("two studies %s have the same set-up but have diverged, "+
		"as with another version of the sampler or a runner that is not repeatable: "+
		"%s (%d trials, method %s) keeps the cell, and %s (%d trials, method %s) is kept under --label %s",
		cell, kept, len(home.Trials), home.Method(), other, len(aside.Trials), aside.Method(), aside.Label)
	return nil
}

func (p *Plan) isAheadOf(stored *Study) bool {
	return len(p.Trials) > len(stored.Trials) || p.Confirmation.supersedes(stored.Confirmation)
}

// extend registers a plan whose trials agree with any that are stored, and adds the rest.
func (m *merger) extend(plan *Plan) (*Study, error) {
	stored, err := m.db.register(m.tx, plan)
	if err != nil {
		return nil, err
	}
	if plan.isAheadOf(stored) && m.db.isRunning(stored) {
		return nil, runningError{stored}
	}
	if err := stored.saveSweep(m.tx, plan.points); err != nil {
		return nil, err
	}
	err = saveFresh(m.tx, stored.id, plan.fresh)
	if err == nil && plan.Confirmation.supersedes(stored.Confirmation) {
		err = saveConfirmation(m.tx, stored.id, plan.Confirmation)
	}
	if err != nil || len(plan.Trials) < len(stored.Trials) {
		return stored, err
	}
	for _, trial := range plan.Trials[len(stored.Trials):] {
		if _, err := m.tx.Exec(insertTrial, stored.trialValues(trial)...); err != nil {
			return nil, err
		}
	}
	stored.BudgetSpent = plan.BudgetSpent || stored.BudgetSpent && len(plan.Trials) == len(stored.Trials)
	if len(plan.Trials) > len(stored.Trials) {
		stored.Start, stored.RunnerHash, stored.RunnerBuild = plan.Start, plan.RunnerHash, plan.RunnerBuild
	}
	stored.Trials, stored.Obstacle = plan.Trials, plan.Obstacle
	return stored, update(m.tx, stored)
}

// swapLabels also takes each study's scores along.
func (m *merger) swapLabels(a, b *Study) error {
	for _, study := range []*Study{a, b} {
		if m.db.isRunning(study) {
			return runningError{study}
		}
	}
	between := a.Cell
	between.Label = "\n" // no study can have it
	for _, move := range [][2]table.Cell{{a.Cell, between}, {b.Cell, a.Cell}, {between, b.Cell}} {
		for _, name := range []string{"studies", "scores"} {
			values := append([]any{move[1].Label}, cellValues(move[0])...)
			if _, err := m.tx.Exec(`UPDATE `+name+` SET label = ? WHERE `+isCell, values...); err != nil {
				return err
			}
		}
	}
	a.Label, b.Label = b.Label, a.Label
	return nil
}
