//go:build integration

package main

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

const slurmConfiguration = `ClusterName=test
SlurmctldHost=HOST(127.0.0.1)
SlurmctldPort=%d
SlurmdPort=%d
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=USER
SlurmdUser=USER
AuthInfo=socket=FOLDER/munge.socket
StateSaveLocation=FOLDER
SlurmdSpoolDir=FOLDER/spool
SlurmctldPidFile=FOLDER/slurmctld.pid
SlurmdPidFile=FOLDER/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=3
SlurmdParameters=config_overrides
NodeName=HOST NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=short Nodes=ALL Default=YES State=UP
PartitionName=site Nodes=ALL State=DOWN
`

// startSlurm runs a cluster of one node on loopback until the test ends.
func startSlurm(t *testing.T) {
	t.Helper()
	w := newWorkplace(t)
	freePort := func() int {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = listener.Close() }()
		return listener.Addr().(*net.TCPAddr).Port
	}
	me, err := user.Current()
	if err != nil {
		t.Fatal(err)
	}
	host := strings.TrimSpace(w.shell("hostname -s"))
	w.script("slurm.conf", strings.NewReplacer("HOST", host, "USER", me.Username, "FOLDER", w.folder).Replace(fmt.Sprintf(slurmConfiguration, freePort(), freePort())))
	t.Setenv("SLURM_CONF", filepath.Join(w.folder, "slurm.conf"))
	start := func(line string) {
		daemon := exec.Command("sh", "-c", "PATH=$PATH:/usr/sbin; exec "+line+" >>daemons.log 2>&1")
		daemon.Dir = w.folder
		if err := daemon.Start(); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _, _ = daemon.Process.Signal(syscall.SIGTERM), daemon.Wait() })
	}
	t.Cleanup(func() {
		if t.Failed() {
			log, _ := os.ReadFile(filepath.Join(w.folder, "daemons.log"))
			t.Logf("%s", log)
		}
	})
	w.shell("umask 077; head -c 128 /dev/urandom >munge.key; mkdir spool")
	start(`munged --foreground --force --key-file=$PWD/munge.key --socket=$PWD/munge.socket --pid-file=$PWD/munge.pid --seed-file=$PWD/munge.seed`)
	w.awaitFile("munge.socket")
	start("slurmctld -D")
	start("slurmd -D")
	await(t, "the node", func() bool { return strings.Contains(w.shell("sinfo -h -o %t || true"), "idle") })
	t.Cleanup(func() { _ = exec.Command("scancel", "--user", me.Username).Run() })
}

func (w workplace) drain() {
	w.Helper()
	await(w.T, "the queue to empty", func() bool { return w.shell("squeue -h") == "" })
}

func TestIntegrationSlurmResumesACancelledTask(t *testing.T) {
	startSlurm(t)
	const flags = ` --domain 'a "b"' --runner ./solver --instances list -w 1.5,2,3 --trials 8`
	w := newWorkplace(t)
	w.script("list", "one\ntwo\nthree")
	// While "hold" exists, the study at W = 2 stays in its fourth trial.
	w.script("solver", `echo "$6 $1 $4 $SLURM_CPUS_PER_TASK $SLURM_MEM_PER_NODE" >>calls
		trial=$(grep "^$6 " calls | cut -d ' ' -f 2 | sort -u | wc -l)
		while [ -e hold -a "$6 $trial" = "2 4" ]; do echo "2 $1 " >held; sleep 0.1; done
		echo "$2$8"`)
	w.shell("lambdatune tune --db local.db" + flags + "; rm calls; touch hold")
	const submit = `lambdatune slurm --submit --dir "jobs 100%" --partition short --time 5 --jobs 1 --memory 300MiB` + flags + ` -- --comment "it's a test"`

	_, array, _ := strings.Cut(w.shell(submit), "array job ")
	w.awaitFile("held")
	w.shell("scancel " + strings.Fields(array)[0] + "_1")
	w.drain()
	if calls, table := w.shell("cat calls; rm calls hold"), w.shell("lambdatune export 2>&1"); !strings.Contains(calls, " 1 300\n") || !strings.Contains(table, "W=2 is incomplete: 3 of 8 trials") {
		t.Fatalf("after a cancelled task:\n%s\n%s", table, w.shell("cat jobs*/*.log"))
	}

	if output := w.shell(submit); !strings.Contains(output, "Unfinished studies: 1 of 3") {
		t.Error(output)
	}
	w.drain()
	fourth := strings.TrimSuffix(w.shell("cat held"), "\n")
	// The first three calls repeat stored searches, to see whether the solver has changed.
	if calls := w.shell("tail -n +4 calls"); !strings.HasPrefix(calls, fourth) || strings.Contains(calls, "\n3 ") {
		t.Errorf("the second submission ran\n%s", calls)
	}
	if got, want := w.results(), w.run("trials --format csv --db local.db")+w.run("export --format csv --db local.db"); got != want {
		t.Errorf("the cluster gives\n%s\none machine\n%s", got, want)
	}
	runDocs(t, "slurm")
}

