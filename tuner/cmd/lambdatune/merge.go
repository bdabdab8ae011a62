package main

import (
	"context"

	"github.com/lambdatune/lambdatune/tuner/internal/usage"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies"
)

var mergeCommand = command{
	name: "merge", summary: "combine databases into one", operands: " INPUT...",
	about: `Adds the studies, searches and test scores of the inputs to --db, all or nothing. Merging an
input again adds only what is new. Two studies of one cell are refused if their set-ups differ. If their
trials have diverged, the one with more keeps its place, and the other gets a new label.
It waits for any running study that it would change.`,
	example: "lambdatune merge --db all.db lambdatune.db",
	define: func(flags *pflag.FlagSet) action {
		var db database
		db.defineWritable(flags)
		return func(ctx context.Context, c console) error {
			if flags.NArg() == 0 {
				return usage.Errorf("name the databases to merge into --db")
			}
			notes, err := studies.MergeAndTell(ctx, db.path, db.mode(), flags.Args()...)
			if err != nil {
				return err
			}
			for _, note := range notes {
				c.notef("note: %s", note)
			}
			all, err := studies.ReadAll(ctx, db.path)
			for _, study := range all {
				if reason := study.Incomplete(); reason != "" {
					c.notef("warning: the study %s is incomplete: %s", study.Cell, reason)
				}
			}
			if err == nil {
				c.notef("Studies in %s: %d.", db.path, len(all))
			}
			return err
		}
	},
}
