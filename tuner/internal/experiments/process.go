package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

// usage is what runs of a program took.
type usage struct {
	wall, cpu time.Duration
	peak      machine.Bytes
}

// process is a command that has ended.
type process struct {
	stdout string
	usage
}

// follow runs a program, and sends its standard error to progress. What it took is
// returned even if it fails.
func follow(ctx context.Context, progress io.Writer, program string, args ...string) (process, error) {
	var stdout strings.Builder
	command := exec.CommandContext(ctx, program, args...)
	command.Stdout, command.Stderr = &stdout, progress
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	began := time.Now()
	err := command.Run()
	if err != nil {
		err = fmt.Errorf("%s: %w", command, err)
	}
	state := command.ProcessState
	if state == nil {
		return process{}, err
	}
	peak := machine.Bytes(machine.Resident(state.SysUsage().(*syscall.Rusage)))
	return process{stdout.String(), usage{time.Since(began), state.UserTime() + state.SystemTime(), peak}}, err
}

// execute is follow for a program whose standard error matters only if it fails.
func execute(ctx context.Context, program string, args ...string) (process, error) {
	var stderr strings.Builder
	done, err := follow(ctx, &stderr, program, args...)
	if err != nil {
		err = fmt.Errorf("%w\n%s", err, &stderr)
	}
	return done, err
}

// startDriver starts a script that talks over its standard streams. end closes its input and waits for it.
func (l *lab) startDriver(ctx context.Context, interpreter string, args ...string) (to io.Writer, from io.Reader, end func() error, err error) {
	driver := exec.CommandContext(ctx, interpreter, args...)
	driver.Stderr = l.progress
	input, errInput := driver.StdinPipe()
	output, errOutput := driver.StdoutPipe()
	if err := errors.Join(errInput, errOutput); err != nil {
		return nil, nil, nil, err
	}
	return input, output, func() error { return errors.Join(input.Close(), driver.Wait()) }, driver.Start()
}
