package studies

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"

	"github.com/lambdatune/lambdatune/studies/table"
)

// ErrLocked marks a study that someone else is running.
var ErrLocked = errors.New("the study is being run by another process")

// Lock makes the caller the only one to run a study, or fails with ErrLocked.
// The lock is the kernel's, on a file beside the database, so it ends the moment
// that its process does.
func (db *DB) Lock(study *Study) (unlock func(), err error) {
	path := db.lockFile(study)
	for {
		file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return nil, fmt.Errorf("locking the study %s: %w; the database's folder must be writable and have space", study.Cell, err)
		}
		if err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); err != nil {
			_ = file.Close()
			if errors.Is(err, unix.EWOULDBLOCK) {
				return nil, ErrLocked
			}
			return nil, fmt.Errorf("locking %s: %w; keep the database on a file system that has locks", path, err)
		}
		// The last holder may have removed the file after we opened it.
		locked, lockedErr := file.Stat()
		if current, err := os.Stat(path); err == nil && lockedErr == nil && os.SameFile(locked, current) {
			return func() {
				_ = os.Remove(path) // a leftover file does no harm
				_ = file.Close()
			}, nil
		}
		if err := errors.Join(lockedErr, file.Close()); err != nil {
			return nil, err
		}
	}
}

func (db *DB) lockFile(study *Study) string { return fmt.Sprintf("%s-lock-%d", db.file, study.id) }

// isRunning reports whether some process holds the study's Lock. It creates no file.
func (db *DB) isRunning(study *Study) bool {
	file, err := os.Open(db.lockFile(study))
	if err != nil {
		return false
	}
	defer file.Close()
	return errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_SH|unix.LOCK_NB), unix.EWOULDBLOCK)
}

// Claim locks the study of a cell, and returns it as it then stands.
func (db *DB) Claim(ctx context.Context, cell table.Cell) (study Study, unlock func(), err error) {
	for {
		if study, err = db.Study(ctx, cell); err != nil {
			return study, nil, err
		}
		if unlock, err = db.Lock(&study); err != nil {
			return study, nil, err
		}
		// A write waits for a removal that began before the lock was taken.
		var current *Study
		err = db.write(ctx, func(tx *sql.Tx) (err error) {
			current, err = find(tx, cell)
			return err
		})
		if err == nil && current != nil && current.id == study.id {
			return *current, unlock, nil
		}
		if unlock(); err != nil {
			return study, nil, err
		}
	}
}
