package studies

import (
	"context"
	"database/sql"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/lambdatune/lambdatune/solver"
)

// A batch is committed once it has batchSize searches, they took batchTime
// together, or the first has waited that long.
const (
	batchSize = 1000
	batchTime = 250 * time.Millisecond
)

// batch holds the searches that have ended and are not yet committed. They wait
// here, and not in an open transaction, which would keep other processes out.
type batch struct {
	mu       sync.Mutex
	searches []storedSearch
	seconds  float64
	// timer is set while searches wait.
	timer  *time.Timer
	closed bool
}

// QueueSearch stores a search within a moment, and no later than anything that is
// written to db after it. If committing fails, the search stays queued.
func (db *DB) QueueSearch(ctx context.Context, setting Setting, search Search) error {
	statuses := []solver.Status{solver.Solved, solver.Stopped, solver.OutOfMemory, RejectedSearch}
	// A row that the schema refuses would hold up all others.
	if math.IsNaN(search.Expansions) || math.IsNaN(search.Seconds) || !slices.Contains(statuses, search.Status) {
		return fmt.Errorf("a search that is %q after %g expansions and %g seconds cannot be stored; "+
			"it needs both numbers, and a status among %q",
			search.Status, search.Expansions, search.Seconds, statuses)
	}
	b := db.batch
	b.mu.Lock()
	b.searches, b.seconds = append(b.searches, storedSearch{setting, search}), b.seconds+search.Seconds
	due := b.closed || len(b.searches) >= batchSize || b.seconds >= batchTime.Seconds()
	if b.timer == nil {
		b.timer = time.AfterFunc(batchTime, db.flushOnTime)
	}
	b.mu.Unlock()
	if due {
		return db.Flush(ctx)
	}
	return nil
}

// Flush stores all queued searches for good before it returns.
func (db *DB) Flush(ctx context.Context) error {
	if len(db.batch.waiting()) == 0 {
		return nil
	}
	return db.write(ctx, func(*sql.Tx) error { return nil })
}

// tryFlush does not wait for a busy database.
func (db *DB) tryFlush() error {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return db.Flush(ctx)
}

func (db *DB) flushOnTime() {
	_ = db.tryFlush() // the next write meets a lasting error again, and reports it
	b := db.batch
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.timer != nil && !b.closed {
		b.timer.Reset(batchTime)
	}
}

func (b *batch) waiting() []storedSearch {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.searches
}

// drop forgets the first count searches, which are committed.
func (b *batch) drop(count int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.searches, b.seconds = slices.Delete(b.searches, 0, count), 0
	for _, s := range b.searches {
		b.seconds += s.Seconds
	}
	if len(b.searches) == 0 && b.timer != nil {
		b.timer.Stop()
		b.timer = nil
	}
}

// closeBatch makes a last attempt to store what is queued.
func (db *DB) closeBatch() error {
	b := db.batch
	b.mu.Lock()
	b.closed = true
	b.mu.Unlock()
	if db.tryFlush() != nil {
		return fmt.Errorf("the last searches (%d) could not be stored in %s, so they will run again",
			len(b.waiting()), db.path)
	}
	return nil
}
