//go:build cgo

package studies

import (
	"errors"
	"fmt"

	"github.com/mattn/go-sqlite3"
)

var errNoDriver error

func isBusy(err error) bool {
	var failure sqlite3.Error
	return errors.As(err, &failure) &&
		(failure.Code == sqlite3.ErrBusy || failure.Code == sqlite3.ErrLocked || failure.Code == sqlite3.ErrProtocol)
}

// explain turns SQLite's errors into a cause and a way out.
func (db *DB) explain(err error) error {
	var failure sqlite3.Error
	if !errors.As(err, &failure) {
		return err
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
		return fmt.Errorf("%s: %w; check that its folder exists and can be written, or name another file with --db",
			db.path, err)
	}
	return fmt.Errorf("%s: %w", db.path, err)
}
