package studies_test

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
)

// openUnwritable opens a database as one who may not write it, while others still may.
func openUnwritable(t *testing.T, path string) *studies.DB {
	t.Helper()
	check(t, os.Chmod(path, 0o444))
	db := open(t, path, studies.ReadOnly)
	check(t, os.Chmod(path, 0o644))
	return db
}

func TestAReaderThatCannotWriteHeedsLocks(t *testing.T) {
	path, db := withTrials(t, 1)
	check(t, db.Close(), open(t, path, studies.SharedDisk).Close())
	reader := openUnwritable(t, path)
	writer, err := sql.Open("sqlite3", path+"?_txlock=exclusive")
	check(t, err)
	tx, err := writer.Begin()
	check(t, err)
	brief, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if _, err := reader.Studies(brief); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("reading amid a commit gives error %v", err)
	}
	check(t, tx.Rollback(), writer.Close())
}

func TestAReaderThatCannotWriteSeesEveryCommit(t *testing.T) {
	for _, mode := range []studies.Mode{studies.ReadWrite, studies.SharedDisk} {
		path, db := withTrials(t, 1)
		check(t, db.Close(), open(t, path, mode).Close())
		reader := openUnwritable(t, path)
		for _, writerStays := range []bool{false, false, true} {
			study, err := reader.Study(t.Context(), table.Cell{})
			check(t, err)
			writer := open(t, path, mode)
			addTrial(t, writer, &study, 1)
			if !writerStays {
				check(t, writer.Close())
			}
			seen, err := reader.Study(t.Context(), table.Cell{})
			if err != nil || len(seen.Trials) != len(study.Trials) {
				t.Fatalf("mode %d: %d of %d trials, error %v", mode, len(seen.Trials), len(study.Trials), err)
			}
		}
	}
}

func TestAReadOnlyDatabaseIsToBeCopiedByMerge(t *testing.T) {
	path := fixture(t)
	check(t, os.Chmod(path, 0o444))
	_, err := studies.Open(t.Context(), path, studies.ReadWrite)
	if err == nil || !strings.Contains(err.Error(), "lambdatune merge --db COPY.db '"+path+"'") {
		t.Errorf("error %v", err)
	}
}
