package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

var removeCommand = command{
	name: "remove", summary: "remove studies, and keep their searches",
	about: `Removes the selected studies, finished or not, with their trials and test scores. It selects as export
does, lists the studies, and asks first. Their searches stay, so tuning the same again is quick;
"lambdatune compact" drops them.`,
	example: "lambdatune remove --domain hanoi -w 2 --yes",
	define: func(flags *pflag.FlagSet) action {
		var r removeFlags
		r.chosen.defineStored(flags)
		// An unset variable in a script must not widen the selection to every size.
		flags.Lookup("size").Value = one(&r.chosen.size, "string", parseWord[string])
		r.chosen.defineStudies(flags)
		flags.BoolVarP(&r.yes, "yes", "y", false, "do not ask; needed without a terminal")
		r.db.defineWritable(flags)
		return r.run
	},
}

type removeFlags struct {
	chosen cellFlags
	db     database
	yes    bool
}

func (r *removeFlags) run(ctx context.Context, c console) error {
	cells, err := r.chosen.cells()
	if err != nil {
		return err
	}
	doomed, err := cells.Studies(ctx, r.db.path)
	if err != nil {
		return err
	}
	for _, study := range doomed {
		fmt.Fprintln(c.out, wrappedFor(c.out, fmt.Sprintf("%s: %d trials", study.Cell, len(study.Trials))))
	}
	if !r.yes {
		if err := askToRemove(c, len(doomed)); err != nil {
			return err
		}
	}
	if err := r.db.update(ctx, func(db *studies.DB) error { return db.Remove(ctx, doomed) }); err != nil {
		return err
	}
	c.notef("Studies removed from %s: %d. Their searches are kept until `lambdatune compact`.",
		r.db.path, len(doomed))
	return nil
}

func askToRemove(c console, count int) error {
	if !term.IsTerminal(int(os.Stdin.Fd())) {
		return usage.Errorf(
			"there is no terminal to ask on, so nothing was removed; add --yes to remove the studies listed")
	}
	fmt.Fprintf(c.err, "Remove these studies (%d)? [y/N] ", count)
	answer, _ := bufio.NewReader(os.Stdin).ReadString('\n') // no answer is a no
	if !slices.Contains([]string{"y", "yes"}, strings.ToLower(strings.TrimSpace(answer))) {
		return errors.New("nothing was removed")
	}
	return nil
}
