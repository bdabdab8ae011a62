// Lambdatune finds the best λ for WBAE* per domain, heuristic and W, tests it,
// and exports the table. Run `lambdatune help` for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() {
	machine.PaceCollector()
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop) // a second signal kills at once
	c := console{os.Stdout, os.Stderr, new(atomic.Pointer[func(string)])}
	os.Exit(run(studies.WithWaitNotice(ctx, c.interject), os.Args[1:], c))
}

func commands() []command {
	return []command{
		tuneCommand, testCommand, sweepCommand, exportCommand, getCommand, solveCommand,
		statusCommand, trialsCommand, instancesCommand, roadsCommand, dataCommand,
		reportCommand, slurmCommand, mergeCommand, removeCommand, compactCommand, completionCommand(),
	}
}

// run is the whole program; it returns the exit code.
func run(ctx context.Context, args []string, c console) int {
	if len(args) > 1 && args[0] == "help" {
		args = []string{args[1], "--help"}
	}
	switch {
	case len(args) == 0:
		printOverview(c.err)
		return exitUsage
	case slices.Contains([]string{"help", "--help", "-h"}, args[0]):
		printOverview(c.out)
		return 0
	case args[0] == "--version" || args[0] == "version":
		fmt.Fprintln(c.out, "lambdatune", tuner.Version)
		return 0
	}
	i := slices.IndexFunc(commands(), func(cmd command) bool { return cmd.name == args[0] })
	if i < 0 {
		c.notef("lambdatune: unknown command %q; `lambdatune help` lists the commands", args[0])
		return exitUsage
	}
	return commands()[i].exitCode(ctx, args[1:], c)
}

// exitCode runs the command, and says why if it fails.
func (cmd command) exitCode(ctx context.Context, args []string, c console) int {
	interrupted := "nothing was stored, so run the same command again to start over"
	if cmd.resumes {
		interrupted = "finished work is kept, so run the same command again to resume"
	}
	done := make(chan error, 1)
	go func() { done <- cmd.run(ctx, args, c) }()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		// Searches stop at once. Anything slower can be left behind, since no kill harms the database.
		select {
		case err = <-done:
		case <-time.After(700 * time.Millisecond):
			err = ctx.Err()
		}
	}
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		c.clearLine()
		c.notef("lambdatune %s: interrupted; %s", cmd.name, interrupted)
		return exitInterrupted
	case usage.Is(err) || errors.Is(err, instances.ErrSpec):
		c.notef("lambdatune %s: %v\nSee `lambdatune %[1]s --help`.", cmd.name, err)
		return exitUsage
	default:
		c.notef("lambdatune %s: %v", cmd.name, err)
		return exitFailure
	}
}
