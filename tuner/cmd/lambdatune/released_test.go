package main

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// released starts a workplace with the database that a version of the format wrote.
func released(t *testing.T, version int) workplace {
	t.Helper()
	w := newWorkplace(t)
	content, err := os.ReadFile(fmt.Sprintf("%s/studies/testdata/v%d.db", checkout, version))
	if err = errors.Join(err, os.WriteFile(filepath.Join(w.folder, "lambdatune.db"), content, 0o666)); err != nil {
		t.Fatal(err)
	}
	return w
}

const releasedStudy = "tune --domain hanoi --heuristic pdb-4+2 --instances random:6 -w 2 --trials "

func TestAReleasedDatabaseIsReadAsItIsAndResumes(t *testing.T) {
	w := released(t, 1)
	before, _ := os.ReadFile(filepath.Join(w.folder, "lambdatune.db"))
	for _, command := range []string{"export", "status", "report", "get --domain hanoi -w 2", "merge --db other.db lambdatune.db", "slurm --domain hanoi --size 5"} {
		w.run(command)
	}
	if after, _ := os.ReadFile(filepath.Join(w.folder, "lambdatune.db")); !bytes.Equal(before, after) {
		t.Error("reading has changed the file")
	}
	const trials = "SELECT concat_ws(' ', study_id, number, lambda, state, value, expansions) FROM trials"
	old := w.query(trials)
	w.run(releasedStudy + "12")
	now := w.query(trials)
	for trial := range old {
		if !now[trial] {
			t.Errorf("the trial %s was lost", trial)
		}
	}
	if len(now) != len(old)+4 {
		t.Errorf("%d trials have become %d", len(old), len(now))
	}
}

func TestADatabaseOfVersion2ServesEveryCommand(t *testing.T) {
	w := released(t, 2)
	const everyStudy = "report --label= --label second"
	page := w.run(everyStudy)
	if w.run("merge --db other.db lambdatune.db"); w.run(everyStudy+" --db other.db") != page || strings.Count(page, "over the best tested rival") != 4 {
		t.Errorf("the report lacks a map, or differs after a merge:\n%.6000s", page)
	}
	const searches, study = "SELECT count(*) FROM searches", "tune --algorithm xbae --domain hanoi --heuristic pdb-4+2 --instances random:8 -w 1.2 --trials "
	before := w.query(searches)
	w.run(study + "14")
	w.run("test --algorithm xbae,wa --label second")
	if after := w.query(searches); !maps.Equal(before, after) {
		t.Errorf("repeating stored work has turned %v searches into %v", before, after)
	}
	old := w.run("trials --algorithm xbae --format csv")
	w.run(study + "16")
	if added, kept := strings.CutPrefix(w.run("trials --algorithm xbae --format csv"), old); !kept || strings.Count(added, "\n") != 2 {
		t.Errorf("two more trials give\n%s", added)
	}
}

func TestAKilledMigrationLosesNothing(t *testing.T) {
	// Each pads a table that its migration copies, so that some kills fall within that.
	const numbers = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 40000) "
	killMigrations(t, 1, numbers+`INSERT INTO searches
		SELECT 'padding', 'wbae', 'gcd', '', i, 0, 0, 1, 'solved', 1, 1, 1, 0, 0 FROM n RETURNING 1`)
	killMigrations(t, 2, numbers+`INSERT INTO scores SELECT 'padding', '', '', i, 0, '', '', 'gcd', 'wa', '', 0, 0, 1, 1,
		1, 1, 1, 1, 1, 1, 'lambda', '', '{}', '', NULL FROM n RETURNING 1`)
}

func killMigrations(t *testing.T, version int, padding string) {
	t.Helper()
	const rows = `SELECT concat_ws(' ', (SELECT count(*) FROM searches), (SELECT count(*) FROM scores),
		(SELECT count(*) FROM trials), (SELECT count(*) FROM studies))`
	padded := released(t, version)
	padded.query(padding)
	finished := releasedStudy + "8"
	if version == 2 {
		finished = "tune --domain hanoi --heuristic pdb-4+2 --instances random:8 -w 1.2 --trials 6"
	}
	want, count := padded.results(), padded.query(rows)
	copied := func() workplace {
		w := newWorkplace(t)
		if err := os.CopyFS(w.folder, os.DirFS(padded.folder)); err != nil {
			t.Fatal(err)
		}
		return w
	}
	whole, began := copied(), time.Now()
	whole.run(finished)
	duration := time.Since(began)
	for tenth := range time.Duration(10) {
		w := copied()
		command := w.command(finished)
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(duration * tenth / 10)
		_, _ = command.Process.Kill(), command.Wait() // it may have finished
		if got := w.results(); got != want {
			t.Fatalf("after a kill the results are\n%s\nwant\n%s", got, want)
		}
		w.run(finished)
		w.checkIntegrity()
		if w.results() != want || !maps.Equal(w.query(rows), count) || !w.query("PRAGMA user_version")["3"] {
			t.Fatalf("migrated after a kill, the results are\n%s", w.results())
		}
	}
}
