package studies

import (
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestEveryConnectionFlushesTheDrivesCache(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new.db")
	for _, mode := range []Mode{ReadWrite, SharedDisk, ReadOnly} {
		db, err := Open(t.Context(), path, mode)
		if err != nil {
			t.Fatal(err)
		}
		db.disconnect()
		for _, pragma := range []string{"fullfsync", "checkpoint_fullfsync"} {
			var on bool
			if err := db.sql.QueryRow("PRAGMA " + pragma).Scan(&on); err != nil || !on {
				t.Errorf("mode %d: %s is %t, error %v", mode, pragma, on, err)
			}
		}
		if err := db.Close(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestALongMigrationIsAnnounced(t *testing.T) {
	t.Parallel()
	path, notices := filepath.Join(t.TempDir(), "old.db"), make(chan string, 1)
	old, err := os.ReadFile("testdata/v2.db")
	if err = errors.Join(err, os.WriteFile(path, old, 0o666)); err != nil {
		t.Fatal(err)
	}
	db, err := Open(WithWaitNotice(t.Context(), func(notice string) { notices <- notice }), path, ReadWrite)
	if err != nil {
		t.Fatal(err)
	}
	var notice string
	err = db.upgrade(func(*sql.Tx) error {
		select {
		case notice = <-notices:
		case <-time.After(time.Minute):
		}
		return nil
	})
	if err = errors.Join(err, db.Close()); err != nil || !strings.Contains(notice, "up to format version") {
		t.Errorf("notice %q, error %v", notice, err)
	}
}
