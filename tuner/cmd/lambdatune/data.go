package main

import (
	"cmp"
	"context"
	"strings"
	"sync"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/instances/benchmarks"
	"github.com/lambdatune/lambdatune/tuner"
)

var dataCommand = command{
	name: "data", summary: "fetch or import the public benchmark files", resumes: true,
	about: `Downloads Korf's 100 fifteen-puzzles and the MovingAI DAO and maze sets (434 files, 80 MB) from
a fixed commit of HOG2, and checks their SHA-256 sums. Files that are already right are kept.
No other command uses the network.`,
	example: "lambdatune data --from benchmarks.tar.gz",
	define: func(flags *pflag.FlagSet) action {
		var folder benchmarks.Folder
		from := flags.String("from", "", "a tar, tar.gz or zip archive, a folder, or the URL of a mirror of HOG2's tree")
		defineData(flags, &folder)
		return func(ctx context.Context, c console) error {
			folder = cmp.Or(folder, benchmarks.DefaultFolder())
			fetch, source := folder.Import, cmp.Or(*from, benchmarks.Source)
			if strings.HasPrefix(source, "http://") || strings.HasPrefix(source, "https://") {
				fetch = folder.Download
			}
			show, stop := showProgress(c.err)
			var mu sync.Mutex
			state := tuner.Progress{Part: "files", Total: len(folder.Missing())}
			err := fetch(ctx, source, func() {
				mu.Lock()
				defer mu.Unlock()
				state.Done++
				state.Overall = float64(state.Done) / float64(state.Total)
				show(state)
			})
			if stop(); err == nil {
				c.notef("%s has all %d files; %d are new.", folder, len(benchmarks.Files("")), state.Done)
			}
			return err
		}
	},
}
