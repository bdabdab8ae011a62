package harness

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

// Usage is what runs of a program took. On Linux a child's peak is at least its parent's.
type Usage struct {
	Seconds, CPUSeconds, PeakMiB float64
}

// Add counts a further run, made after the others.
func (u *Usage) Add(run Usage) {
	*u = Usage{u.Seconds + run.Seconds, u.CPUSeconds + run.CPUSeconds, max(u.PeakMiB, run.PeakMiB)}
}

// Follow runs a program, sends its standard error to progress, and returns its standard output.
// What it took is returned even if it fails.
func Follow(ctx context.Context, progress io.Writer, program string, args ...string) (string, Usage, error) {
	var stdout strings.Builder
	command := exec.CommandContext(ctx, program, args...)
	command.Stdout, command.Stderr = &stdout, progress
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	began := time.Now()
	err := command.Run()
	if err != nil {
		err = fmt.Errorf("%s: %w", command, err)
	}
	state := command.ProcessState
	if state == nil {
		return "", Usage{}, err
	}
	return stdout.String(), Usage{
		Seconds:    time.Since(began).Seconds(),
		CPUSeconds: (state.UserTime() + state.SystemTime()).Seconds(),
		PeakMiB:    float64(machine.Resident(state.SysUsage().(*syscall.Rusage))) / (1 << 20),
	}, err
}

// Run is Follow for a program whose standard error matters only if it fails.
func Run(ctx context.Context, program string, args ...string) (string, Usage, error) {
	var stderr strings.Builder
	stdout, usage, err := Follow(ctx, &stderr, program, args...)
	if err != nil {
		err = fmt.Errorf("%w\n%s", err, &stderr)
	}
	return stdout, usage, err
}

// Record is a row of CSV.
type Record struct{ Columns, Fields []string }

// Text is empty for a column that the row lacks.
func (r Record) Text(column string) string {
	if i := slices.Index(r.Columns, column); i >= 0 {
		return r.Fields[i]
	}
	return ""
}

// Number is NaN for an empty field.
func (r Record) Number(column string) float64 {
	x, err := strconv.ParseFloat(r.Text(column), 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// ParseCSV reads rows under a header.
func ParseCSV(text string) (records []Record, err error) {
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	for i := 1; i < len(rows); i++ {
		records = append(records, Record{rows[0], rows[i]})
	}
	return records, err
}

// RunCSV runs a command of a lambdatune, given as words and further arguments, and reads what it prints.
func RunCSV(ctx context.Context, program, words string, args ...string) ([]Record, Usage, error) {
	stdout, usage, err := Run(ctx, program, slices.Concat(strings.Fields(words), args, []string{"--format", "csv"})...)
	if err != nil {
		return nil, usage, err
	}
	records, err := ParseCSV(stdout)
	return records, usage, err
}
