// Package studies keeps studies, trials, searches and test scores in SQLite.
// Any number of processes on one machine may share a database, and any of them
// may be killed at any moment. docs/database.md describes the schema.
package studies

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"golang.org/x/sys/unix"
)

const applicationID = 0x4c54554e // "LTUN"

// Mode says how to open a database.
type Mode int

const (
	// ReadWrite creates the database if need be, with a write-ahead log, which
	// needs a local disk. An existing database keeps its kind of journal.
	ReadWrite Mode = iota
	// SharedDisk is ReadWrite with a rollback journal and full syncing, which is
	// slower but safe on a network file system.
	SharedDisk
	// ReadOnly never creates or changes the database.
	ReadOnly
)

// ErrNoDatabase marks a database that does not exist yet.
var ErrNoDatabase = errors.New("no database")

// DB is an open database. It is safe for concurrent use.
type DB struct {
	path string // as the user gave it
	file string // absolute, without links
	sql  *sql.DB
	// version is the format version that the file had when last seen.
	version atomic.Int64
	batch   *batch
	use     useLock
	// writing is held from reading the batch until dropping it, and guards untrimmed.
	writing sync.Mutex
	// untrimmed is the size of the write-ahead log when it last could not be emptied, or 0.
	untrimmed int64
}

// Open opens the database at path. It refuses, untouched, a file that is not a
// lambdatune database, is damaged, or has a newer format. An older format is read
// as it is, and brought up to date by the first write.
func Open(ctx context.Context, path string, mode Mode) (*DB, error) {
	if errNoDriver != nil {
		return nil, errNoDriver
	}
	db := &DB{path: path, batch: new(batch)}
	options, err := db.locate(mode)
	if err != nil {
		return nil, err
	}
	// SQLite waits only briefly; retry does the long waiting, and can be interrupted.
	options += "&_busy_timeout=100&_foreign_keys=1&_stmt_cache_size=16"
	address := url.URL{Scheme: "file", Path: db.file, RawQuery: options}
	if db.sql, err = sql.Open("sqlite3", address.String()); err != nil {
		return nil, err
	}
	db.sql.SetMaxOpenConns(1)
	if err := db.prepare(ctx, mode); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

// Close closes the database. It stores any queued searches, but unlike Flush does
// not wait for another program that holds the database.
func (db *DB) Close() error {
	defer db.use.release()
	return errors.Join(db.closeBatch(), db.sql.Close())
}

// locate resolves the path and returns the options to open it with.
func (db *DB) locate(mode Mode) (options string, err error) {
	db.file = RealPath(db.path)
	info, err := os.Stat(db.file)
	switch {
	case errors.Is(err, fs.ErrNotExist) && mode == ReadOnly:
		return "", db.missing()
	case errors.Is(err, fs.ErrNotExist):
		return "mode=rwc&_txlock=immediate", nil
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", fmt.Errorf("%s is not a file; name a database file with --db", db.path)
	}
	writable := info.Mode()&0o222 != 0 && unix.Access(db.file, unix.W_OK) == nil &&
		unix.Access(filepath.Dir(db.file), unix.W_OK) == nil
	_, logErr := os.Stat(db.file + "-wal")
	_, journalErr := os.Stat(db.file + "-journal")
	switch {
	case mode != ReadOnly && writable:
		return "mode=rw&_txlock=immediate", nil
	case mode != ReadOnly:
		return "", fmt.Errorf("%s or its folder is read-only; copy it to a writable place and name the copy with --db",
			db.path)
	case writable:
		// Only a connection that may write can tidy the log files away as it closes.
		return "mode=rw&_query_only=1", nil
	case logErr == nil || journalErr == nil:
		return "mode=ro", nil
	}
	return "mode=ro&immutable=1", nil // or SQLite would create log files
}

func (db *DB) missing() error {
	return fmt.Errorf("there is %w at %s; run `lambdatune tune` first, or name one with --db", ErrNoDatabase, db.path)
}

func (db *DB) prepare(ctx context.Context, mode Mode) error {
	var empty bool
	err := db.retry(ctx, func() (err error) {
		empty, err = db.inspect(db.sql)
		return err
	})
	switch {
	case err != nil:
		return err
	case mode == ReadOnly && empty:
		return db.missing()
	case mode == ReadOnly:
		return nil
	}
	err = db.retry(ctx, func() error {
		pragma, journal := "PRAGMA journal_mode", ""
		if mode == SharedDisk {
			pragma += " = DELETE"
		} else if empty {
			pragma += " = WAL"
		}
		err := db.sql.QueryRow(pragma).Scan(&journal)
		if err == nil && journal != "wal" {
			_, err = db.sql.Exec("PRAGMA synchronous = FULL")
		} else if err == nil {
			_, err = db.sql.Exec(fmt.Sprint("PRAGMA journal_size_limit = ", logLimit))
		}
		return err
	})
	if err != nil || !empty {
		return err
	}
	return db.write(ctx, func(tx *sql.Tx) error {
		if empty, err := db.inspect(tx); err != nil || !empty {
			return err // another process was first
		}
		const stamp = "PRAGMA application_id = %d; PRAGMA user_version = %d"
		_, err := tx.Exec(schemaText + fmt.Sprintf(stamp, applicationID, schemaVersion))
		return err
	})
}

// inspect reports whether the database has no tables yet, or why it cannot be used.
func (db *DB) inspect(q querier) (empty bool, err error) {
	var application, version, pageSize, tables int64
	err = q.QueryRow(`SELECT *, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version, pragma_page_size`).
		Scan(&application, &version, &pageSize, &tables)
	if err != nil {
		return false, err
	}
	info, err := os.Stat(db.file)
	switch {
	case err != nil:
		return false, err
	case application != applicationID && (application != 0 || tables > 0 || info.Size()%pageSize != 0):
		return false, db.foreign()
	case version < 1 && tables > 0:
		return false, db.foreign()
	case version > schemaVersion:
		return false, db.newer(version)
	}
	// A checkpoint that a full disk cut short leaves a partial page too, but the log still has it.
	if log, err := os.Stat(db.file + "-wal"); info.Size()%pageSize != 0 && (err != nil || log.Size() == 0) {
		return false, db.damaged()
	}
	if tables == 0 {
		version = schemaVersion // as it will be created
	}
	db.version.Store(version)
	return tables == 0, nil
}

func (db *DB) foreign() error {
	return fmt.Errorf("%s is not a lambdatune database; name another file", db.path)
}

func (db *DB) newer(version int64) error {
	return fmt.Errorf("%s has format version %d, and this program reads up to %d; use a newer lambdatune",
		db.path, version, schemaVersion)
}

func (db *DB) damaged() error {
	return fmt.Errorf("%s is damaged or truncated; restore it from a copy, or start a new one with --db", db.path)
}

// IsSQLite reports whether path begins as a database does. It is false for a file that cannot be read.
func IsSQLite(path string) bool {
	const magic = "SQLite format 3\x00"
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, int64(len(magic))))
	return string(head) == magic
}

// RealPath returns the absolute path, without links, of the file that path names
// or would create. Every name of a database gives the same.
func RealPath(path string) string {
	const mostLinks = 40
	if folder, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		path = folder + string(filepath.Separator) + path // Join would take "link/.." for "."
	}
	for range mostLinks {
		folder, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(folder); err == nil {
			folder = resolved
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = target
		if !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return path
}
