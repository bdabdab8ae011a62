// Experiments measures what the docs report. The Makefile has a target for each
// experiment; results go to standard output, as Markdown.
package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

// lab is what the experiments work with.
type lab struct {
	program, out    string
	peer, hanoiPeer string
	cells           string
	python          string
}

// paperDB keeps all searches on the published test sets, so that experiments share them.
func (l *lab) paperDB() string { return filepath.Join(l.out, "appendix-f.db") }

func main() {
	var l lab
	pflag.StringVar(&l.program, "program", "bin/lambdatune", "the program to measure")
	pflag.StringVar(&l.out, "out", "out", "a folder for databases and other files")
	pflag.StringVar(&l.peer, "peer", "", "the `direction` binary of SPL-BGU/BiHS-Direction-Choosing")
	pflag.StringVar(&l.hanoiPeer, "hanoi-peer", "", "the `aij` binary of SPL-BGU/BiHS-Consistent-F2E")
	pflag.StringVar(&l.python, "python", "python3", "a Python that has Optuna")
	pflag.StringVar(&l.cells, "cells", "--domain all", "the flags that select cells of Appendix F")
	pflag.Parse()
	experiment := map[string]func(context.Context) ([]sheet.Sheet, error){
		"speed": l.speed, "published": l.published, "tuners": l.tuners, "appendix": l.appendix, "comparison": l.comparison,
	}[pflag.Arg(0)]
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

// process is a finished command.
type process struct {
	stdout string
	wall   time.Duration
	peak   machine.Bytes
}

func execute(ctx context.Context, program string, args ...string) (process, error) {
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Stdout, command.Stderr = &stdout, &stderr
	began := time.Now()
	if err := command.Run(); err != nil {
		return process{}, fmt.Errorf("%s: %w\n%s", command, err, &stderr)
	}
	return process{stdout.String(), time.Since(began), peakOf(command.ProcessState)}, nil
}

func peakOf(state *os.ProcessState) machine.Bytes {
	return machine.Bytes(machine.Resident(state.SysUsage().(*syscall.Rusage)))
}

// record is a CSV row, by column name.
type record map[string]string

// number is NaN for an empty field.
func (r record) number(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func sum(records []record, column string) (total float64) {
	for _, r := range records {
		total += r.number(column)
	}
	return total
}

// lambdatune runs a command of the program, given as words and further arguments, and reads its CSV.
func (l *lab) lambdatune(ctx context.Context, words string, args ...string) ([]record, process, error) {
	done, err := execute(ctx, l.program, append(append(strings.Fields(words), args...), "--format", "csv")...)
	if err != nil {
		return nil, done, err
	}
	rows, err := csv.NewReader(strings.NewReader(done.stdout)).ReadAll()
	var records []record
	for i := 1; i < len(rows); i++ {
		r := record{}
		for column, name := range rows[0] {
			r[name] = rows[i][column]
		}
		records = append(records, r)
	}
	return records, done, err
}

func progressf(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) }