const quickSlurm = "lambdatune slurm --domain pancake --heuristic gap --size 6 --trials 2 --memory 300MiB"

func TestIntegrationSlurmOptionsBeatTheEnvironment(t *testing.T) {
	startSlurm(t)
	w := newWorkplace(t)
	w.shell(quickSlurm + " -w 2,3 --dir jobs --partition short --time 5 --account lab -- --hold --export=ALL")
	// The partition "site" is down, and its jobs would never run.
	submitted := strings.Fields(w.shell(`SBATCH_PARTITION=site SBATCH_TIMELIMIT=99 SBATCH_ACCOUNT=site SBATCH_MEM_PER_CPU=77 SBATCH_EXPORT=NONE \
		SBATCH_ARRAY_INX=1-2 SBATCH_OUTPUT=$PWD/site.out SBATCH_ERROR=$PWD/site.err SBATCH_JOB_NAME=site SBATCH_NO_REQUEUE=1 SBATCH_WAIT=1 \
		timeout 30 jobs/submit.sh`))
	array, merge := submitted[2], submitted[5]
	for job, own := range map[string]string{array: "JobName=lambdatune ArrayTaskId=0-1", merge: "JobName=lambdatune-merge Dependency=afterany:" + array + "_*(unfulfilled)"} {
		shown := w.shell("scontrol show job " + job)
		for _, want := range strings.Fields(own + " Partition=short TimeLimit=00:05:00 Account=lab MinMemoryNode=300M Requeue=1") {
			if !slices.Contains(strings.Fields(shown), want) {
				t.Errorf("no %s in\n%s", want, shown)
			}
		}
	}
	w.shell("scontrol release " + array + "," + merge)
	w.drain()
	if logs, want := w.shell("LC_ALL=C; shopt -s nullglob; echo site* jobs/*.log"), fmt.Sprintf("jobs/merge-%s.log jobs/tune-%[2]s_0.log jobs/tune-%[2]s_1.log\n", merge, array); logs != want {
		t.Errorf("the logs are %s, want %s", logs, want)
	}
	w.run("get --domain pancake --heuristic gap --size 6 -w 3")
}

func TestIntegrationSlurmTakesPatternsInAFolderAsText(t *testing.T) {
	startSlurm(t)
	w := newWorkplace(t)
	cases := []struct{ folder, flags, log string }{
		{`a%j %%x %5a%`, "", "lambdatune-slurm/tune-*_0.log"},
		{`b\c\\d %j "'$e\`, "", "lambdatune-slurm/tune.log"},
		{"plain", "--dir %A -- -o own-%j.out", "%A/own-[0-9]*.out"},
	}
	enter := func(folder string) string { return "cd " + sheet.ShellLine(folder) + "; " }
	for _, c := range cases {
		w.shell(sheet.ShellLine("mkdir", c.folder) + "; " + enter(c.folder) + quickSlurm + " -w 2 --submit -o table.csv " + c.flags)
	}
	w.drain()
	for _, c := range cases {
		if output := w.shell(enter(c.folder) + "cat table.csv " + c.log); !strings.Contains(output, "\npancake,gap,2,") || !strings.Contains(output, "with 2 trials") {
			t.Errorf("%s:\n%s", c.folder, output)
		}
	}
}

func TestIntegrationSlurmSplitsArraysAndLimitsRunningTasks(t *testing.T) {
	startSlurm(t)
	const flags = " --domain own --runner ./solver --instances list -w 1.5,2,3,4,5 --trials 1"
	// The node has room for two tasks. Without a limit, the first waits for a second.
	for limit, stay := range map[string]string{"": "until [ -e overlap ]; do sleep 0.1; done", "--max-running 1": "sleep 1.5"} {
		w := newWorkplace(t)
		w.script("list", "one")
		w.script("solver", "if mkdir running; then "+stay+"; rmdir running; else touch overlap; fi; echo 1")
		submitted := w.shell("lambdatune slurm --submit --jobs 1 --memory 300MiB " + limit + flags)
		w.drain()
		if table := w.run("export --format csv"); strings.Count(submitted, "array job") != 2 || strings.Count(table, "\nown,") != 5 {
			t.Errorf("%s\n%s", submitted, table)
		}
		if _, err := os.Stat(filepath.Join(w.folder, "overlap")); (err == nil) != (limit == "") {
			t.Errorf("with %q, tasks overlapped: %t", limit, err == nil)
		}
	}
}
