package runner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner"
)

// script returns a shell script as a command, and a function that lists the processes that it has run as.
func script(t testing.TB, mode Mode, timeout time.Duration, body string) (*Command, func() []string) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "solver")
	if err := os.WriteFile(file, []byte("#!/bin/sh\necho $$ >>\"$0.pids\"\n"+body+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	command, err := New(file, timeout)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(command.Close)
	return command.WithMode(mode), func() []string {
		pids, _ := os.ReadFile(file + ".pids")
		return strings.Fields(string(pids))
	}
}

func stacks(t testing.TB, count int) *instances.Set {
	t.Helper()
	set, err := (&instances.Loader{Size: "10"}).Load(domains.Pancake, instances.Spec(fmt.Sprint("random:", count)))
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func someCall(t testing.TB) tuner.Call {
	return tuner.Call{Instance: stacks(t, 1).Instances[0], W: 15_000, Objective: kind.Expansions}
}

func openDB(t testing.TB) *studies.DB {
	t.Helper()
	db, err := studies.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"), studies.ReadWrite)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func checkGone(t *testing.T, pids []string) {
	t.Helper()
	for _, text := range pids {
		if pid, _ := strconv.Atoi(text); syscall.Kill(pid, 0) == nil {
			t.Errorf("process %d is left", pid)
		}
	}
}

// bowl is a server whose expansions depend on λ and the seed. It honours the limit if $honours is set.
const bowl = `while read -r _ line; do
	seed=${line#*'"seed": '}; lambda=${line#*'"lambda": '}; limit=${line#*'"limit": '}; limit=${limit%%,*}
	lambda=${lambda%%\}*}; off=$((${lambda%.*}1${lambda#*.} % 10000 / 10 - 400))
	n=$((off * off + ${seed%%,*} % 100))
	if [ -n "$honours" ] && [ "$limit" != null ] && [ $n -gt "$limit" ]
	then echo "{\"expansions\": $limit, \"status\": \"stopped\"}"; echo >>"$0.stops"
	else echo "{\"expansions\": $n, \"cost\": 3}"; fi
done`

func TestTrialsDependNeitherOnJobsNorOnHonouringTheLimit(t *testing.T) {
	var first string
	for _, honours := range []string{"yes", ""} {
		for _, jobs := range []int{1, 3} {
			command, pids := script(t, Serve, time.Minute, "honours="+honours+"\n"+bowl)
			study := tuner.Study{Set: stacks(t, 20), Heuristic: "h", W: 15_000, Trials: 15, Runner: command}
			summary, err := tuner.Tune(t.Context(), openDB(t), []tuner.Study{study}, tuner.Options{Jobs: jobs})
			if err != nil {
				t.Fatal(err)
			}
			trials := fmt.Sprint(studies.TrialRecords(summary.Studies).Rows)
			if first == "" {
				first = trials
			}
			if trials != first || len(pids()) > jobs {
				t.Errorf("%d jobs start %d servers, and give\n%s\nnot\n%s", jobs, len(pids()), trials, first)
			}
			if _, err := os.Stat(command.words[0] + ".stops"); honours != "" && err != nil {
				t.Error("no search was stopped")
			}
			command.Close()
			checkGone(t, pids())
		}
	}
}

func TestAFailureIsClearAndLeavesNothing(t *testing.T) {
	for _, c := range []struct {
		mode       Mode
		body, want string
	}{
		{Serve, `read -r _; printf '\033[31mbad\033]0;x\007' >&2; exit 3`, "exit status 3"},
		{Serve, `read -r _`, "exited without an answer"},
		{Serve, `read -r _; printf '\033[2Jhello\n'; sleep 60`, "not an answer"},
		{Serve, `read -r _; printf '{"expansions": 1}\n{"expansions": 2}\n'; sleep 60`, "more than one line"},
		{Serve, `exec cat /dev/zero`, "more than 1 MiB"},
		{Once, `exec yes`, "more than 1 MiB"},
		{Once, `printf '\033[31mbad\r\007'; exit 1`, "output: bad"},
	} {
		command, pids := script(t, c.mode, time.Minute, c.body)
		_, err := command.Answer(t.Context(), someCall(t))
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.ContainsAny(err.Error(), "\x1b\a\r\x00") {
			t.Errorf("%s gives %q", c.body, err)
		}
		checkGone(t, pids())
	}
}

func TestAServerIsStartedAgainAfterATimeOutButNotAfterAnUnwantedSearch(t *testing.T) {
	command, pids := script(t, Serve, 2*time.Second, `while read -r line; do
		case $line in *'"limit": 1,'*) sleep 60;; *'"limit": 2,'*) sleep 0.2;; esac
		line=${line#*'"limit": '}; echo "{\"expansions\": ${line%%,*}}"
	done`)
	ask := func(ctx context.Context, limit float64) (float64, error) {
		call := someCall(t)
		call.Limit = limit
		return command.Run(ctx, call)
	}
	if _, err := ask(t.Context(), 1); !errors.Is(err, tuner.ErrTimeOut) {
		t.Errorf("a hang gives %v", err)
	}
	brief, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := ask(brief, 2); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("an unwanted search gives %v", err)
	}
	if got, err := ask(t.Context(), 3); got != 3 || err != nil || len(pids()) != 2 {
		t.Errorf("the next search gives %v, %v, after %d starts", got, err, len(pids()))
	}
}

func score(t testing.TB, command *Command, objective kind.Measure, count int) (studies.Score, error) {
	scores, err := tuner.Test(t.Context(), openDB(t), []tuner.Comparison{{
		Set: stacks(t, count), Heuristic: "h", W: 15_000, Runner: command, Objective: objective,
		Contenders: []studies.Contender{{Policy: "0"}}, Optima: tuner.NoOptima,
	}}, tuner.Options{Jobs: 1})
	return append(scores, studies.Score{})[0], err
}

func TestOnlyReportedMeasuresAreShown(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		output    string
		objective kind.Measure
		want      [3]float64
	}{
		{"12 0.5", kind.Expansions, [3]float64{12, nan, 0.5}},
		{"12 0.5", kind.Generated, [3]float64{nan, 12, 0.5}},
		{`{"expansions": 4, "generated": 9, "seconds": 0.25, "other": []}`, kind.Seconds, [3]float64{4, 9, 0.25}},
	} {
		command, _ := script(t, Once, time.Minute, "echo '"+c.output+"'")
		s, err := score(t, command, c.objective, 2)
		got := [3]float64{s.MeanExpansions, s.MeanGenerated, s.MeanSeconds}
		if err != nil || fmt.Sprint(got) != fmt.Sprint(c.want) {
			t.Errorf("%s gives %v, %v", c.output, got, err)
		}
	}
	for output, want := range map[string]string{
		`{"cost": 1}`: "did not give its expansions", `{"expansions": -1}`: "from 0 to",
		`{"status": "stopped"}`: "without having reached", `{"status": "done"}`: "must be solved",
	} {
		command, _ := script(t, Once, time.Minute, "echo '"+output+"'")
		if _, err := score(t, command, "", 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", output, err)
		}
	}
}

