package main

import (
	"context"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/sheet"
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
	if err := checkValues(flags, args); err != nil {
		return err
	}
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

// checkValues refuses a flag that lacks its value, where pflag would take the next flag for it.
func checkValues(flags *pflag.FlagSet, args []string) error {
	for i := 0; i+1 < len(args) && args[i] != "--"; i++ {
		flag := awaitingValue(flags, args[i])
		if flag == nil {
			continue
		}
		i++
		if isFlag(flags, args[i]) {
			return usage.Errorf("--%s needs a value, but is followed by the flag %q; give it one, "+
				"or if that is the value, write %s", flag.Name, args[i], sheet.ShellLine("--"+flag.Name+"="+args[i]))
		}
	}
	return nil
}

// awaitingValue returns the flag that takes the word after this one, if any.
func awaitingValue(flags *pflag.FlagSet, word string) *pflag.Flag {
	var flag *pflag.Flag
	if name, isLong := strings.CutPrefix(word, "--"); isLong {
		flag = flags.Lookup(name)
	} else if letters, isShort := strings.CutPrefix(word, "-"); isShort {
		for i := range len(letters) { // switches may lead, as in -yw
			if flag != nil && flag.NoOptDefVal == "" {
				return nil // the rest of the word is its value
			}
			if flag = flags.ShorthandLookup(letters[i : i+1]); flag == nil {
				return nil
			}
		}
	}
	if flag == nil || flag.NoOptDefVal != "" {
		return nil
	}
	return flag
}

var flagWord = regexp.MustCompile(`^(?:--([^=]+)(?:=.*)?|-([a-z])(?:[=\d].*)?)$`)

func isFlag(flags *pflag.FlagSet, word string) bool {
	match := flagWord.FindStringSubmatch(word)
	return match != nil && (match[1] == "help" || match[2] == "h" ||
		flags.Lookup(match[1]) != nil || flags.ShorthandLookup(match[2]) != nil)
}
