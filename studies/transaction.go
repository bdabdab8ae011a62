package studies

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"
)

// patience is how long to wait for a program that holds the database.
const patience = 10 * time.Minute

type querier interface {
	Query(query string, args ...any) (*sql.Rows, error)
	QueryRow(query string, args ...any) *sql.Row
}

// retry runs attempt, again while the database is busy. The first attempt is
// made even if ctx is done, so that a finished search is stored on the way out.
func (db *DB) retry(ctx context.Context, attempt func() error) error {
	return db.await(ctx, db.transactionEnd(), attempt)
}

func (db *DB) transactionEnd() string { return "another program to end its transaction on " + db.path }

// await is retry, with the words for what it waits for.
func (db *DB) await(ctx context.Context, awaited string, attempt func() error) error {
	settled := func() (bool, error) {
		var err error
		if db.reader != nil {
			err = db.reader.checked(attempt)
		} else {
			err = attempt()
		}
		if isBusy(err) || errors.Is(err, errChanged) {
			return ctx.Err() != nil, ctx.Err()
		}
		return true, db.explain(err)
	}
	if done, err := settled(); done {
		return err
	}
	defer db.notices.begin("waiting for " + awaited)()
	for began := time.Now(); time.Since(began) < patience; time.Sleep(time.Millisecond) {
		if done, err := settled(); done {
			return err
		}
	}
	return cmp.Or(db.probeLocks(), fmt.Errorf("waited %s for %s; see to that, and run again", patience, awaited))
}

// write runs change in one transaction, after the queued searches, so that nothing is
// stored before the searches that it rests on. change may be run more than once.
func (db *DB) write(ctx context.Context, change func(*sql.Tx) error) error {
	return db.retry(ctx, func() error {
		db.writing.Lock()
		defer db.writing.Unlock()
		if err := db.upgrade(change); err != nil {
			return err
		}
		queued := db.batch.waiting()
		whole := func(tx *sql.Tx) error {
			if err := saveSearches(tx, queued, fresh); err != nil {
				return err
			}
			return change(tx)
		}
		err := commit(db.sql, whole)
		if err != nil && strings.Contains(err.Error(), "foreign key mismatch") {
			// A user's table refers to a key that a migration has widened. SQLite cannot enforce that.
			err = db.commitWithoutForeignKeys(whole)
		}
		if err != nil {
			return err
		}
		db.batch.drop(len(queued))
		db.trimLog()
		return nil
	})
}

type connection interface {
	BeginTx(context.Context, *sql.TxOptions) (*sql.Tx, error)
}

func commit(conn connection, change func(*sql.Tx) error) error {
	tx, err := conn.BeginTx(context.Background(), nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // does nothing after a commit
	if err := change(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// commitWithoutForeignKeys keeps the connection to itself, since SQLite switches them only between transactions.
func (db *DB) commitWithoutForeignKeys(change func(*sql.Tx) error) error {
	ctx := context.Background()
	conn, err := db.sql.Conn(ctx)
	if err != nil {
		return err
	}
	if _, err = conn.ExecContext(ctx, "PRAGMA foreign_keys = OFF"); err == nil {
		err = commit(conn, change)
	}
	_, restoring := conn.ExecContext(ctx, "PRAGMA foreign_keys = ON")
	return cmp.Or(err, restoring, conn.Close())
}

func (db *DB) exec(ctx context.Context, statement string, args ...any) error {
	return db.write(ctx, func(tx *sql.Tx) error {
		_, err := tx.Exec(statement, args...)
		return err
	})
}

// collect scans each row of a query into the fields of a new T.
func collect[T any](q querier, fields func(*T) []any, query string, args ...any) ([]T, error) {
	rows, err := q.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		var item T
		if err := rows.Scan(fields(&item)...); err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}

// itself scans a query of one column.
func itself[T any](value *T) []any { return []any{value} }

// read is collect outside a transaction, for any format version.
func read[T any](ctx context.Context, db *DB, fields func(*T) []any, query string, args ...any) (all []T, err error) {
	err = db.retry(ctx, func() error {
		for version := db.version.Load(); version != schemaVersion; {
			all, err = collect(db.sql, fields, asCurrent()[version]+query, args...)
			// Another process may have migrated the file meanwhile.
			now, versionErr := db.versionOf(db.sql)
			if versionErr != nil || now == version {
				return cmp.Or(versionErr, err)
			}
			version = now
			db.version.Store(now)
		}
		all, err = collect(db.sql, fields, query, args...)
		return err
	})
	return all, err
}

// logLimit is the size in bytes that the write-ahead log is cut back to. It is twice
// that at which SQLite tries to start the log anew.
const logLimit = 8 << 20

// trimLog empties a log that has outgrown logLimit. SQLite's own checkpoints wait for
// nobody, so they never catch up if some reader is always at work. This one waits
// briefly. Beside a reader that stays, it tries again after each further logLimit.
func (db *DB) trimLog() {
	log, err := os.Stat(db.file + "-wal")
	if err != nil || log.Size() <= logLimit {
		db.untrimmed = 0
		return
	}
	if log.Size() <= db.untrimmed+logLimit {
		return
	}
	var busy bool
	var frames, copied int
	// The commit stands whatever happens here.
	if err := db.sql.QueryRow("PRAGMA wal_checkpoint(TRUNCATE)").Scan(&busy, &frames, &copied); err != nil || busy {
		db.untrimmed = log.Size()
	} else {
		db.untrimmed = 0
	}
}
