package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/table"
)

var getCommand = command{
	name: "get", summary: "print one λ*, for scripts",
	about: `Prints one λ* and nothing else. With --per-direction it prints the forward and the backward
value on one line, and with --algorithm xbae all five values, as the flags that solve takes. The
heuristic and size may be left out where there is only one.`,
	example: "lambdatune get --table published --domain stp --heuristic md -w 1.5",
	define: func(flags *pflag.FlagSet) action {
		var g getFlags
		g.chosen.defineStored(flags)
		takesOne(flags, "domain", "the domain")
		takesOne(flags, "heuristic", "the heuristic (default: the only one stored for the domain)")
		takesOne(flags, "weight", "the bound W")
		g.chosen.defineStudies(flags)
		g.from.defineInterpolate(flags)
		g.from.defineTable(flags)
		g.from.define(flags)
		return g.run
	},
}

type getFlags struct {
	chosen selection
	from   source
}

func (g *getFlags) run(ctx context.Context, c console) error {
	if err := g.chosen.checkGraph(); err != nil {
		return err
	}
	if len(g.chosen.weights) != 1 || len(g.chosen.domains) != 1 || len(g.chosen.heuristics) > 1 {
		return usagef("get prints one value; give one --domain, one -w and at most one --heuristic")
	}
	if err := g.chosen.checkKind(); err != nil {
		return err
	}
	all, err := g.from.load(ctx)
	if err != nil {
		return err
	}
	f, err := g.chosen.filter(all.Rows())
	if err != nil {
		return err
	}
	only := func(values []string) string { return strings.Join(values, "") }
	cell := g.chosen.family()
	cell.Row, cell.W = table.Row{Domain: only(f.Domains), Size: only(f.Sizes), Heuristic: only(f.Heuristics)}, f.Weights[0]
	entry, err := g.from.lookUp(all, cell)
	if err != nil {
		if others := otherFamilies(all, cell.Family()); len(all.Select(cell.Family())) == 0 {
			return nothingChosen(all, &g.chosen, g.from.name())
		} else if others != "" {
			err = fmt.Errorf("%w; it also has %s", err, others)
		}
		return fmt.Errorf("%s: %w", g.from.name(), err)
	}
	if warnIncomplete(c, entry); entry.Origin == nil { // interpolated values rest on the row
		f.Weights = nil
		warnIncomplete(c, all.Select(f)...)
	}
	words := cell.Kind().Words(entry.Values())
	if cell.Kind().Wide() {
		words = cell.Kind().Arguments(entry.Values())
	}
	_, err = fmt.Fprintln(c.out, strings.Join(words, " "))
	return err
}
