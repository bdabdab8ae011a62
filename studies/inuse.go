package studies

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"golang.org/x/sys/unix"
)

// useLock keeps Compact away from a program that has been given instances' numbers, and may yet store
// searches under them. All such programs share the kernel's lock on one file beside the database.
type useLock struct {
	mu   sync.Mutex
	file *os.File
}

// useFile is named like the lock of a study, with a number that none has.
func (db *DB) useFile() string { return db.lockFile(&Study{}) }

// openLock falls back on reading for another user's file. Only NFS needs more.
func openLock(path string, flags int) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|flags, 0o666)
	if errors.Is(err, fs.ErrPermission) {
		return os.OpenFile(path, os.O_RDONLY|flags, 0o666)
	}
	return file, err
}

// hold takes a share of the lock, unless it has one. Others have it to themselves only for a moment.
func (l *useLock) hold(path string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	for l.file == nil {
		file, err := openLock(path, os.O_CREATE)
		if err != nil {
			return fmt.Errorf("%w; the database's folder must be writable and have space", err)
		}
		err = unix.Flock(int(file.Fd()), unix.LOCK_SH)
		if err == nil && isAt(file, path) { // the last holder may have removed the file after we opened it
			l.file = file
			break
		}
		if _ = file.Close(); err != nil && !errors.Is(err, unix.EINTR) {
			return fmt.Errorf("locking %s: %w; keep the database on a file system that has locks", path, err)
		}
	}
	return nil
}

// release also removes the file, if nobody else holds it.
func (l *useLock) release() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.file == nil {
		return
	}
	if unix.Flock(int(l.file.Fd()), unix.LOCK_EX|unix.LOCK_NB) == nil && isAt(l.file, l.file.Name()) {
		_ = os.Remove(l.file.Name()) // a leftover file does no harm
	}
	_ = l.file.Close()
	l.file = nil
}

func isAt(file *os.File, path string) bool {
	opened, openedErr := file.Stat()
	current, err := os.Stat(path)
	return openedErr == nil && err == nil && os.SameFile(opened, current)
}

// isInUse reports whether some program holds the useLock. It creates no file.
func (db *DB) isInUse() (bool, error) {
	file, err := openLock(db.useFile(), 0)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	defer file.Close()
	err = unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	if err != nil && !errors.Is(err, unix.EWOULDBLOCK) {
		return false, fmt.Errorf("locking %s: %w; remove that file if nothing is running", file.Name(), err)
	}
	return err != nil, nil
}
