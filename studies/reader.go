package studies

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// errChanged makes retry read again.
var errChanged = errors.New("the database changed while it was read")

// reader reads a database that it may not write, or cannot lock. It locks where it can. It cannot on a file system
// without locks, nor if the database has a write-ahead log that nobody has open: SQLite would have to create the
// log's files. Then a read counts only if no file has changed meanwhile.
// See "Read-Only Databases" in https://sqlite.org/wal.html, and immutable in https://sqlite.org/uri.html.
type reader struct {
	db       *DB
	lockless bool // the file system has no locks

	// mu is held for a whole read, and guards the rest, which describes the connection.
	mu       sync.Mutex
	seen     files
	unlocked bool
}

// files is the state of a database's files.
type files struct{ main, log, index, journal stamp }

// stamp changes when a file is written. That of a missing file is zero.
type stamp struct {
	exists        bool
	size, written int64
}

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return stamp{true, info.Size(), info.ModTime().UnixNano()}
}

// look takes the main file last, since a writer changes that before it removes the others.
func (r *reader) look() files {
	file := r.db.file
	return files{
		journal: stampOf(file + "-journal"), index: stampOf(file + "-shm"), log: stampOf(file + "-wal"),
		main: stampOf(file),
	}
}

// options chooses how a new connection reads.
func (r *reader) options() string {
	r.seen = r.look()
	hasIndex := r.seen.index.exists || r.seen.log.size > 0 && unix.Access(filepath.Dir(r.db.file), unix.W_OK) == nil
	canLockLog := r.seen.log.exists && hasIndex
	r.unlocked = r.lockless || !canLockLog && usesLog(r.db.file)
	if !r.unlocked {
		return "mode=ro"
	}
	// A write in the same tick of the kernel's clock as the last one would not show.
	const tick = 20 * time.Millisecond
	time.Sleep(min(tick, tick-time.Since(time.Unix(0, r.seen.main.written))))
	if r.seen.log.size > 0 || r.seen.journal.size > 0 {
		// immutable would ignore these. In the exclusive mode, SQLite keeps the log's index in memory.
		return "mode=ro&vfs=unix-none&_locking_mode=EXCLUSIVE"
	}
	return "mode=ro&immutable=1"
}

// checked runs a read. If that cannot be trusted, it drops the connection and returns errChanged.
func (r *reader) checked(attempt func() error) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	err := attempt()
	// A connection that locks can still find that the last writer has just taken the log away.
	if (r.unlocked || cannotOpen(err)) && r.look() != r.seen {
		r.db.disconnect()
		return errChanged
	}
	return err
}
