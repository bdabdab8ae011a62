package studies

import (
	"errors"
	"fmt"
	"sync"

	"golang.org/x/sys/unix"
)

var errNoLocks = errors.New("its file system has no working locks")

// lacksLocks recognises how Lustre (ENOSYS), NFS (ENOLCK) and others refuse any lock.
func lacksLocks(err error) bool {
	return errors.Is(err, unix.ENOSYS) || errors.Is(err, unix.ENOLCK) ||
		errors.Is(err, unix.ENOTSUP) || errors.Is(err, unix.EOPNOTSUPP)
}

func (db *DB) noLocks(cause error) error {
	return fmt.Errorf("%s cannot be written safely, since %w (%w); name a file on another disk with --db, "+
		"or ask for locks to be turned on (Lustre: the mount option flock; NFS: the lock service)",
		db.path, errNoLocks, cause)
}

type fileID struct{ device, inode uint64 }

// probed holds a descriptor of each database that probeLocks has tried. None is ever closed, since that
// would drop all of this process's locks on the file: https://sqlite.org/howtocorrupt.html, section 2.2.
var probed = struct {
	sync.Mutex
	descriptors map[fileID]int
}{descriptors: map[fileID]int{}}

// probeLocks fails if the database only seems busy: SQLite reports ENOLCK as it does another program's lock.
func (db *DB) probeLocks() error {
	var info unix.Stat_t
	if unix.Stat(db.file, &info) != nil {
		return nil //nolint:nilerr // it says nothing about locks
	}
	probed.Lock()
	defer probed.Unlock()
	id := fileID{uint64(info.Dev), info.Ino} //nolint:unconvert // Dev is narrower on macOS
	descriptor, known := probed.descriptors[id]
	if !known {
		var err error
		if descriptor, err = unix.Open(db.file, unix.O_RDONLY|unix.O_CLOEXEC, 0); err != nil {
			return nil //nolint:nilerr // as above
		}
		probed.descriptors[id] = descriptor
	}
	for _, step := range []int16{unix.F_RDLCK, unix.F_UNLCK} {
		firstByte := unix.Flock_t{Type: step, Len: 1} // SQLite's own locks start at 1 GiB
		if err := unix.FcntlFlock(uintptr(descriptor), unix.F_SETLK, &firstByte); lacksLocks(err) {
			return db.noLocks(err)
		}
	}
	return nil
}
