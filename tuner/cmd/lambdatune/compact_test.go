package main

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
)

const allSearches = `SELECT concat_ws(' ', heuristic, algorithm, runner, w, lambda, lambda_backward,
	instance_id, status, expansions, seconds) FROM searches`

func (w workplace) copied() workplace {
	w.Helper()
	other := workplace{w.T, w.TempDir()}
	if err := os.CopyFS(other.folder, os.DirFS(w.folder)); err != nil {
		w.Fatal(err)
	}
	return other
}

// bytes is the size of the database with its log.
func (w workplace) bytes() (total int64) {
	files, _ := filepath.Glob(filepath.Join(w.folder, "lambdatune.db*"))
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			total += info.Size()
		}
	}
	return total
}

// printed returns what the commands that read say, refusals included. selection picks a kind of study.
func (w workplace) printed(selection, cell string) map[string]string {
	commands := []string{"status --format csv", "report", "get " + selection + cell}
	commands = append(commands, "trials --format optuna "+selection, "trials --format csv "+selection)
	for _, format := range []string{"text", "csv", "json", "markdown", "latex", "cpp"} {
		commands = append(commands, "export --format "+format+" "+selection)
	}
	outputs := map[string]string{}
	for _, words := range commands {
		output, err := w.command(words).CombinedOutput()
		if exit := new(exec.ExitError); errors.As(err, &exit) && !strings.Contains(words, "cpp") {
			w.Fatalf("%s: %v\n%s", words, err, output) // only a header may refuse a kind of study
		}
		outputs[words] = string(output)
	}
	return outputs
}

// compactUnnoticed compacts, and checks that the commands that read print the same, and that others search nothing.
func (w workplace) compactUnnoticed(flags, selection, cell string, repeated ...string) {
	w.Helper()
	before, searches := w.printed(selection, cell), w.query(allSearches)
	w.run("compact " + flags)
	for words, output := range w.printed(selection, cell) {
		if output != before[words] {
			w.Errorf("%s prints\n%.2000s\nwant\n%.2000s", words, output, before[words])
		}
	}
	kept := w.query(allSearches)
	if len(kept) >= len(searches) || len(w.query("SELECT parent FROM pragma_foreign_key_check")) > 0 {
		w.Errorf("%d searches of %d are left, or a row lacks its instance", len(kept), len(searches))
	}
	for _, words := range repeated {
		if w.run(words); !maps.Equal(w.query(allSearches), kept) {
			w.Errorf("%s has searched again", words)
		}
	}
}

func TestCompactingChangesNoResult(t *testing.T) {
	const (
		pancakes = " --domain pancake --size 10 --heuristic gap-1 -w 2 "
		confirm  = " --confirm --confirm-budget 1"
	)
	shared := newWorkplace(t) // a study knows its runner by its whole path
	shared.script("solver", `echo "$*" | cksum | awk '{ print 100 + $1 % 50 }'`)
	runner := " --runner " + filepath.Join(shared.folder, "solver") + " "
	for name, c := range map[string]struct{ selection, tune, more, test, flags string }{
		"paper":          {tune: "--protocol paper"},
		"fast":           {tune: "--protocol fast --shared-disk", flags: "--shared-disk"},
		"quick":          {tune: "--protocol quick" + confirm, more: "--protocol quick --confirm-budget 3"},
		"quick's budget": {tune: "--protocol quick --budget 500", more: "--protocol quick --budget 5000"},
		"confirmed":      {tune: confirm, more: " --confirm --confirm-budget 3"},
		"per direction":  {selection: "--per-direction"},
		"xbae":           {selection: "--algorithm xbae", tune: confirm, more: " --confirm --confirm-budget 3"},
		"cost limit":     {tune: "--max-cost-ratio 1.09"},
		"runner":         {tune: runner + "--parameter width=1..9", test: runner},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w, count := newWorkplace(t), 20
			if c.test == runner {
				count = 3
			}
			tune := fmt.Sprintf("tune %s%s--jobs 1 --instances random:%d ", c.selection, pancakes, count)
			test := fmt.Sprintf("test %s%s --instances random:%d:99", c.selection, c.test, count/2)
			w.run(tune + "--trials 8 " + c.tune)
			w.run(test)
			whole := w.copied()
			w.compactUnnoticed(c.flags, c.selection, pancakes, tune+"--trials 8 "+c.tune, test)
			further := []string{"--trials 14 " + c.tune}
			if c.more != "" {
				further = []string{"--trials 8 " + c.more, "--trials 14 " + c.more}
			}
			for _, flags := range further {
				results := func(w workplace) string {
					w.run(tune + flags)
					return w.run("trials --format csv "+c.selection) + w.run("export --format csv "+c.selection)
				}
				if got, want := results(w), results(whole); got != want {
					t.Errorf("with %s the results are\n%s\nwant\n%s", flags, got, want)
				}
			}
		})
	}
}

func TestCompactingAReleasedDatabase(t *testing.T) {
	for version, cell := range map[int]string{1: " --heuristic pdb-4+2 -w 2", 2: " --heuristic pdb-4+2 -w 1.2"} {
		test := "test --lambda tuned,0 --instances random:5:2 --domain hanoi" + cell
		released(t, version).compactUnnoticed("", "", " --domain hanoi"+cell, test)
	}
}

