// Package studies keeps studies, trials, searches and test scores in SQLite.
// Any number of processes on one machine may share a database, and any of them
// may be killed at any moment. docs/reference/database.md describes the schema.
package studies

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"

	"github.com/lambdatune/lambdatune/studies/sheet"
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
	// reader is nil unless the file cannot be written or locked.
	reader  *reader
	notices *notices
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
	db := &DB{path: path, file: RealPath(path), batch: new(batch), notices: noticesOf(ctx)}
	options, err := db.access(mode)
	if err != nil {
		return nil, err
	}
	db.sql = connect(db.file, options)
	err = db.prepare(ctx, mode)
	if mode == ReadOnly && errors.Is(err, errNoLocks) {
		_ = db.sql.Close() // it has read nothing
		db.reader = &reader{db: db, lockless: true}
		db.sql = connect(db.file, db.reader.options)
		err = db.prepare(ctx, mode)
	}
	if err != nil {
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

// access decides how the file is opened.
func (db *DB) access(mode Mode) (options func() string, err error) {
	always := func(options string) func() string { return func() string { return options } }
	info, err := os.Stat(db.file)
	switch {
	case errors.Is(err, fs.ErrNotExist) && mode == ReadOnly:
		return nil, db.missing()
	case errors.Is(err, fs.ErrNotExist):
		return always("mode=rwc&_txlock=immediate"), nil
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a file; name a database file with --db", db.path)
	}
	writable := info.Mode()&0o222 != 0 && unix.Access(db.file, unix.W_OK) == nil &&
		unix.Access(filepath.Dir(db.file), unix.W_OK) == nil
	switch {
	case mode != ReadOnly && writable:
		return always("mode=rw&_txlock=immediate"), nil
	case mode != ReadOnly:
		// A plain copy would lack what is in the log.
		return nil, fmt.Errorf("%s or its folder is read-only; make a copy in a writable place with `%s`, "+
			"and name that with --db", db.path, sheet.ShellLine("lambdatune", "merge", "--db", "COPY.db", db.path))
	case writable:
		// Only a connection that may write can tidy the log files away as it closes.
		return always("mode=rw&_query_only=1"), nil
	}
	db.reader = &reader{db: db}
	return db.reader.options, nil
}

func (db *DB) missing() error {
	return fmt.Errorf("there is %w at %s; run `lambdatune tune` first, or name one with --db", ErrNoDatabase, db.path)
}

func (db *DB) prepare(ctx context.Context, mode Mode) error {
	var empty bool
	err := db.retry(ctx, func() (err error) {
		empty, err = db.inspect(db.sql)
		if isBusy(err) {
			return cmp.Or(db.probeLocks(), err)
		}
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
	if err := db.setJournal(ctx, mode, empty); err != nil || !empty {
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

func (db *DB) setJournal(ctx context.Context, mode Mode, empty bool) error {
	pragma, awaited := "PRAGMA journal_mode", db.transactionEnd()
	if mode == SharedDisk {
		pragma += " = DELETE"
		awaited = "all other programs to close " + db.path + ", so that --shared-disk can change its journal"
	} else if empty {
		pragma += " = WAL"
	}
	return db.await(ctx, awaited, func() error {
		var journal string
		err := db.sql.QueryRow(pragma).Scan(&journal)
		switch {
		case isBusy(err):
			// Even an idle connection keeps the log in use, so two that both want it gone must take turns.
			db.disconnect()
			time.Sleep(rand.N(50 * time.Millisecond))
		case err == nil && journal == "wal":
			_, err = db.sql.Exec(fmt.Sprint("PRAGMA journal_size_limit = ", logLimit))
		case err == nil:
			_, err = db.sql.Exec("PRAGMA synchronous = FULL")
		}
		return err
	})
}

// inspect reports whether the database has no tables yet, or why it cannot be used.
func (db *DB) inspect(q querier) (empty bool, err error) {
	var application, version, pageSize, tables int64
	var main, log stamp
	// The files are measured while the query holds its lock, or a writer might be amid a page.
	measure := scanner(func(any) error {
		log, main = stampOf(db.file+"-wal"), stampOf(db.file)
		return nil
	})
	err = q.QueryRow(`SELECT *, (SELECT count(*) FROM sqlite_schema), 0
		FROM pragma_application_id, pragma_user_version, pragma_page_size`).
		Scan(&application, &version, &pageSize, &tables, measure)
	switch {
	case err != nil:
		return false, err
	case application != applicationID && (application != 0 || tables > 0 || main.size%pageSize != 0):
		return false, db.foreign()
	case version < 1 && tables > 0:
		return false, db.foreign()
	case version > schemaVersion:
		return false, db.newer(version)
	}
	// A checkpoint that a full disk cut short leaves a partial page too, but the log still has it.
	if main.size%pageSize != 0 && log.size == 0 {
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
