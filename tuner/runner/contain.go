package runner

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// A run has a process group of its own. Descendants that leave it, as timeout(1)
// does, are found by a variable in their environment, where the system has /proc.
var (
	marker = "LAMBDATUNE_RUN_" + rand.Text()
	runs   atomic.Int64
)

// runContained runs child, and ends all its descendants with it, or with this process.
func runContained(child *exec.Cmd) error {
	watch, err := theWatchdog()
	if err != nil {
		return fmt.Errorf("starting the shell that would end the runner with lambdatune: %w", err)
	}
	mark := fmt.Sprint(marker, "=", runs.Add(1))
	child.Env, child.SysProcAttr = append(os.Environ(), mark), ownGroup()
	child.Cancel = func() error {
		defer killMarked(mark)
		return syscall.Kill(-child.Process.Pid, syscall.SIGKILL)
	}
	child.WaitDelay = 300 * time.Millisecond // for descendants that keep its output open
	if err := child.Start(); err != nil {
		return err
	}
	defer watch.add(child.Process.Pid)()
	err = child.Wait()
	if err == nil {
		// The search of /proc is dear beside a short run, and the watchdog makes it in the end.
		_ = syscall.Kill(-child.Process.Pid, syscall.SIGKILL) // fails if nothing of the group is left
		return nil
	}
	_ = child.Cancel()
	if errors.Is(err, exec.ErrWaitDelay) {
		return nil
	}
	return err
}

func killMarked(mark string) {
	files, _ := filepath.Glob("/proc/[0-9]*/environ")
	for _, file := range files {
		if environment, _ := os.ReadFile(file); bytes.Contains(environment, []byte(mark+"\x00")) {
			if pid, err := strconv.Atoi(filepath.Base(filepath.Dir(file))); err == nil {
				_ = syscall.Kill(pid, syscall.SIGKILL) // it may have ended
			}
		}
	}
}

// watchdogScript reads the groups that are running, until its input ends, which the
// system sees to however this process dies. It looks twice more for what was being started.
const watchdogScript = `trap '' HUP INT TERM
groups=
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "-$group"; done
for look in 1 2 3; do
  found=$(grep -ls "$0=" /proc/[0-9]*/environ)
  [ -n "$found" ] || exit 0
  for file in $found; do file=${file#/proc/}; kill -s KILL "${file%/environ}"; done
done`

// watchdog is a shell that outlives this process, to end the runs that it leaves.
type watchdog struct {
	mu     sync.Mutex
	input  io.Writer
	groups []string
}

var theWatchdog = sync.OnceValues(func() (*watchdog, error) {
	shell := exec.Command("/bin/sh", "-c", watchdogScript, marker)
	shell.Dir, shell.SysProcAttr = "/", &syscall.SysProcAttr{Setsid: true}
	input, err := shell.StdinPipe()
	if err != nil {
		return nil, err
	}
	return &watchdog{input: input}, shell.Start()
})

// add tells the watchdog of a group, until the function that it returns is called.
func (w *watchdog) add(pid int) (remove func()) {
	group := strconv.Itoa(pid)
	w.change(func() { w.groups = append(w.groups, group) })
	return func() {
		w.change(func() { w.groups = slices.DeleteFunc(w.groups, func(g string) bool { return g == group }) })
	}
}

func (w *watchdog) change(edit func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	edit()
	// if someone has killed it, the runs still end with their groups
	_, _ = io.WriteString(w.input, strings.Join(w.groups, " ")+"\n")
}
