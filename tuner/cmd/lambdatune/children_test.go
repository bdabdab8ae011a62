package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// wrapper starts a plain child, one with no environment and, on Linux, one that leaves the group.
func (w workplace) wrapper() {
	w.Helper()
	script := "sleep 200 &\necho $! >>pids\nenv -i sleep 200 &\necho $! >>pids\n"
	if runtime.GOOS == "linux" {
		script += "setsid sleep 200 &\necho $! >>pids\n"
	}
	w.script("solver", script+"mv pids children\necho still thinking >&2\nwait")
}

func (w workplace) awaitNoChildren() {
	w.Helper()
	written, _ := os.ReadFile(filepath.Join(w.folder, "children"))
	if len(strings.Fields(string(written))) < 2 {
		w.Fatalf("the wrapper's children are %q", written)
	}
	for word := range strings.FieldsSeq(string(written)) {
		pid, _ := strconv.Atoi(word)
		await(w.T, "child "+word+" to end", func() bool {
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
			return syscall.Kill(pid, 0) != nil || strings.Contains(string(status), ") Z ")
		})
	}
}

func TestATimeoutEndsAllOfTheRunnersChildren(t *testing.T) {
	w := newWorkplace(t)
	w.wrapper()
	output, err := w.command(viaRunner + " --runner-timeout 3s").CombinedOutput()
	if text := string(output); err == nil || !strings.Contains(text, "longer than 3s") || !strings.Contains(text, "still thinking") {
		t.Fatalf("%v\n%s", err, text)
	}
	w.awaitNoChildren()
}

func TestNoChildOutlivesTheTuner(t *testing.T) {
	heedHangups()
	for _, c := range []struct {
		signal syscall.Signal
		mode   string
	}{{syscall.SIGHUP, "once"}, {syscall.SIGKILL, "once"}, {syscall.SIGINT, "serve"}, {syscall.SIGKILL, "serve"}} {
		w := newWorkplace(t)
		w.wrapper()
		command := w.command(viaRunner + " --runner-mode " + c.mode)
		command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		w.awaitFile("children")
		_, _ = syscall.Kill(-command.Process.Pid, c.signal), command.Wait()
		w.awaitNoChildren()
	}
}

func TestUnderNohupAHangUpEndsNothing(t *testing.T) {
	w := newWorkplace(t)
	w.script("solver", "touch begun\nuntil [ -e hung-up ]; do sleep 0.05; done\necho 1")
	command := exec.CommandContext(t.Context(), "nohup", append([]string{"lambdatune"}, strings.Fields(viaRunner)...)...)
	command.Dir = w.folder
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	w.awaitFile("begun")
	_ = command.Process.Signal(syscall.SIGHUP)
	if w.script("hung-up", ""); command.Wait() != nil {
		t.Errorf("the run ended with %s", command.ProcessState)
	}
}
