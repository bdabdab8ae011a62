package main

import (
	"cmp"
	"context"
	"io"
	"math"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains/graph"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/outfile"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

var roadsCommand = command{
	name: "roads", summary: "generate a road-like network, for --domain graph",
	about: `Writes NAME.gr and NAME.co, a connected network like a country's roads, in DIMACS's formats.
One size and seed give the same files on every machine.`,
	example: "lambdatune roads --nodes 20000 -o town",
	define: func(flags *pflag.FlagSet) action {
		nodes, seed, name := 20_000, int64(1), "roads"
		flags.Var(one(&nodes, "int", within(2, math.MaxInt32)), "nodes", "the number of junctions")
		flags.Var(one(&seed, "int", within[int64](0, math.MaxInt64)), "seed", "the random seed")
		flags.VarP(one(&name, "name", parseWord[string]), "output", "o", "the name of both files, without .gr and .co")
		return func(_ context.Context, c console) error {
			roads := graph.Roads{Nodes: nodes, Seed: uint64(seed)}
			arcs, places := output{path: name + ".gr"}, output{path: name + ".co"}
			if err := cmp.Or(usage.Mark(roads.Validate()), arcs.prepare(""), places.prepare("")); err != nil {
				return err
			}
			writers := map[string]func(io.Writer) error{
				arcs.path: roads.WriteGraph, places.path: roads.WriteCoordinates,
			}
			for path, write := range writers {
				if err := outfile.WriteBy(path, write); err != nil {
					return err
				}
			}
			c.suggest("To use it:",
				sheet.ShellLine("--domain", "graph", "--graph", arcs.path, "--coordinates", places.path))
			return nil
		}
	},
}
