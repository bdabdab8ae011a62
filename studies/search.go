package studies

import (
	"cmp"
	"context"
	"database/sql"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// Instance is an instance as the database knows it.
type Instance struct {
	Domain, Size string
	// Content is the key of its searches, Identity the key of the overlap check.
	Content, Identity string
	Name              string
}

// InstanceID is the number of an Instance in one database.
type InstanceID int64

// Intern stores the instances that are new, and returns the numbers of all. These
// hold until db is closed, since [Compact] refuses to run until then.
func (db *DB) Intern(ctx context.Context, instances []Instance) (ids []InstanceID, err error) {
	if err := db.use.hold(db.useFile()); err != nil {
		return nil, err
	}
	err = db.write(ctx, func(tx *sql.Tx) error {
		ids, err = intern(tx, instances)
		return err
	})
	return ids, err
}

func intern(tx *sql.Tx, instances []Instance) ([]InstanceID, error) {
	ids := make([]InstanceID, len(instances))
	for i, instance := range instances {
		var err error
		if ids[i], err = internOne(tx, instance); err != nil {
			return nil, err
		}
	}
	return ids, nil
}

var insertInstance = `INSERT ` + insertion("instances", instanceColumns) + ` ON CONFLICT DO NOTHING`

// internOne avoids RETURNING, for which SQLite makes a temporary table each time.
func internOne(tx *sql.Tx, i Instance) (id InstanceID, err error) {
	result, err := tx.Exec(insertInstance, i.Domain, i.Size, i.Content, i.Identity, i.Name)
	if err != nil {
		return 0, err
	}
	if added, err := result.RowsAffected(); err != nil || added > 0 {
		last, lastErr := result.LastInsertId()
		return InstanceID(last), cmp.Or(err, lastErr)
	}
	err = tx.QueryRow(`SELECT id FROM instances WHERE (domain, size, content) = (?, ?, ?)`,
		i.Domain, i.Size, i.Content).Scan(&id)
	return id, err
}

// TuningSet returns the instances that a stored study tunes on.
func (db *DB) TuningSet(ctx context.Context, study *Study) ([]Instance, error) {
	return read(ctx, db, instanceFields, `SELECT `+qualified("i", instanceColumns)+`
		FROM study_instances s JOIN instances i ON i.id = s.instance_id
		WHERE s.study_id = ? ORDER BY s.position`, study.id)
}

const instanceColumns = "domain, size, content, identity, name"

func instanceFields(i *Instance) []any {
	return []any{&i.Domain, &i.Size, &i.Content, &i.Identity, &i.Name}
}

// Setting is all that decides a search, apart from the instance.
type Setting struct {
	Heuristic string
	Algorithm solver.Algorithm
	Bound     solver.Bound
	// Runner is an outside solver's command and seed, or empty.
	Runner string
	W      solver.Decimal
	Lambda solver.Lambda
	// Shape is zero unless the algorithm is XBAE*.
	Shape solver.Shape
	// Own has the values of an outside solver's own parameters.
	Own kind.Own
}

// Values returns the setting's λ, and any further values that its algorithm takes.
func (s Setting) Values() kind.Values {
	return kind.Values{Lambda: s.Lambda, Shape: s.Shape, Own: s.Own}
}

// With returns the setting with other values.
func (s Setting) With(v kind.Values) Setting {
	s.Lambda, s.Shape, s.Own = v.Lambda, v.Shape, v.Own
	return s
}

const settingColumns = "heuristic, algorithm, bound, runner, w, " + valueColumns

func (s Setting) values(more ...any) []any {
	return append([]any{s.Heuristic, s.Algorithm, s.Bound, s.Runner, s.W.Float()},
		valueValues(s.Algorithm, s.Values(), more...)...)
}

func settingFields(s *Setting, more ...any) []any {
	return append([]any{&s.Heuristic, &s.Algorithm, &s.Bound, &s.Runner, (*decimal)(&s.W)},
		valueFields(&s.Algorithm, func(v kind.Values) { *s = s.With(v) }, more...)...)
}

// RejectedSearch is the Status of a search whose values an outside solver has refused.
const RejectedSearch solver.Status = "rejected"

// Search is the best that is known of one Setting on one instance.
type Search struct {
	Instance InstanceID
	Status   solver.Status
	// Cost is the path's length, or NaN.
	Cost float64
	// Expansions is a lower bound unless Solved. For an outside solver it is
	// whatever that prints.
	Expansions float64
	Generated  int64
	Seconds    float64
	// Memory is the budget in bytes that proved too small, or 0. It is also 0 if
	// the search was stored without a check that the system had granted as much.
	Memory int64
	// Timings, unless 0, is the number of runs of which Seconds is the median. Storing such
	// a search replaces the time of one that is already solved.
	Timings int
}

// Measure returns one of the search's figures. It is a lower bound unless the search is solved.
func (s Search) Measure(m kind.Measure) float64 {
	switch m {
	case kind.Generated:
		return float64(s.Generated)
	case kind.Cost:
		return s.Cost
	case kind.Seconds:
		return s.Seconds
	default:
		return s.Expansions
	}
}

// WithMeasure returns the search with another value for one of its figures.
func (s Search) WithMeasure(m kind.Measure, value float64) Search {
	switch m {
	case kind.Generated:
		s.Generated = int64(math.Ceil(value))
	case kind.Cost:
		s.Cost = value
	case kind.Seconds:
		s.Seconds = value
	default:
		s.Expansions = value
	}
	return s
}

const (
	outcomeColumns = "instance_id, status, cost, expansions, generated, seconds"
	checkedMemory  = "memory * memory_checked"
	// searchColumns are for reading.
	searchColumns = outcomeColumns + ", " + checkedMemory + ", timings"
)

func searchFields(s *Search) []any {
	return []any{
		&s.Instance, &s.Status, (*optional)(&s.Cost), &s.Expansions, &s.Generated, &s.Seconds, &s.Memory, &s.Timings,
	}
}

// Searches returns what is stored or queued for a setting, by instance.
func (db *DB) Searches(ctx context.Context, setting Setting) (map[InstanceID]Search, error) {
	return db.SearchesBetween(ctx, setting, math.MinInt64, math.MaxInt64)
}

// SearchesBetween is [DB.Searches] for the instances numbered from first to last. It does not
// read those of the other sets, which may be many: all graphs share the names of their heuristics.
func (db *DB) SearchesBetween(
	ctx context.Context, setting Setting, first, last InstanceID,
) (map[InstanceID]Search, error) {
	if err := db.Flush(ctx); err != nil {
		return nil, err
	}
	all, err := read(ctx, db, searchFields, selectSearches, append(setting.values(), first, last)...)
	return byInstance(all), err
}

var selectSearches = `SELECT ` + searchColumns + ` FROM searches WHERE ` + equals(settingColumns) +
	` AND instance_id BETWEEN ? AND ?`

func byInstance(all []Search) map[InstanceID]Search {
	searches := make(map[InstanceID]Search, len(all))
	for _, search := range all {
		searches[search.Instance] = search
	}
	return searches
}

type storedSearch struct {
	Setting
	Search
}

// getsFurther is true if a search's ending replaces that of the stored one.
const getsFurther = `(excluded.status IN ('solved', 'rejected')
	OR excluded.expansions > expansions OR excluded.memory > ` + checkedMemory + `)`

// insertSearch never replaces a result by one that says less. Until a search is solved,
// each of its measures keeps the highest lower bound, since any may be the objective.
var insertSearch = `INSERT ` + insertion("searches", settingColumns+", "+outcomeColumns+", memory, memory_checked") + `
	ON CONFLICT DO UPDATE SET status = iif(` + getsFurther + `, excluded.status, status), cost = excluded.cost,
		expansions = max(excluded.expansions, expansions * (excluded.status != 'solved')),
		generated = max(excluded.generated, generated * (excluded.status != 'solved')),
		seconds = max(excluded.seconds, seconds * (excluded.status != 'solved')),
		memory = iif(` + getsFurther + `, excluded.memory, memory),
		memory_checked = iif(` + getsFurther + `, excluded.memory_checked, memory_checked)
	WHERE status NOT IN ('solved', 'rejected')
		AND (` + getsFurther + ` OR excluded.generated > generated OR excluded.seconds > seconds)`

// updateTime lets a merged time replace only one that rests on fewer runs.
var updateTime = `UPDATE searches SET seconds = ?, timings = ? WHERE ` + equals(settingColumns+", instance_id") +
	` AND status = 'solved' AND timings < ?`

func saveSearches(tx *sql.Tx, searches []storedSearch, from origin) error {
	var setting, row []any
	for i, s := range searches {
		if i == 0 || s.Setting != searches[i-1].Setting {
			setting = s.Setting.values()
		}
		row = append(append(row[:0], setting...),
			s.Instance, s.Status, s.Cost, s.Expansions, s.Generated, s.Seconds, s.Memory, s.Memory > 0)
		if _, err := tx.Exec(insertSearch, row...); err != nil {
			return err
		}
		if s.Timings == 0 {
			continue
		}
		fewer := s.Timings
		if from == fresh {
			fewer = math.MaxInt32
		}
		arguments := slices.Concat([]any{s.Seconds, s.Timings}, setting, []any{s.Instance, fewer})
		if _, err := tx.Exec(updateTime, arguments...); err != nil {
			return err
		}
	}
	return nil
}

// SaveSearch stores a search for good before it returns. For many, QueueSearch is faster.
func (db *DB) SaveSearch(ctx context.Context, setting Setting, search Search) error {
	return db.write(ctx, func(tx *sql.Tx) error {
		return saveSearches(tx, []storedSearch{{setting, search}}, fresh)
	})
}
