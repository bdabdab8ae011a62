package studies

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// ErrLocked marks a study that someone else is running.
var ErrLocked = errors.New("the study is being run by another process")

// Lock makes the caller the only one to run a study, or fails with ErrLocked.
// The lock is the kernel's, on a file beside the database, so it ends the moment
// that its process does.
func (db *DB) Lock(study *Study) (unlock func(), err error) {
	path := fmt.Sprintf("%s-lock-%d", db.file, study.id)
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
