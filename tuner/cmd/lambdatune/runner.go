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
		"use your own solver. It is called as in irace, COMMAND CONFIGURATION INSTANCE-ID SEED INSTANCE "+
			"--weight W --lambda L, with a flag for each further value, and prints the number to minimise")
	flags.Var(choice(&r.mode, runner.Once, runner.Serve), "runner-mode",
		"once starts the solver for each search; serve keeps it running, to answer lines of JSON "+
			"(default: once, or in test the study's)")
	flags.DurationVar(&r.timeout, "runner-timeout", time.Hour, "the longest that one search may take (default: 1h)")
	flags.Var(one(&r.cap, "cost", parseCap), "runner-cap",
		"pass the solver a limit of at most this much, after the instance, so that losing searches stop early; "+
			"like irace's boundMax")
	flags.Var(choice(&from.Reading.Lines, instances.WholeLines, instances.IraceLines), "runner-lines",
		"whole passes a line of the instance list as one argument; irace allows comments and further arguments "+
			"(default: whole)")
}

// defineUnchanged is for the commands that rely on stored searches.
func (r *runnerFlags) defineUnchanged(flags *pflag.FlagSet) {
	flags.BoolVar(&r.unchanged, "runner-unchanged", false,
		"keep using the stored results, although the solver's files or answers have changed")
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
