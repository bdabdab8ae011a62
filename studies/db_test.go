package studies_test

import (
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	check(t, err)
	return content
}

// fixture copies the database that format version 1 wrote, under an awkward name.
func fixture(t *testing.T) string {
	t.Helper()
	return released(t, 1)
}

func released(t *testing.T, version int) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a b?c%41#.db")
	check(t, os.WriteFile(path, contents(t, fmt.Sprintf("testdata/v%d.db", version)), 0o666))
	return path
}

func open(t *testing.T, path string, mode studies.Mode) *studies.DB {
	t.Helper()
	db, err := studies.Open(t.Context(), path, mode)
	check(t, err)
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func execute(t *testing.T, path, statement string) {
	t.Helper()
	raw, err := sql.Open("sqlite3", (&url.URL{Scheme: "file", Path: path}).String())
	check(t, err)
	_, err = raw.Exec(statement)
	check(t, err, raw.Close())
}

func TestUnusableFilesAreRefusedUntouched(t *testing.T) {
	for name, c := range map[string]struct {
		spoil func(path string)
		want  string
	}{
		"text":      {func(path string) { check(t, os.WriteFile(path, []byte("domain,w\n"), 0o666)) }, "not a lambdatune database"},
		"one byte":  {func(path string) { check(t, os.WriteFile(path, []byte("\n"), 0o666)) }, "not a lambdatune database"},
		"foreign":   {func(path string) { execute(t, path, "PRAGMA application_id = 0") }, "not a lambdatune database"},
		"newer":     {func(path string) { execute(t, path, "PRAGMA user_version = 4") }, "format version 4"},
		"half":      {func(path string) { check(t, os.Truncate(path, 8192)) }, "truncated"},
		"last byte": {func(path string) { check(t, os.Truncate(path, int64(len(contents(t, path))-1))) }, "truncated"},
	} {
		for _, mode := range []studies.Mode{studies.ReadOnly, studies.ReadWrite, studies.SharedDisk} {
			path := fixture(t)
			c.spoil(path)
			before := contents(t, path)
			_, err := studies.Open(t.Context(), path, mode)
			if err == nil || !strings.Contains(err.Error(), c.want) || !bytes.Equal(before, contents(t, path)) {
				t.Errorf("%s, mode %d: error %v, want %q and no change", name, mode, err, c.want)
			}
		}
	}
}

func TestReadingLeavesNoTrace(t *testing.T) {
	for _, permissions := range []os.FileMode{0o644, 0o444} {
		path := fixture(t)
		check(t, os.Chmod(path, permissions))
		db := open(t, path, studies.ReadOnly)
		all, err := db.Studies(t.Context())
		check(t, err, db.Close())
		_, err = studies.Open(t.Context(), path+"2", studies.ReadOnly)
		files, _ := os.ReadDir(filepath.Dir(path))
		if len(all) == 0 || !errors.Is(err, studies.ErrNoDatabase) || len(files) != 1 || !bytes.Equal(contents(t, path), contents(t, "testdata/v1.db")) {
			t.Errorf("mode %v: %d studies, files %v, error %v", permissions, len(all), files, err)
		}
		if db, err := studies.Open(t.Context(), path, studies.ReadWrite); (err == nil) != (permissions == 0o644) {
			t.Errorf("mode %v: opening to write gives error %v", permissions, err)
		} else if err == nil {
			check(t, db.Close())
		}
	}
}

func TestASearchIsOnlyReplacedByOneThatSaysMore(t *testing.T) {
	db := open(t, filepath.Join(t.TempDir(), "new.db"), studies.ReadWrite)
	ids, err := db.Intern(t.Context(), []studies.Instance{{Content: "a"}})
	check(t, err)
	for _, step := range []struct {
		status     solver.Status
		expansions float64
		want       float64
	}{{solver.Stopped, 50, 50}, {solver.Stopped, 20, 50}, {solver.Stopped, 70, 70}, {solver.Solved, 90, 90}, {solver.Stopped, 80, 90}} {
		check(t, db.SaveSearch(t.Context(), studies.Setting{}, studies.Search{Instance: ids[0], Status: step.status, Cost: math.NaN(), Expansions: step.expansions}))
		known, err := db.Searches(t.Context(), studies.Setting{})
		if got := known[ids[0]]; err != nil || got.Expansions != step.want || (got.Status == solver.Solved) != (step.want == 90) {
			t.Errorf("after %+v: %+v, error %v", step, got, err)
		}
	}
}

func TestAStudyHasOneRunnerAtATime(t *testing.T) {
	db := open(t, fixture(t), studies.ReadWrite)
	all, err := db.Studies(t.Context())
	check(t, err)
	unlock, err := db.Lock(&all[0])
	check(t, err)
	if _, err := db.Lock(&all[0]); !errors.Is(err, studies.ErrLocked) {
		t.Errorf("a second lock gives error %v", err)
	}
	unlock()
	for i := range all {
		unlock, err := db.Lock(&all[i])
		check(t, err)
		defer unlock()
	}
}

func TestEveryNameOfADatabaseSharesItsLocks(t *testing.T) {
	folder := t.TempDir()
	link, target := filepath.Join(folder, "link.db"), filepath.Join(folder, "sub", "real.db")
	check(t, os.Mkdir(filepath.Dir(target), 0o777), os.Symlink("second.db", link), os.Symlink("sub/real.db", filepath.Join(folder, "second.db")))
	first := open(t, link, studies.ReadWrite)
	check(t, first.Register(t.Context(), []studies.Plan{{}}))
	_, unlock, err := first.Claim(t.Context(), table.Cell{})
	check(t, err)
	defer unlock()
	for _, name := range []string{link, target} {
		if _, _, err := open(t, name, studies.ReadWrite).Claim(t.Context(), table.Cell{}); !errors.Is(err, studies.ErrLocked) {
			t.Errorf("through %s: error %v", name, err)
		}
	}
}

func TestARunningStudyIsNeitherRemovedNorReplaced(t *testing.T) {
	db := open(t, filepath.Join(t.TempDir(), "new.db"), studies.ReadWrite)
	check(t, db.Register(t.Context(), []studies.Plan{{Study: studies.Study{Wanted: 1}}}))
	study, unlock, err := db.Claim(t.Context(), table.Cell{})
	check(t, err)
	other := []studies.Plan{{Study: studies.Study{Setup: studies.Setup{Seed: 2}}}}
	state := func() string {
		status := db.StatusRecords([]studies.Study{study})
		return status.Rows[0][slices.Index(status.Columns, "state")].String()
	}
	if err := db.Remove(t.Context(), []studies.Study{study}); !errors.Is(err, studies.ErrLocked) || db.Register(t.Context(), other) == nil || state() != "running" {
		t.Errorf("error %v, state %s", err, state())
	}
	if unlock(); state() != "stopped" {
		t.Errorf("state %s", state())
	}
	check(t, db.Register(t.Context(), other))
}

func TestTheWholeSetupIsStoredAndCannotChange(t *testing.T) {
	db := open(t, filepath.Join(t.TempDir(), "new.db"), studies.ReadWrite)
	own, err := kind.Declare("tie=low,high", "width=1..1000:log")
	setup := studies.Setup{Parameters: own, Objective: kind.Seconds, Sampler: "*goptuna.RandomSampler"}
	register := func(s studies.Setup) error {
		return db.Register(t.Context(), []studies.Plan{{Study: studies.Study{Setup: s}}})
	}
	check(t, err, register(setup))
	study, err := db.Study(t.Context(), table.Cell{})
	check(t, err, db.AddTrial(t.Context(), &study, studies.Trial{State: studies.Complete}), register(setup))
	if study.Setup != setup {
		t.Errorf("%+v was stored as %+v", setup, study.Setup)
	}
	for name, other := range map[string]studies.Setup{
		"parameters": {Objective: setup.Objective, Sampler: setup.Sampler},
		"objective":  {Parameters: own, Sampler: setup.Sampler},
		"sampler":    {Parameters: own, Objective: setup.Objective},
	} {
		if err := register(other); err == nil || !strings.Contains(err.Error(), name+" is stored as") {
			t.Errorf("another %s gives error %v", name, err)
		}
	}
}
