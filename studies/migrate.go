package studies

import (
	"database/sql"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

func (db *DB) versionOf(q querier) (version int64, err error) {
	if err = q.QueryRow("PRAGMA user_version").Scan(&version); err == nil && version > schemaVersion {
		err = db.newer(version)
	}
	return version, err
}

// upgrade brings an older database up to date, whole or not at all, for a change that is about to be made. It tries
// the change and takes it back, so that one that is refused leaves the file as it was. The change itself needs
// another transaction, in which a user's foreign keys hold.
func (db *DB) upgrade(change func(*sql.Tx) error) error {
	if db.version.Load() == schemaVersion {
		return nil
	}
	const notice = "bringing %s up to format version %d, which is done once"
	defer db.notices.begin(fmt.Sprintf(notice, db.path, schemaVersion))()
	// With foreign keys on, dropping a table would delete the rows that refer to it, or fail.
	err := db.commitWithoutForeignKeys(func(tx *sql.Tx) error {
		version, err := db.versionOf(tx)
		if err != nil || version == schemaVersion {
			return err // another process was first
		}
		m := migration{tx: tx, from: version}
		if m.run(); m.err != nil {
			return fmt.Errorf("bringing the database from format version %d to %d: %w", version, schemaVersion, m.err)
		}
		if _, err := tx.Exec("SAVEPOINT migrated"); err != nil {
			return err
		}
		if err := change(tx); err != nil {
			return err
		}
		_, err = tx.Exec("ROLLBACK TO migrated")
		return err
	})
	if err == nil {
		db.version.Store(schemaVersion)
	}
	return err
}

// migration makes a database of any earlier version match schema.sql, and keeps all that a user has added to it.
// It follows "Making Other Kinds Of Table Schema Changes" in https://sqlite.org/lang_altertable.html, but checks no
// foreign keys at the end: every key keeps its value, and a user's rows that were already amiss must not stop it.
type migration struct {
	tx   *sql.Tx
	from int64
	// err is the first error. After it, no statement runs.
	err error
}

func (m *migration) run() {
	// This pragma lets ALTER TABLE pass over a user's view that no longer works. We never write the schema ourselves.
	m.exec("PRAGMA writable_schema = ON")
	defer func() { _, _ = m.tx.Exec("PRAGMA writable_schema = OFF; PRAGMA legacy_alter_table = OFF") }() // cannot fail
	for _, o := range schema() {
		m.freeNames(&o)
	}
	// No trigger may fire, and a table that is dropped would take its own along.
	triggers := m.entries("type = 'trigger'")
	for _, trigger := range triggers {
		m.exec("DROP TRIGGER " + quote(trigger.name))
	}
	// From here on, a table that is renamed takes the place of another, so what refers to that must stay as it is.
	m.exec("PRAGMA legacy_alter_table = ON")
	for _, o := range schema() {
		if o.isTrigger {
			triggers = slices.DeleteFunc(triggers, func(e entry) bool { return strings.EqualFold(e.name, o.name) })
		}
		if o.isTrigger || o.since > m.from {
			m.exec(o.sql)
		} else {
			m.alter(&o)
		}
	}
	if m.from == 1 {
		// It had no trigger, so a user's DELETE left rows that a new study of the same number would inherit.
		m.exec(`DELETE FROM trials WHERE study_id NOT IN (SELECT id FROM studies);
			DELETE FROM study_instances WHERE study_id NOT IN (SELECT id FROM studies)`)
	}
	for _, trigger := range triggers {
		m.exec(trigger.sql)
	}
	m.exec(fmt.Sprint("PRAGMA user_version = ", schemaVersion))
}

// freeNames renames what a user has named like a table, trigger or column that is new.
func (m *migration) freeNames(o *object) {
	if o.since > m.from {
		for _, e := range m.entries("name = ? COLLATE NOCASE AND (type = 'trigger') = ?", o.name, o.isTrigger) {
			m.rename(e, m.unusedName("user_"+e.name))
		}
		return
	}
	stored := m.columns(o.name)
	for _, c := range stored {
		if ours, ok := o.column(c.name); ok && ours.since > m.from {
			name := unused("user_"+c.name, func(name string) bool {
				return slices.ContainsFunc(stored, func(c storedColumn) bool { return strings.EqualFold(c.name, name) })
			})
			m.exec(fmt.Sprintf("ALTER TABLE %s RENAME COLUMN %s TO %s", o.name, quote(c.name), quote(name)))
		}
	}
}

// rename also changes the views, triggers and foreign keys that use the name.
func (m *migration) rename(e entry, name string) {
	from, to := quote(e.name), quote(name)
	switch e.kind {
	case "table":
		m.exec("ALTER TABLE " + from + " RENAME TO " + to)
	case "view":
		// SQLite renames only tables, so one stands in for the view meanwhile.
		var columns []string
		for _, c := range m.columns(e.name) {
			columns = append(columns, quote(c.name))
		}
		triggers := m.entries("type = 'trigger' AND tbl_name = ? COLLATE NOCASE", e.name)
		m.exec(fmt.Sprintf("DROP VIEW %s; CREATE TABLE %[1]s (%s); ALTER TABLE %[1]s RENAME TO %[3]s; DROP TABLE %[3]s",
			from, strings.Join(columns, ", "), to))
		m.exec(renamed(e.sql, e.name, name))
		for _, trigger := range triggers {
			m.exec(renamed(trigger.sql, e.name, name))
		}
	default:
		m.exec("DROP " + e.kind + " " + from)
		m.exec(renamed(e.sql, e.name, name))
	}
}

// isKey matches the only kinds of table constraint that any version has had. Others are a user's.
var isKey = regexp.MustCompile(`(?i)\b(PRIMARY\s+KEY|UNIQUE)\s*\(`)

// alter brings a table up to date. Its columns keep their places, a user's too, and new ones follow.
// If those are all that changes, no row is touched.
func (m *migration) alter(o *object) {
	columns, found := m.columns(o.name), m.entries("type = 'table' AND name = ? COLLATE NOCASE", o.name)
	if len(found) == 0 && m.err == nil {
		m.err = fmt.Errorf("it has no table %s; restore it from a copy, or start a new one with --db", o.name)
	}
	if m.err != nil {
		return
	}
	stored := definitions(found[0].sql)
	var wanted, names, values []string
	for i, c := range columns {
		definition := stored[i]
		if ours, ok := o.column(c.name); ok {
			definition = ours.definition
		}
		wanted = append(wanted, definition)
		if !c.isGenerated {
			names, values = append(names, quote(c.name)), append(values, quote(c.name))
		}
	}
	usersConstraints := slices.DeleteFunc(slices.Clone(stored[len(columns):]), isKey.MatchString)
	constraints := slices.Concat(o.constraints, usersConstraints)
	inPlace := slices.EqualFunc(stored, slices.Concat(wanted, constraints), sameDefinition)
	for _, c := range o.columns {
		if c.since > m.from {
			wanted, names, values = append(wanted, c.definition), append(names, c.name), append(values, c.earlier)
			inPlace = inPlace && c.hasDefault
		}
	}
	if !inPlace {
		m.rebuild(o, slices.Concat(wanted, constraints), names, values)
		return
	}
	for _, definition := range wanted[len(columns):] {
		m.exec("ALTER TABLE " + o.name + " ADD COLUMN " + definition)
	}
}

// rebuild replaces a table by one with other definitions, whose named columns get values from the old rows.
func (m *migration) rebuild(o *object, definitions, names, values []string) {
	indexes := m.entries("type = 'index' AND tbl_name = ? COLLATE NOCASE AND sql IS NOT NULL", o.name)
	next := m.unusedName("new_" + o.name)
	m.exec(fmt.Sprintf("CREATE TABLE %s (\n    %s\n)%s", next, strings.Join(definitions, ",\n    "), o.options))
	if len(m.entries("name = 'sqlite_sequence'")) > 0 { // AUTOINCREMENT's counters
		m.exec("UPDATE sqlite_sequence SET name = ? WHERE name = ? COLLATE NOCASE", next, o.name)
	}
	m.exec(fmt.Sprintf("INSERT INTO %s (%s) SELECT %s FROM %s",
		next, strings.Join(names, ", "), strings.Join(values, ", "), o.name))
	m.exec(fmt.Sprintf("DROP TABLE %s; ALTER TABLE %s RENAME TO %[1]s", o.name, next))
	for _, index := range indexes {
		m.exec(index.sql)
	}
}

func (m *migration) exec(statement string, args ...any) {
	if m.err == nil {
		_, m.err = m.tx.Exec(statement, args...)
	}
}

// entry is a row of sqlite_schema.
type entry struct{ kind, name, sql string }

func (m *migration) entries(where string, args ...any) (all []entry) {
	if m.err == nil {
		all, m.err = collect(m.tx, func(e *entry) []any { return []any{&e.kind, &e.name, &e.sql} },
			"SELECT type, name, coalesce(sql, '') FROM sqlite_schema WHERE "+where+" ORDER BY rowid", args...)
	}
	return all
}

type storedColumn struct {
	name        string
	isGenerated bool
}

func (m *migration) columns(table string) (all []storedColumn) {
	if m.err == nil {
		all, m.err = collect(m.tx, func(c *storedColumn) []any { return []any{&c.name, &c.isGenerated} },
			"SELECT name, hidden > 0 FROM pragma_table_xinfo(?) ORDER BY cid", table)
	}
	return all
}

func (m *migration) unusedName(name string) string {
	return unused(name, func(name string) bool { return len(m.entries("name = ? COLLATE NOCASE", name)) > 0 })
}

func unused(name string, isTaken func(string) bool) string {
	for isTaken(name) {
		name += "_"
	}
	return name
}
