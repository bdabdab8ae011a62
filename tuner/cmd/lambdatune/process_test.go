package main

import (
	"bufio"
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
)

const quickTune = "tune --domain hanoi --heuristic pdb-5+2,pdb-4+3 --instances random:40 -w 1.2,2,3 --trials 25"

// workplace is a folder in which a test runs the program.
type workplace struct {
	*testing.T
	folder string
}

func newWorkplace(t *testing.T) workplace { return workplace{t, t.TempDir()} }

func (w workplace) command(words string) *exec.Cmd {
	command := exec.CommandContext(w.Context(), "lambdatune", strings.Fields(words)...)
	command.Dir = w.folder
	return command
}

func (w workplace) run(words string) string {
	w.Helper()
	var stderr bytes.Buffer
	command := w.command(words)
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		w.Fatalf("%s: %v\n%s", words, err, &stderr)
	}
	return string(output)
}

func (w workplace) results() string {
	return w.run("trials --format csv") + w.run("export --format csv")
}

func (w workplace) open() *sql.DB {
	w.Helper()
	db, err := sql.Open("sqlite3", filepath.Join(w.folder, "lambdatune.db"))
	if err != nil {
		w.Fatal(err)
	}
	return db
}

// query returns the one column of a query as a set; a database with no tables yet gives none.
func (w workplace) query(statement string) map[string]bool {
	w.Helper()
	db := w.open()
	defer func() { _ = db.Close() }()
	return w.queryIn(db, statement)
}

func (w workplace) queryIn(db *sql.DB, statement string) map[string]bool {
	w.Helper()
	values := map[string]bool{}
	rows, err := db.Query(statement)
	if err != nil && strings.Contains(err.Error(), "no such table") {
		return values
	} else if err != nil {
		w.Fatal(err)
	}
	defer rows.Close()
	for rows.Next() {
		var value string
		err = errors.Join(err, rows.Scan(&value))
		values[value] = true
	}
	if err = errors.Join(err, rows.Err()); err != nil {
		w.Fatal(err)
	}
	return values
}

func (w workplace) checkIntegrity() {
	w.Helper()
	if verdict := w.query("PRAGMA integrity_check"); !verdict["ok"] {
		w.Fatalf("the integrity check says %v", verdict)
	}
}

// uninterrupted returns the results of quickTune.
func uninterrupted(t *testing.T) string {
	t.Helper()
	w := newWorkplace(t)
	w.run(quickTune)
	return w.results()
}

// await fails unless condition comes true.
func await(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for ", what)
		}
	}
}

func (w workplace) awaitFile(pattern string) {
	w.Helper()
	await(w.T, pattern, func() bool {
		found, _ := filepath.Glob(filepath.Join(w.folder, pattern))
		return len(found) > 0
	})
}

// endless is a study whose first search runs until memory is full.
const endless = "tune --domain stp --size 5x5 -w 1 --instances random:2 --memory 4GiB"

// heedHangups is for tests that run under nohup: a child inherits an ignored signal, but not a caught one.
func heedHangups() {
	if signal.Ignored(syscall.SIGHUP) {
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
}

func TestSignalsStopInsideASearch(t *testing.T) {
	heedHangups()
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		w := newWorkplace(t)
		var stderr bytes.Buffer
		command := w.command(endless)
		command.Stderr = &stderr
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		w.awaitFile("*-lock-*")
		time.Sleep(500 * time.Millisecond)
		began := time.Now()
		err := errors.Join(command.Process.Signal(signal), command.Wait())
		t.Logf("%s: stopped after %s", signal, time.Since(began))
		if command.ProcessState.ExitCode() != exitInterrupted || !strings.Contains(stderr.String(), "run the same command again to resume") {
			t.Errorf("%s: %v\n%s", signal, err, &stderr)
		}
		if statuses := w.query("SELECT status FROM searches"); len(statuses) != 1 || !statuses["stopped"] {
			t.Errorf("%s: the searches are stored as %v, want lower bounds", signal, statuses)
		}
	}
}

func TestEightProcessesShareADatabase(t *testing.T) {
	want := uninterrupted(t)
	w := newWorkplace(t)
	var tuners errgroup.Group
	for _, weights := range []string{"1.2,2,3", "3,2,1.2", "1.2", "1.2", "2", "2,3", "3", "1.2,3"} {
		tuners.Go(func() error {
			if output, err := w.command(strings.Replace(quickTune, "1.2,2,3", weights, 1)).CombinedOutput(); err != nil {
				return fmt.Errorf("%w\n%s", err, output)
			}
			return nil
		})
	}
	done := make(chan error)
	go func() { done <- tuners.Wait() }()
	for {
		select {
		case err := <-done:
			if err != nil || w.results() != want {
				t.Errorf("error %v; results\n%s\nwant\n%s", err, w.results(), want)
			}
			return
		default:
			output, err := w.command("export").CombinedOutput()
			if text := string(output); err != nil && !strings.Contains(text, "no database") && !strings.Contains(text, "has no λ*") {
				t.Errorf("export: %v\n%s", err, text)
			}
		}
	}
}

func (w workplace) script(name, body string) {
	w.Helper()
	if err := os.WriteFile(filepath.Join(w.folder, name), []byte("#!/bin/sh\n"+body), 0o755); err != nil {
		w.Fatal(err)
	}
}

const viaRunner = "tune --domain pancake --instances random:2 -w 2 --trials 2 --jobs 1 --runner ./solver"

func TestADeadProcessesStudyIsTakenUp(t *testing.T) {
	w := newWorkplace(t)
	w.script("solver", "mkdir first 2>/dev/null && exec sleep 60\necho 1")
	first, second := w.command(viaRunner), w.command(viaRunner)
	progress, err := second.StderrPipe()
	if err = errors.Join(err, first.Start()); err != nil {
		t.Fatal(err)
	}
	w.awaitFile("first")
	if err := second.Start(); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(progress).ReadString('\n')
	_, _ = first.Process.Kill(), first.Wait()
	if err := second.Wait(); err != nil || !strings.Contains(line, "another process is running it") || len(w.query("SELECT number FROM trials")) != 2 {
		t.Errorf("the second process said %q, and ended with %v", line, err)
	}
}

// A limit on file size fails writes as a full disk does, and needs no privileges.
func TestAFullDiskDoesNoDamage(t *testing.T) {
	want := uninterrupted(t)
	w := newWorkplace(t)
	limited := func(blocks int, words string) string {
		command := exec.CommandContext(t.Context(), "sh", "-c", fmt.Sprintf("ulimit -f %d; exec lambdatune %s", blocks, words))
		command.Dir = w.folder
		output, _ := command.CombinedOutput()
		return string(output)
	}
	for _, blocks := range []int{20, 150, 1000} {
		if output := limited(blocks, quickTune); !strings.Contains(output, "the disk is full") {
			t.Errorf("with %d blocks: %s", blocks, output)
		}
		w.checkIntegrity()
	}
	if w.run(quickTune); w.results() != want {
		t.Errorf("after a full disk the results are\n%s", w.results())
	}
	w.script("table.csv", "old")
	output := limited(1, "export --table published -o table.csv")
	if kept, _ := os.ReadFile(filepath.Join(w.folder, "table.csv")); !strings.HasSuffix(string(kept), "old") || !strings.Contains(output, "the file is unchanged") {
		t.Errorf("table.csv holds %q after: %s", kept, output)
	}
}
