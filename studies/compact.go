package studies

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"
)

// Compaction is what [Compact] has done.
type Compaction struct {
	// Searches and Instances count those that were dropped.
	Searches, Instances int64
	// Before and After are the bytes of the database with its log.
	Before, After int64
}

// Compact drops the searches that no result rests on and the instances that nothing names, and shrinks the
// database at path. It keeps the searches of winners, finalists, tests, sweeps and unfinished studies, so
// every study, trial and score reads as before. It fails with ErrLocked while a study or a test runs, which
// a DB is taken to do from its first [DB.Intern] until it is closed.
func Compact(ctx context.Context, path string, mode Mode) (done Compaction, err error) {
	done.Before = bytesOf(RealPath(path))
	// Opening it to write could create it, or wait for a run to change the kind of journal.
	reader, err := Open(ctx, path, ReadOnly)
	if err != nil {
		return done, err
	}
	all, err := reader.Studies(ctx)
	if err = errors.Join(err, reader.checkIdle(all), reader.Close()); err != nil {
		return done, err
	}
	db, err := Open(ctx, path, mode)
	if err != nil {
		return done, err
	}
	if err = db.dropUnneeded(ctx, &done); err == nil {
		if err = db.shrink(ctx); err != nil {
			err = fmt.Errorf("the searches are dropped, but the file has not shrunk: %w", err)
		}
	}
	err = errors.Join(err, db.Close())
	done.After = bytesOf(db.file)
	return done, err
}

func bytesOf(file string) (total int64) {
	for _, suffix := range []string{"", "-wal", "-journal"} {
		if info, err := os.Stat(file + suffix); err == nil {
			total += info.Size()
		}
	}
	return total
}

// testRunning is ErrLocked where no study is known to run.
type testRunning struct{}

func (testRunning) Error() string { return "another process is running a test or a study" }
func (testRunning) Unwrap() error { return ErrLocked }

func (db *DB) checkIdle(all []Study) error {
	const refusal = "%s: %w, so nothing was dropped; let it end or stop it, and run again"
	for i := range all {
		if db.isRunning(&all[i]) {
			return fmt.Errorf(refusal, all[i].Cell, ErrLocked)
		}
	}
	inUse, err := db.isInUse()
	if inUse {
		return fmt.Errorf(refusal, db.path, testRunning{})
	}
	return err
}

// dropUnneeded is one transaction. A run writes after taking its lock and before it relies on any
// row, so either the lock is seen here, or the run waits and then finds what is left.
func (db *DB) dropUnneeded(ctx context.Context, done *Compaction) error {
	if err := db.write(ctx, func(*sql.Tx) error { return nil }); err != nil { // which migrates
		return err
	}
	drop := func(tx *sql.Tx) error {
		all, err := studiesIn(tx)
		if err = errors.Join(err, db.checkIdle(all)); err != nil {
			return err
		}
		unneeded, err := unneededSearches(tx, all)
		if err != nil {
			return err
		}
		if done.Searches, err = dropSearches(tx, unneeded); err != nil {
			return err
		}
		unnamed, err := unreferenced(tx, "instances")
		if err != nil {
			return err
		}
		done.Instances, err = affected(tx.Exec(`DELETE FROM instances WHERE ` + unnamed))
		return err
	}
	// To check foreign keys, SQLite would read all searches for each instance. unreferenced upholds them.
	return db.retry(ctx, func() error { return db.commitWithoutForeignKeys(drop) })
}

func studiesIn(tx *sql.Tx) ([]Study, error) {
	all, err := collect(tx, studyFields, selectStudies)
	for i := 0; err == nil && i < len(all); i++ {
		var whole *Study
		if whole, err = find(tx, all[i].Cell); whole != nil {
			all[i] = *whole
		}
	}
	return all, err
}

func dropSearches(tx *sql.Tx, unneeded []searchGroup) (total int64, err error) {
	unnamed, err := unreferenced(tx, "searches")
	statement := `DELETE FROM searches WHERE ` + equals(settingColumns) +
		` AND instance_id IN (SELECT value FROM json_each(?)) AND ` + unnamed
	for i := 0; err == nil && i < len(unneeded); i++ {
		var count int64
		count, err = affected(tx.Exec(statement, unneeded[i].values(jsonArray(unneeded[i].instances))...))
		total += count
	}
	return total, err
}

func affected(result sql.Result, err error) (int64, error) {
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}

// unreferenced returns a condition for the rows of a table that no foreign key refers to, ours or a user's.
func unreferenced(tx *sql.Tx, table string) (string, error) {
	conditions, err := collect(tx, itself[string], `
		SELECT format('((%s) IN (SELECT %s FROM "%w")) IS NOT TRUE',
			group_concat(format('"%w"', coalesce(k."to", p.name))), group_concat(format('"%w"', k."from")), s.name)
		FROM sqlite_schema s, pragma_foreign_key_list(s.name) k LEFT JOIN pragma_table_info(?1) p ON p.pk = k.seq + 1
		WHERE s.type = 'table' AND k."table" LIKE ?1 GROUP BY s.name, k.id`, table)
	return strings.Join(append(conditions, "true"), " AND "), err
}

// shrink gives the free pages back to the file system. VACUUM is a transaction like any other.
func (db *DB) shrink(ctx context.Context) error {
	// VACUUM writes all pages to the log, so on a tight disk it needs the room that the log has taken.
	if _, err := db.emptyLog(ctx); err != nil {
		return err
	}
	err := db.retry(ctx, func() error {
		_, err := db.sql.Exec("VACUUM")
		return err
	})
	if err != nil {
		return err
	}
	const readersPatience = 3 * time.Second
	for began := time.Now(); time.Since(began) < readersPatience; time.Sleep(10 * time.Millisecond) {
		if emptied, err := db.emptyLog(ctx); emptied || err != nil {
			return err
		}
	}
	return fmt.Errorf("another program is in the middle of reading %s; end its query and run again", db.path)
}

// emptyLog moves any write-ahead log into the file and cuts both to size, unless a reader is in the way.
func (db *DB) emptyLog(ctx context.Context) (emptied bool, err error) {
	var busy bool
	var frames, copied int
	err = db.retry(ctx, func() error {
		return db.sql.QueryRow("PRAGMA wal_checkpoint(TRUNCATE)").Scan(&busy, &frames, &copied)
	})
	return !busy, err
}
