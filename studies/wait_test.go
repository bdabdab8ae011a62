package studies_test

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
)

// waitsFor checks that work gives one notice, which has the words, and ends well once release has been called.
func waitsFor(t *testing.T, words string, work func(context.Context) error, release func()) {
	t.Helper()
	notices, done := make(chan string, 10), make(chan error, 1)
	go func() { done <- work(studies.WithWaitNotice(t.Context(), func(notice string) { notices <- notice })) }()
	select {
	case notice := <-notices:
		if !strings.Contains(notice, words) {
			t.Errorf("the notice %q lacks %q", notice, words)
		}
	case err := <-done:
		t.Fatalf("it ended without a notice, with error %v", err)
	case <-time.After(time.Minute):
		t.Fatal("it waits in silence")
	}
	release()
	if check(t, <-done); len(notices) > 0 {
		t.Errorf("a second notice: %s", <-notices)
	}
}

func TestABusyDatabaseIsNamedOnce(t *testing.T) {
	t.Parallel()
	s := newShared(t, 0)
	tx, err := s.other.Begin()
	check(t, err)
	waitsFor(t, "another program to end its transaction on "+s.path, func(ctx context.Context) error {
		db, err := studies.Open(ctx, s.path, studies.ReadWrite)
		if err != nil {
			return err
		}
		var writers errgroup.Group
		for range 2 {
			writers.Go(func() error { return db.Register(ctx, nil) })
		}
		return errors.Join(writers.Wait(), db.Close())
	}, func() { check(t, tx.Rollback()) })
}

// The two that wait must not then keep each other waiting.
func TestSharedDiskSaysThatItWaitsForAnIdleConnection(t *testing.T) {
	t.Parallel()
	path := fixture(t)
	idle := open(t, path, studies.ReadOnly)
	change := func(ctx context.Context) error {
		db, err := studies.Open(ctx, path, studies.SharedDisk)
		if err != nil {
			return err
		}
		return db.Close()
	}
	waitsFor(t, "all other programs to close "+path, func(ctx context.Context) error {
		var both errgroup.Group
		both.Go(func() error { return change(t.Context()) })
		both.Go(func() error { return change(ctx) })
		return both.Wait()
	}, func() { check(t, idle.Close()) })
}

// withTrials returns a new database whose one study has trials of these costs.
func withTrials(t *testing.T, costs ...float64) (string, *studies.DB) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "new.db")
	db := open(t, path, studies.ReadWrite)
	check(t, db.Register(t.Context(), []studies.Plan{{}}))
	study, err := db.Study(t.Context(), table.Cell{})
	check(t, err)
	for _, cost := range costs {
		addTrial(t, db, &study, cost)
	}
	return path, db
}

func addTrial(t *testing.T, db *studies.DB, study *studies.Study, cost float64) {
	t.Helper()
	trial := studies.Trial{Number: len(study.Trials), State: studies.Complete, Expansions: cost}
	check(t, db.AddTrial(t.Context(), study, trial))
}

func TestMergeWaitsForARunningStudyThatItWouldChange(t *testing.T) {
	t.Parallel()
	for name, costs := range map[string][]float64{"longer": {1, 2, 3}, "diverged": {7, 8, 9}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			input, _ := withTrials(t, costs...)
			path, db := withTrials(t, 1)
			running, unlock, err := db.Claim(t.Context(), table.Cell{})
			check(t, err)
			check(t, studies.Merge(t.Context(), path, studies.ReadWrite, path)) // nothing new, so no wait
			merge := func(ctx context.Context) error { return studies.Merge(ctx, path, studies.ReadWrite, input) }
			brief, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
			defer cancel()
			if err := merge(brief); !errors.Is(err, context.DeadlineExceeded) {
				t.Fatalf("an interrupted merge gives error %v", err)
			}
			waitsFor(t, "another process to finish the study", merge, func() {
				addTrial(t, db, &running, 2)
				unlock()
			})
			merged, err := db.Study(t.Context(), table.Cell{})
			if err != nil || len(merged.Trials) != 3 || merged.Trials[2].Expansions != costs[2] {
				t.Errorf("trials %+v, error %v", merged.Trials, err)
			}
		})
	}
}
