package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
	"github.com/lambdatune/lambdatune/tuner/internal/words"
)

var instancesCommand = command{
	name: "instances", summary: "write out a set of instances",
	about: `Writes a set, one instance a line, in a form that --instances reads back. Use it to see how
a file was understood, or to hand a generated set to another solver.`,
	example: "lambdatune instances --domain stp --size 3x3 --instances random:5:7",
	define: func(flags *pflag.FlagSet) action {
		var (
			chosen cellFlags
			from   setFlags
			out    output
		)
		chosen.defineDomain(flags)
		takesOne(flags, "domain", words.Join(domains.All(), ", "))
		from.define(flags, &chosen, "test")
		from.defineMemory(flags)
		out.defineShown(flags)
		return func(_ context.Context, c console) error {
			cells, err := chosen.cells()
			if err = cmp.Or(err, out.prepareFor(&from, "")); err != nil {
				return err
			}
			names, err := cells.BuiltIn()
			if err != nil {
				return err
			}
			if len(names) != 1 {
				return usage.Errorf("a set has one domain; give one --domain")
			}
			set, err := from.tell(c).Load(names[0], chosen.size, cmp.Or(from.spec, instances.Test))
			if err != nil {
				return err
			}
			fit := func(width terminal.Width) string { return width.Instances(set.Lines()) }
			return out.show(c, fit, func(w io.Writer) error { return writeSet(w, out.format, set) })
		}
	},
}

func writeSet(w io.Writer, format sheet.Format, set *instances.Set) error {
	if format == sheet.Text {
		_, err := fmt.Fprintln(w, strings.Join(set.Lines(), "\n"))
		return err
	}
	rows := sheet.Sheet{Columns: []string{"instance"}}
	for _, line := range set.Lines() {
		rows.Add(sheet.String(line))
	}
	return sheet.Write(w, format, rows)
}
