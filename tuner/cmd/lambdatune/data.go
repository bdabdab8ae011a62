package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/instances/benchmarks"
	"github.com/lambdatune/lambdatune/tuner"
)

var dataCommand = command{
	name: "data", summary: "fetch or import the public benchmark files", resumes: true,
	about: `Downloads Korf's 100 fifteen-puzzles and the MovingAI DAO and maze sets (434 files, 80 MB) from
a fixed commit of HOG2, and checks their SHA-256 sums. Files that are already right are kept.
It waits for up to an hour if the server asks it to. No other command uses the network.`,
	example: "lambdatune data --from benchmarks.tar.gz",
	define: func(flags *pflag.FlagSet) action {
		var folder benchmarks.Folder
		from := flags.String("from", "",
			"import from this `source`: a tar, tar.gz or zip archive, a folder, or the URL of a mirror of HOG2")
		defineData(flags, &folder)
		return func(ctx context.Context, c console) error {
			folder = cmp.Or(folder, benchmarks.DefaultFolder())
			show, stop := showProgress(c)
			var mu sync.Mutex
			state := tuner.Progress{Part: "files", Total: len(folder.Missing())}
			stored := func() {
				mu.Lock()
				defer mu.Unlock()
				state.Done++
				state.Overall = float64(state.Done) / float64(state.Total)
				show(state)
			}
			waiting := func(wait time.Duration) {
				mu.Lock()
				defer mu.Unlock()
				noted := state
				noted.Note = fmt.Sprintf("waiting %s, until %s, as the server asks",
					wait.Round(time.Second), time.Now().Add(wait).Format(time.TimeOnly))
				show(noted)
			}
			var err error
			source := cmp.Or(*from, benchmarks.Source)
			if strings.HasPrefix(source, "http://") || strings.HasPrefix(source, "https://") {
				err = folder.DownloadAndTell(ctx, source, stored, waiting)
			} else {
				err = folder.Import(ctx, source, stored)
			}
			if stop(); err == nil {
				c.notef("%s has all %d files; %d are new.", folder, len(benchmarks.Files("")), state.Done)
			}
			return err
		}
	},
}
