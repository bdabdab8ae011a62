//go:build cgo

package studies

import (
	"errors"
	"fmt"

	"github.com/mattn/go-sqlite3"
)

var errNoDriver error

// sqlite flushes the drive's own cache too, which on macOS a plain fsync does not: without that, a power cut can
// damage the file. Other systems ignore these settings. See https://sqlite.org/pragma.html#pragma_fullfsync.
var sqlite = &sqlite3.SQLiteDriver{ConnectHook: func(conn *sqlite3.SQLiteConn) error {
	_, err := conn.Exec("PRAGMA fullfsync = ON; PRAGMA checkpoint_fullfsync = ON", nil)
	return err
}}

// What a connection that cannot write may meet. See https://sqlite.org/rescode.html.
var (
	readonlyRecovery = sqlite3.ErrReadonly.Extend(1) // a writer is about to index the log
	readonlyRollback = sqlite3.ErrReadonly.Extend(3) // a writer died amid a commit
	readonlyCantInit = sqlite3.ErrReadonly.Extend(5) // a writer has yet to mark a place in the log for readers
)

func isBusy(err error) bool {
	var failure sqlite3.Error
	return errors.As(err, &failure) &&
		(failure.Code == sqlite3.ErrBusy || failure.Code == sqlite3.ErrLocked || failure.Code == sqlite3.ErrProtocol ||
			failure.ExtendedCode == readonlyRecovery || failure.ExtendedCode == readonlyCantInit)
}

// cannotOpen reports whether SQLite could not open or create one of the database's files.
func cannotOpen(err error) bool {
	var failure sqlite3.Error
	return errors.As(err, &failure) && failure.ExtendedCode != readonlyRollback &&
		(failure.Code == sqlite3.ErrCantOpen || failure.Code == sqlite3.ErrReadonly)
}

// explain turns SQLite's errors into a cause and a way out.
func (db *DB) explain(err error) error {
	var failure sqlite3.Error
	if !errors.As(err, &failure) {
		return err
	}
	switch {
	case failure.Code == sqlite3.ErrIoErr && lacksLocks(failure.SystemErrno):
		return db.noLocks(failure.SystemErrno)
	case failure.ExtendedCode == readonlyRollback:
		return fmt.Errorf("%s has an unfinished commit, which only a program that can write and lock it may undo; "+
			"have its owner run `lambdatune status` on it, or copy it with %s-journal to a local disk",
			db.path, db.file)
	}
	switch failure.Code {
	case sqlite3.ErrNotADB:
		return db.foreign()
	case sqlite3.ErrCorrupt:
		return db.damaged()
	case sqlite3.ErrFull, sqlite3.ErrIoErr:
		return fmt.Errorf("%s: the disk is full or failing (%w); what was stored is intact, "+
			"so free some space and run the same command again", db.path, err)
	case sqlite3.ErrCantOpen, sqlite3.ErrReadonly, sqlite3.ErrPerm:
		if db.reader != nil {
			return fmt.Errorf("%s: %w; check that you may read it, and any -wal and -shm file beside it", db.path, err)
		}
		return fmt.Errorf("%s: %w; check that its folder exists and can be written, or name another file with --db",
			db.path, err)
	}
	return fmt.Errorf("%s: %w", db.path, err)
}