func TestCompactingAfterRemovingAllLeavesNothing(t *testing.T) {
	w := newWorkplace(t)
	w.run("tune --domain pancake --size 10 --heuristic gap -w 2 --instances random:20 --trials 8 --confirm-budget 1")
	w.run("test --instances random:5:9")
	w.run("remove --yes")
	w.run("compact")
	if left := w.query("SELECT 'search' FROM searches UNION SELECT 'instance' FROM instances"); len(left) > 0 {
		t.Errorf("left are %v", left)
	}
}

func TestCompactingLeavesRunningAndInterruptedWorkAlone(t *testing.T) {
	const test = "test --runner ./solver --instances random:4:9 --jobs 1"
	for _, words := range []string{strings.Replace(viaRunner, "trials 2", "trials 9", 1), test} {
		w := newWorkplace(t)
		w.script("solver", `echo >>calls; [ $(wc -l <calls) = 12 ] && touch stuck && exec sleep 60; echo 1`)
		if words == test {
			w.run(viaRunner)
		}
		running := w.command(words)
		if err := running.Start(); err != nil {
			t.Fatal(err)
		}
		w.awaitFile("stuck")
		for _, compact := range []string{"compact", "compact --shared-disk"} {
			output, err := w.command(compact).CombinedOutput()
			if !strings.Contains(string(output), "nothing was dropped") {
				t.Errorf("beside %s, %s ends with %v: %s", words, compact, err, output)
			}
		}
		_, _ = running.Process.Signal(os.Interrupt), running.Wait()
		unfinished := allSearches
		if words == test {
			unfinished += " WHERE instance_id NOT IN (SELECT instance_id FROM study_instances)"
		}
		before := w.query(unfinished)
		if w.run("compact"); len(before) == 0 || !maps.Equal(w.query(unfinished), before) {
			t.Errorf("of the %d searches of %s, %d are left", len(before), words, len(w.query(unfinished)))
		}
	}
}

func TestRunsThatStartBesideCompactLoseNothing(t *testing.T) {
	const tune = "tune --domain pancake --size 10 --heuristic gap -w 2,3 --instances random:30 --trials "
	steps := []string{tune + "6", "test --instances random:20:9", tune + "12 --confirm-budget 1", "test"}
	alone, w := newWorkplace(t), newWorkplace(t)
	w.run(steps[0])
	var compacting errgroup.Group
	var ended atomic.Bool
	compacting.Go(func() error {
		for !ended.Load() {
			output, err := w.command("compact").CombinedOutput()
			if err != nil && !strings.Contains(string(output), "run again") {
				return fmt.Errorf("%w: %s", err, output)
			}
		}
		return nil
	})
	for _, words := range steps {
		alone.run(words)
		w.run(words)
	}
	ended.Store(true)
	const tested = `SELECT concat_ws(' ', w, lambda, content, expansions)
		FROM searches JOIN test_set_instances USING (instance_id) JOIN instances ON id = instance_id`
	err := compacting.Wait()
	if err != nil || w.results() != alone.results() || !maps.Equal(w.query(tested), alone.query(tested)) {
		t.Errorf("error %v; the results are\n%s\nwant\n%s", err, w.results(), alone.results())
	}
}

func TestCompactingSurvivesKillsAndAFullDisk(t *testing.T) {
	for _, flags := range []string{"", " --shared-disk"} {
		original := newWorkplace(t)
		original.run("tune --domain pancake --size 8 --heuristic gap -w 2,3 --instances random:200 --protocol paper " +
			"--trials 20" + flags)
		whole, results, all := original.copied(), original.results(), original.query(allSearches)
		began := time.Now()
		whole.run("compact" + flags)
		duration, kept := time.Since(began), whole.query(allSearches)
		if whole.bytes() > original.bytes()/2 {
			t.Errorf("%d bytes have become %d", original.bytes(), whole.bytes())
		}
		recovers := func(w workplace, from string) {
			if w.results() != results {
				t.Fatalf("%s has changed the results", from)
			}
			w.checkIntegrity()
			if left := w.query(allSearches); !maps.Equal(left, all) && !maps.Equal(left, kept) {
				t.Fatalf("%s has left %d searches, want %d or %d", from, len(left), len(all), len(kept))
			}
			if w.run("compact" + flags); w.bytes() != whole.bytes() || !maps.Equal(w.query(allSearches), kept) {
				t.Fatalf("after %s, compacting leaves %d bytes, want %d", from, w.bytes(), whole.bytes())
			}
		}
		random := rand.New(rand.NewPCG(1, 2))
		for range *kills / 2 {
			w := original.copied()
			command := w.command("compact" + flags)
			if err := command.Start(); err != nil {
				t.Fatal(err)
			}
			time.Sleep(time.Duration(random.Float64() * float64(duration)))
			_, _ = command.Process.Kill(), command.Wait()
			recovers(w, "a kill")
		}
		for _, blocks := range []int{70, 300} {
			w := original.copied()
			command := exec.CommandContext(t.Context(), "sh", "-c",
				fmt.Sprintf("ulimit -f %d; exec lambdatune compact%s", blocks, flags))
			command.Dir = w.folder
			if output, _ := command.CombinedOutput(); !strings.Contains(string(output), "the disk is full") {
				t.Errorf("with %d blocks: %s", blocks, output)
			}
			recovers(w, "a full disk")
		}
	}
}
