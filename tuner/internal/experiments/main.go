// Experiments measures what the docs report. The Makefile has a target for each
// experiment; results go to standard output, as Markdown.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// lab is what the experiments work with.
type lab struct {
	program, out    string
	peer, hanoiPeer string
	cells           string
	python          string
	// release is the released program, and seeds those of the tuners.
	release string
	seeds   []int
	// draw names the held-out instances, and only matches the cells to run.
	draw string
	only *regexp.Regexp
	// progress takes what the experiments, and long runs of the program, say meanwhile.
	progress io.Writer
	// These are for the timings.
	warthog       string
	rounds        int
	long, largest bool
}

// paperDB keeps all searches on the published test sets, so that experiments share them.
func (l *lab) paperDB() string { return filepath.Join(l.out, "appendix-f.db") }

func main() {
	l := lab{progress: os.Stderr}
	pflag.StringVar(&l.program, "program", "bin/lambdatune", "the program to measure")
	pflag.StringVar(&l.out, "out", "out", "a folder for databases and other files")
	pflag.StringVar(&l.peer, "peer", "", "the `direction` binary of SPL-BGU/BiHS-Direction-Choosing")
	pflag.StringVar(&l.hanoiPeer, "hanoi-peer", "", "the `aij` binary of SPL-BGU/BiHS-Consistent-F2E, for Hanoi and roads")
	pflag.StringVar(&l.warthog, "warthog", "", "the `warthog` binary of ShortestPathLab/warthog-core")
	pflag.IntVar(&l.rounds, "rounds", 3, "how often each side of a timing runs")
	pflag.BoolVar(&l.long, "long", false, "time Korf's first six, 100 stacks and 30 towers, which take the lab's BAE* minutes a round")
	pflag.BoolVar(&l.largest, "largest", true, "also load a network of 24 million nodes, whose files take 2 GiB")
	pflag.StringVar(&l.python, "python", "python3", "a Python that has Optuna")
	pflag.StringVar(&l.release, "release", "", "the released program, to compare with")
	pflag.IntSliceVar(&l.seeds, "seeds", []int{101, 102, 103, 104, 105}, "the seeds of regret; develop on others")
	pflag.StringVar(&l.cells, "cells", "--domain all", "the flags that select cells of Appendix F")
	pflag.StringVar(&l.draw, "draw", "held out", "any name for a draw of held-out instances, or test for the published sets")
	l.only = regexp.MustCompile("")
	pflag.Func("only", "a regular expression for the cells to run, like 'hanoi .*[ =]2$'", func(text string) (err error) {
		l.only, err = regexp.Compile(text)
		return err
	})
	pflag.Parse()
	experiment := map[string]func(context.Context) ([]sheet.Sheet, error){
		"speed": l.speed, "published": l.published, "regret": l.regret, "appendix": l.appendix, "comparison": l.comparison,
		"sampler": l.sampler, "race": l.race, "xbae": l.xbae, "shapes": l.shapes,
		"release": l.besideRelease, "graphs": l.graphs, "interpolation": l.interpolation, "builtin": l.builtin, "retest": l.retest,
	}[pflag.Arg(0)]
	if l.rounds < 1 {
		fmt.Fprintln(os.Stderr, "--rounds must be at least 1")
		os.Exit(2)
	}
	if experiment == nil {
		fmt.Fprintln(os.Stderr, "name an experiment; the Makefile lists them")
		os.Exit(2)
	}
	if err := l.perform(experiment); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// perform prints an experiment's tables, even if it then fails.
func (l *lab) perform(experiment func(context.Context) ([]sheet.Sheet, error)) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := os.MkdirAll(l.out, 0o777); err != nil {
		return err
	}
	sheets, err := experiment(ctx)
	if err := sheet.Write(os.Stdout, sheet.Markdown, sheets...); err != nil {
		return err
	}
	return err
}

func (l *lab) progressf(format string, args ...any) { fmt.Fprintf(l.progress, format+"\n", args...) }
