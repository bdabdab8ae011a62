package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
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
	chosen cellFlags
	from   sourceFlags
}

func (g *getFlags) run(ctx context.Context, c console) error {
	cells, err := g.chosen.cells()
	if err != nil {
		return err
	}
	if len(cells.Weights) != 1 || len(cells.Domains) != 1 || len(cells.Heuristics) > 1 {
		return usage.Errorf("get prints one value; give one --domain, one -w and at most one --heuristic")
	}
	entry, err := g.from.source(c).One(ctx, cells)
	if err != nil {
		return err
	}
	k, values := entry.Kind(), entry.Values()
	line := k.Words(values)
	if k.Wide() || values.Own != (kind.Own{}) {
		line = k.Arguments(values)
	}
	_, err = fmt.Fprintln(c.out, strings.Join(line, " "))
	return err
}
