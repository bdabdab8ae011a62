package studies

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/lambdatune/lambdatune/studies/table"
)

// Distribute is the reverse of [Merge]. It gives each database in shares, which it
// creates if need be, the studies of its cells from the database at path, with the
// searches that they may reuse and the sets that they were tested on. It leaves out a
// study that has no trial, or that the other database is running or has taken as far.
func Distribute(ctx context.Context, path string, mode Mode, shares map[string][]table.Cell) error {
	if len(shares) == 0 {
		return nil
	}
	whole, err := takeSnapshot(ctx, path)
	if err != nil {
		return err
	}
	index := whole.index()
	for _, target := range slices.Sorted(maps.Keys(shares)) {
		plans := slices.DeleteFunc(slices.Clone(whole.plans), func(plan Plan) bool {
			return len(plan.Trials) == 0 || !slices.Contains(shares[target], plan.Cell)
		})
		if len(plans) == 0 {
			continue
		}
		db, err := Open(ctx, target, mode)
		if err != nil {
			return err
		}
		err = db.writeBetweenRuns(ctx, func(tx *sql.Tx) error {
			m := merger{db: db, tx: tx, input: path}
			return m.catchUp(plans, index)
		})
		if err = errors.Join(err, db.Close(), ctx.Err()); err != nil {
			return fmt.Errorf("copying studies from %s to %s: %w", path, target, err)
		}
	}
	return nil
}

// catchUp adds those of the plans that are ahead of the stored studies.
func (m *merger) catchUp(plans []Plan, index snapshotIndex) error {
	var ahead []Plan
	for _, plan := range plans {
		stored, err := find(m.tx, plan.Cell)
		if err != nil {
			return err
		}
		if stored == nil || !m.db.isRunning(stored) && plan.isAheadOf(stored) {
			ahead = append(ahead, plan)
		}
	}
	return m.add(index.partFor(ahead))
}

// snapshotIndex finds a snapshot's searches and test sets by their row and W.
type snapshotIndex struct {
	searches  map[table.Cell][]storedSearch
	testSets  map[table.Cell]map[testSet][]InstanceID
	instances map[InstanceID]numberedInstance
	builds    []RunnerBuild
}

func (s *snapshot) index() snapshotIndex {
	index := snapshotIndex{
		searches:  map[table.Cell][]storedSearch{},
		testSets:  map[table.Cell]map[testSet][]InstanceID{},
		instances: map[InstanceID]numberedInstance{},
		builds:    s.builds,
	}
	for _, instance := range s.instances {
		index.instances[instance.id] = instance
	}
	for _, stored := range s.searches {
		instance := index.instances[stored.Instance]
		row := table.Row{Domain: instance.Domain, Size: instance.Size, Heuristic: stored.Heuristic}
		cell := table.Cell{Row: row, W: stored.W}
		index.searches[cell] = append(index.searches[cell], stored)
	}
	for _, score := range s.scores {
		cell := table.Cell{Row: score.Row, W: score.W}
		if index.testSets[cell] == nil {
			index.testSets[cell] = map[testSet][]InstanceID{}
		}
		index.testSets[cell][score.testSet()] = s.testSets[score.testSet()]
	}
	return index
}

// partFor returns the plans, with the searches and test sets of their cells. It takes the
// searches on any instance, since a confirmation runs others than the tuning set.
func (index snapshotIndex) partFor(plans []Plan) *snapshot {
	part := &snapshot{plans: plans, builds: index.builds, testSets: map[testSet][]InstanceID{}}
	cells, used := map[table.Cell]bool{}, map[InstanceID]bool{}
	for _, plan := range plans {
		if cell := (table.Cell{Row: plan.Row, W: plan.W}); !cells[cell] {
			part.searches, cells[cell] = append(part.searches, index.searches[cell]...), true
			maps.Copy(part.testSets, index.testSets[cell])
		}
	}
	for _, stored := range part.searches {
		used[stored.Instance] = true
	}
	for _, members := range part.testSets {
		for _, id := range members {
			used[id] = true
		}
	}
	for _, id := range slices.Sorted(maps.Keys(used)) {
		part.instances = append(part.instances, index.instances[id])
	}
	return part
}
