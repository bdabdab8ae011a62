package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

// command is one of the program's commands.
type command struct {
	name, summary string
	// about and example make its help text.
	about, example string
	// operands describes its arguments; a command without any takes none.
	operands string
	// resumes says that it keeps its work when interrupted.
	resumes bool
	// define adds its flags, and returns what to do once they are parsed.
	define func(flags *pflag.FlagSet) action
}

type action func(ctx context.Context, c console) error

func newFlagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet("lambdatune", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	return flags
}

func (cmd command) run(ctx context.Context, args []string, c console) error {
	flags := newFlagSet()
	act := cmd.define(flags)
	switch err := flags.Parse(args); {
	case errors.Is(err, pflag.ErrHelp):
		return cmd.printHelp(c.out, flags)
	case err != nil:
		return usage.Mark(err)
	case flags.NArg() > 0 && cmd.operands == "":
		return usage.Errorf("unexpected argument %q; values belong to flags, and lists take commas, like -w 1.5,2",
			flags.Arg(0))
	}
	return act(ctx, c)
}
