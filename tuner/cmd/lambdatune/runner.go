package main

import (
	"errors"
	"strconv"
	"time"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
	"github.com/lambdatune/lambdatune/tuner/runner"
)

// runnerFlags is the flags that name an outside solver.
type runnerFlags struct {
	command string
	timeout time.Duration
	cap     float64
	mode    runner.Mode
	// unchanged is the word of --runner-unchanged.
	unchanged bool
	// opened is the solver, once it is open.
	opened *runner.Command
}

func (r *runnerFlags) define(flags *pflag.FlagSet, from *setFlags) {
	flags.Var(one(&r.command, "command", parseWord[string]), "runner",
		"use an outside solver: COMMAND CONFIGURATION INSTANCE-ID SEED INSTANCE --weight W --lambda L, "+
			"with flags for any further values, must print the cost")
	flags.Var(choice(&r.mode, runner.Once, runner.Serve), "runner-mode",
		"start --runner for each search (the default; in test, as in its study), "+
			"or once per job, to answer lines of JSON")
	flags.DurationVar(&r.timeout, "runner-timeout", time.Hour, "the longest that one run of --runner may take")
	flags.Var(one(&r.cap, "cost", parseCap), "runner-cap",
		"give --runner a bound of at most this cost after the instance, as irace's boundMax does, "+
			"so that losing runs stop early")
	flags.Var(choice(&from.Reading.Lines, instances.WholeLines, instances.IraceLines), "runner-lines",
		"a line of --runner's list is one argument (the default), or has comments and further arguments as in irace")
}

// defineUnchanged is for the commands that rely on stored searches.
func (r *runnerFlags) defineUnchanged(flags *pflag.FlagSet) {
	flags.BoolVar(&r.unchanged, "runner-unchanged", false,
		"your word that the stored results still hold for --runner, though its files or its answers have changed")
}

func parseCap(text string) (float64, error) {
	most, err := strconv.ParseFloat(text, 64)
	if err != nil || !(most > 0 && most <= 1e15) {
		return 0, errors.New("give a number above 0 and at most 1e15, in the unit of the runner's cost")
	}
	return most, nil
}

// open returns the outside solver, or nil if none is named, and has the sets read for it.
func (r *runnerFlags) open(from *setFlags) (tuner.Runner, error) {
	from.Opaque = r.command != ""
	if !from.Opaque {
		if r.cap != 0 || r.mode != "" || from.Reading.Lines != "" {
			return nil, usage.Errorf("--runner-mode, --runner-cap and --runner-lines are for an outside solver; " +
				"name it with --runner, or leave them out")
		}
		if r.unchanged {
			return nil, usage.Errorf(
				"--runner-unchanged is for an outside solver; name it with --runner, or leave it out")
		}
		return nil, nil
	}
	command, err := runner.New(r.command, r.timeout)
	if err != nil {
		return nil, usage.Errorf("--runner: %w", err)
	}
	r.opened = command.WithCap(r.cap).WithMode(r.mode)
	return r.opened, nil
}

// close ends any processes that serve.
func (r *runnerFlags) close() {
	if r.opened != nil {
		r.opened.Close()
	}
}
