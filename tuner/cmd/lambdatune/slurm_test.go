//go:build integration

package main

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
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
SlurmdParameters=config_overrides
NodeName=HOST NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=short Nodes=ALL Default=YES State=UP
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

func TestIntegrationSlurmResumesACancelledTask(t *testing.T) {
	startSlurm(t)
	const flags = ` --domain 'a "b"' --runner ./solver --instances list -w 1.5,2,3 --trials 8`
	w := newWorkplace(t)
	w.script("list", "one\ntwo\nthree")
	// While "hold" exists, the study at W = 2 stays in its fourth trial.
	w.script("solver", `echo "$6 $1 $4 $SLURM_CPUS_PER_TASK $SLURM_MEM_PER_NODE" >>calls
		while [ -e hold -a "$6 $1" = "2 4" ]; do touch held; sleep 0.1; done
		echo "$2$8"`)
	w.shell("lambdatune tune --db local.db" + flags + "; rm calls; touch hold")
	const submit = `lambdatune slurm --submit --dir "jobs 100%" --partition short --time 5 --jobs 1 --memory 300MiB` + flags + ` -- --comment "it's a test"`
	drain := func() { await(t, "the queue to empty", func() bool { return w.shell("squeue -h") == "" }) }

	_, array, _ := strings.Cut(w.shell(submit), "array job ")
	w.awaitFile("held")
	w.shell("scancel " + strings.Fields(array)[0] + "_1")
	drain()
	if calls, table := w.shell("cat calls; rm calls hold"), w.shell("lambdatune export 2>&1"); !strings.Contains(calls, " 1 300\n") || !strings.Contains(table, "W=2 is incomplete: 3 of 8 trials") {
		t.Fatalf("after a cancelled task:\n%s\n%s", table, w.shell("cat jobs*/*.log"))
	}

	if output := w.shell(submit); !strings.Contains(output, "Unfinished studies: 1 of 3") {
		t.Error(output)
	}
	drain()
	if calls := w.shell("cat calls"); !strings.HasPrefix(calls, "2 4 ") || strings.Contains(calls, "\n3 ") {
		t.Errorf("the second submission ran\n%s", calls)
	}
	if got, want := w.results(), w.run("trials --format csv --db local.db")+w.run("export --format csv --db local.db"); got != want {
		t.Errorf("the cluster gives\n%s\none machine\n%s", got, want)
	}
	runDocs(t, "slurm")
}
