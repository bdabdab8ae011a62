package studies

import (
	"context"
	"database/sql"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
)

// RunnerBuild records that an outside solver, with files of some hash, has used the searches of a build.
// A build is a state of the solver that gives results of its own.
type RunnerBuild struct {
	Command, Hash, Build string
	// Repeats says whether a search gives the same when it is run again, once that has been tried.
	Repeats sql.NullBool
}

const buildColumns = "command, hash, build, repeats"

// RunnerBuilds returns all that are stored, in the order in which they were seen.
func (db *DB) RunnerBuilds(ctx context.Context) ([]RunnerBuild, error) {
	fields := func(b *RunnerBuild) []any { return []any{&b.Command, &b.Hash, &b.Build, &b.Repeats} }
	return read(ctx, db, fields, `SELECT `+buildColumns+` FROM runner_builds ORDER BY id`)
}

// SaveRunnerBuilds stores builds, and the RunnerHash of stored studies, all or nothing.
// A build that has once failed to repeat itself stays marked so.
func (db *DB) SaveRunnerBuilds(ctx context.Context, builds []RunnerBuild, rehashed []Study) error {
	return db.write(ctx, func(tx *sql.Tx) error {
		for i := range rehashed {
			_, err := tx.Exec(`UPDATE studies SET runner_hash = ? WHERE id = ?`, rehashed[i].RunnerHash, rehashed[i].id)
			if err != nil {
				return err
			}
		}
		return saveBuilds(tx, builds)
	})
}

func saveBuilds(tx *sql.Tx, builds []RunnerBuild) error {
	statement := `INSERT ` + insertion("runner_builds", buildColumns) + `
		ON CONFLICT DO UPDATE SET repeats = coalesce(min(repeats, excluded.repeats), repeats, excluded.repeats)`
	for _, b := range builds {
		if _, err := tx.Exec(statement, b.Command, b.Hash, b.Build, b.Repeats); err != nil {
			return err
		}
	}
	return nil
}

// EachEndedSearch visits the solved and the rejected searches that are stored for a cell's row, W and algorithm
// under a [Setting.Runner], each with its instance's Content. The solved come first, from the cheapest up.
func (db *DB) EachEndedSearch(
	ctx context.Context, cell table.Cell, runner string, visit func(content string, setting Setting, search Search),
) error {
	type row struct {
		storedSearch
		content string
	}
	fields := func(r *row) []any { return settingFields(&r.Setting, append(searchFields(&r.Search), &r.content)...) }
	rows, err := read(ctx, db, fields, `SELECT `+qualified("s", settingColumns+", "+outcomeColumns)+`, 0, 0, i.content
		FROM searches s JOIN instances i ON i.id = s.instance_id
		WHERE (i.domain, i.size, s.heuristic, s.algorithm, s.bound, s.runner, s.w) = (?, ?, ?, ?, ?, ?, ?)
			AND s.status IN ('solved', 'rejected')
		ORDER BY s.status = 'rejected', s.expansions, s.generated, s.seconds`,
		cell.Domain, cell.Size, cell.Heuristic, cell.Kind().Algorithm(), solver.GCD, runner, cell.W.Float())
	for i := 0; err == nil && i < len(rows); i++ {
		visit(rows[i].content, rows[i].Setting, rows[i].Search)
	}
	return err
}