func TestTwoStudiesNeverPassTheSameIDs(t *testing.T) {
	command, _ := script(t, Once, time.Minute, `mkdir "$0.$1-$2-$3" && echo 1`)
	study := tuner.Study{Set: stacks(t, 2), Heuristic: "h", W: solver.One * 2, Trials: 2, Runner: command}
	other := study
	other.W = solver.One * 3
	if _, err := tuner.Tune(t.Context(), openDB(t), []tuner.Study{study, other}, tuner.Options{}); err != nil {
		t.Error(err)
	}
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkOverhead reports what a search costs through tuner.Test, with its storing: in this process's
// processor time, which leaves out the server's, and in elapsed time, which needs an idle machine.
func BenchmarkOverhead(b *testing.B) {
	const searches = 3000
	command, _ := script(b, Serve, time.Minute, `exec sed -u 's/.*/{"expansions": 5}/'`)
	before := processorTime(b)
	for b.Loop() {
		if _, err := score(b, command, "", searches); err != nil {
			b.Fatal(err)
		}
	}
	count := float64(b.N * searches)
	b.ReportMetric((processorTime(b)-before).Seconds()*1000/count, "own-cpu-ms/search")
	b.ReportMetric(b.Elapsed().Seconds()*1000/count, "elapsed-ms/search")
}
