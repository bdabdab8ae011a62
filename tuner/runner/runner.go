// Package runner lets the tuner drive a solver outside this program, by irace's
// target-runner convention.
package runner

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
)

// Command is a [tuner.CappedRunner] that starts, for each search,
//
//	PROGRAM <configuration id> <instance id> <seed> <instance> [<bound>] --weight W --lambda L
//
// with --lambda-backward in a per-direction study, and --gamma, --omega, --share and
// --turn for XBAE*. The program prints the cost, or Inf to reject the values, and may
// print a time after it. No shell sees the arguments.
type Command struct {
	words   []string
	timeout time.Duration
	cap     float64
}

// New returns the Command for a program, which may be followed by arguments of
// its own; double quotes keep a word with spaces together. A run that takes longer
// than timeout ends in [tuner.ErrTimeOut].
func New(command string, timeout time.Duration) (*Command, error) {
	if timeout <= 0 {
		return nil, fmt.Errorf("the time-out %s is not positive; give one like 10m", timeout)
	}
	words := []string{command}
	if _, err := exec.LookPath(command); err != nil {
		if split, err := sheet.SplitWords(command); err == nil && len(split) > 0 {
			words = split
		}
	}
	program, err := exec.LookPath(words[0])
	if err != nil {
		return nil, fmt.Errorf("%w; give the path of an executable file, like ./solver", err)
	}
	if strings.ContainsRune(words[0], filepath.Separator) {
		words[0], err = filepath.Abs(program)
	}
	return &Command{words: words, timeout: timeout}, err
}

// String returns the command in a form that New reads.
func (c *Command) String() string { return sheet.JoinWords(c.words) }

// WithCap returns the command with a bound in every call, of at most most, as with
// irace's boundMax. 0 means no bound.
func (c *Command) WithCap(most float64) *Command {
	capped := *c
	capped.cap = most
	return &capped
}

// Cap returns the highest bound, or 0.
func (c *Command) Cap() float64 { return c.cap }

func (c *Command) arguments(call tuner.Call) []string {
	// As in irace, an instance keeps its seed for all configurations.
	seed := fnv.New32a()
	fmt.Fprint(seed, call.Seed, " ", call.Instance.Content())
	numbers := []string{strconv.Itoa(call.Trial + 1), strconv.Itoa(call.Position + 1), fmt.Sprint(seed.Sum32() >> 1)}
	args := slices.Concat(c.words[1:], numbers, call.Instance.Arguments())
	if bound := cmp.Or(call.Bound, c.cap); bound > 0 {
		args = append(args, strconv.FormatFloat(bound, 'f', -1, 64))
	}
	return append(args, call.Flags()...)
}

// Run starts the program, and leaves none of its descendants behind. A crash, a
// time-out or unreadable output is an error that quotes what the program printed.
func (c *Command) Run(ctx context.Context, call tuner.Call) (float64, error) {
	timed, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	var stdout, stderr tail
	child := exec.CommandContext(timed, c.words[0], c.arguments(call)...)
	child.Stdout, child.Stderr = &stdout, &stderr
	err := runContained(child)

	cost := math.NaN()
	switch {
	case err == nil:
		cost, err = parseCost(string(stdout))
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case timed.Err() != nil:
		err = fmt.Errorf("%w: it took longer than %s; raise --runner-timeout, or narrow the range of λ",
			tuner.ErrTimeOut, c.timeout)
	default:
		err = explainStart(child.Path, err)
	}
	if err != nil {
		return 0, fmt.Errorf("the runner failed: %w\n  command: %q\n  standard output: %s\n  standard error: %s",
			err, child.Args, stdout, stderr)
	}
	return cost, nil
}
