// Package harness is what the experiments share: their common flags, running the
// program and reading its CSV, and timing by turns. The Makefile has a target for each experiment.
package harness

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Env is what every experiment works with.
type Env struct {
	// Program is the lambdatune to measure, and Out a folder for databases and other files.
	Program, Out string
	// Only chooses workloads or cells by name; nil chooses all.
	Only *regexp.Regexp
	// Progress takes what an experiment says while it runs.
	Progress io.Writer
}

// Experiment returns its tables. Those that it has finished are printed even if it then fails.
type Experiment func(context.Context) ([]sheet.Sheet, error)

// Main fills env from the command line, runs the experiment that the first argument names, and prints
// its tables as Markdown. The experiment "" needs no argument. A program defines its own flags first.
func Main(env *Env, experiments map[string]Experiment) {
	env.Progress = os.Stderr
	pflag.StringVar(&env.Program, "program", "bin/lambdatune", "the program to measure")
	pflag.StringVar(&env.Out, "out", "out", "a folder for databases and other files")
	pflag.Func("only", "a regular expression for the workloads or cells to run", func(text string) (err error) {
		env.Only, err = regexp.Compile(text)
		return err
	})
	pflag.Parse()
	experiment := experiments[pflag.Arg(0)]
	if experiment == nil {
		fmt.Fprintf(os.Stderr, "name one of the experiments %q\n", slices.Sorted(maps.Keys(experiments)))
		os.Exit(2)
	}
	if err := env.perform(experiment); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func (e *Env) perform(experiment Experiment) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := os.MkdirAll(e.Out, 0o777); err != nil {
		return err
	}
	sheets, err := experiment(ctx)
	sheets = slices.DeleteFunc(sheets, func(s sheet.Sheet) bool { return len(s.Rows) == 0 })
	if len(sheets) == 0 && err == nil {
		return errors.New("nothing was measured: no workload or cell was chosen")
	}
	return errors.Join(err, sheet.Write(os.Stdout, sheet.Markdown, sheets...))
}

// Chosen reports whether --only lets a workload or cell run.
func (e *Env) Chosen(name string) bool { return e.Only == nil || e.Only.MatchString(name) }

// Logf writes a line of progress.
func (e *Env) Logf(format string, args ...any) { fmt.Fprintf(e.Progress, format+"\n", args...) }

// Path names a file of the output folder.
func (e *Env) Path(name string) string { return filepath.Join(e.Out, name) }

// WriteLines writes a file of the output folder, and returns its path.
func (e *Env) WriteLines(name string, lines []string) (string, error) {
	return e.Path(name), os.WriteFile(e.Path(name), []byte(strings.Join(lines, "\n")+"\n"), 0o666)
}

// InScratch gives work a folder that is removed afterwards.
func (e *Env) InScratch(work func(folder string) error) error {
	folder, err := os.MkdirTemp(e.Out, "scratch")
	if err != nil {
		return err
	}
	return errors.Join(work(folder), os.RemoveAll(folder))
}
