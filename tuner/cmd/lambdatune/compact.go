package main

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies"
)

var compactCommand = command{
	name: "compact", summary: "shrink the database by dropping the searches of losing trials", resumes: true,
	about: `Drops the searches of trials that have lost and of removed studies, and shrinks the file. Those of
winners, finalists, tests, sweeps and unfinished work stay, and so does every study, trial and
score. It refuses while a study or a test runs.`,
	example: "lambdatune compact",
	define: func(flags *pflag.FlagSet) action {
		var db database
		db.defineWritable(flags)
		return func(ctx context.Context, c console) error {
			done, err := studies.Compact(ctx, db.path, db.mode())
			if err != nil {
				return err
			}
			c.notef("Freed %s; %s now has %s. Searches dropped: %d. Instances dropped: %d.",
				fileSize(max(done.Before-done.After, 0)), db.path, fileSize(done.After), done.Searches, done.Instances)
			return nil
		}
	},
}

func fileSize(bytes int64) string {
	if bytes < 1e6 {
		return fmt.Sprintf("%d kB", bytes/1e3)
	}
	return fmt.Sprintf("%.1f MB", float64(bytes)/1e6)
}
