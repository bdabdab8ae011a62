// Package runner lets the tuner drive a solver outside this program, by irace's
// target-runner convention or as a process that stays and answers many requests.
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

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
)

// Command is a [tuner.CappedRunner] that starts, for each search,
//
//	PROGRAM <configuration id> <instance id> <seed> <instance> [<bound>] --weight W --lambda L
//
// with --lambda-backward in a per-direction study, and --gamma, --omega, --share and
// --turn for XBAE*. The program prints the cost, or Inf to reject the values, and may
// print a time after it; or it prints an answer in JSON. No shell sees the arguments.
// See [Command.WithMode] for a program that starts only once.
type Command struct {
	words   []string
	timeout time.Duration
	cap     float64
	mode    Mode
	servers *servers // shared with the Command's copies
}

// Mode says how often a Command starts its program.
type Mode string

// The modes.
const (
	// Once starts a process for each search.
	Once Mode = "once"
	// Serve keeps a process running for each job. It reads requests and prints answers, a line of JSON each.
	Serve Mode = "serve"
)

// New returns the Command for a program, which may be followed by arguments of
// its own; double quotes keep a word with spaces together. A run that takes longer
// than timeout ends in [tuner.ErrTimeOut].
func New(command string, timeout time.Duration) (*Command, error) {
	if timeout <= 0 {
		return nil, fmt.Errorf("the time-out %s is not positive; give one like 10m", timeout)
	}
	var mode Mode
	if program, serves := strings.CutPrefix(command, table.ServingPrefix); serves {
		command, mode = program, Serve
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
	return &Command{words: words, timeout: timeout, mode: mode, servers: new(servers)}, err
}

// String returns the command and its mode, in a form that New reads.
func (c *Command) String() string {
	if c.mode == Serve {
		return table.ServingPrefix + sheet.JoinWords(c.words)
	}
	return sheet.JoinWords(c.words)
}

// WithMode returns the command in a mode. One that serves must be closed. Without
// a mode, a command runs once for each search, but in a test as in its study.
func (c *Command) WithMode(mode Mode) *Command {
	changed := *c
	changed.mode = cmp.Or(mode, c.mode)
	return &changed
}

// InModeOf returns the command in the mode of a study's runner, given by its String, if
// that is the same command and c has no mode of its own.
func (c *Command) InModeOf(stored string) tuner.Runner {
	if serving := c.WithMode(Serve); c.mode == "" && serving.String() == stored {
		return serving
	}
	return c
}

// TakesLimit reports whether the command serves.
func (c *Command) TakesLimit() bool { return c.mode == Serve }

// Close ends the processes that serve c and its copies. No search may be running.
func (c *Command) Close() { c.servers.close() }

// WithCap returns the command with a bound in every call, of at most most, as with
// irace's boundMax. 0 means no bound.
func (c *Command) WithCap(most float64) *Command {
	capped := *c
	capped.cap = most
	return &capped
}

// Timeout returns the longest that one run may take.
func (c *Command) Timeout() time.Duration { return c.timeout }

// Cap returns the highest bound, or 0.
func (c *Command) Cap() float64 { return c.cap }

// seedOf gives an instance one seed for all configurations, as irace does.
func seedOf(call tuner.Call) string {
	seed := fnv.New32a()
	fmt.Fprint(seed, call.Seed, " ", call.Instance.Content())
	return fmt.Sprint(seed.Sum32() >> 1)
}

func (c *Command) arguments(call tuner.Call) []string {
	configuration := cmp.Or(call.Configuration, call.Trial+1)
	numbers := []string{strconv.Itoa(configuration), strconv.Itoa(call.Position + 1), seedOf(call)}
	args := slices.Concat(c.words[1:], numbers, call.Instance.Arguments())
	if bound := cmp.Or(call.Bound, c.cap); bound > 0 {
		args = append(args, strconv.FormatFloat(bound, 'f', -1, 64))
	}
	return append(args, call.Flags()...)
}

// Run returns the objective alone of the [Command.Answer], or +Inf if that rejects the values.
func (c *Command) Run(ctx context.Context, call tuner.Call) (float64, error) {
	answer, err := c.Answer(ctx, call)
	value, reported := answer.Measures[cmp.Or(call.Objective, kind.Expansions)]
	switch {
	case err != nil || reported:
		return value, err
	case answer.Status == studies.RejectedSearch:
		return math.Inf(1), nil
	}
	return 0, fmt.Errorf("%s did not give its %s; an answer must have the objective", c, call.Objective)
}

// Answer has the program run one search. A crash, a time-out or unreadable output is an
// error that quotes what the program printed, and ends it with all its descendants.
func (c *Command) Answer(ctx context.Context, call tuner.Call) (tuner.Answer, error) {
	if c.mode == Serve {
		return c.serve(ctx, call)
	}
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer time.AfterFunc(c.timeout, func() { stop(c.timeOut()) }).Stop()
	stdout, stderr := newStreams(stop)
	child := exec.CommandContext(running, c.words[0], c.arguments(call)...)
	child.Stdout, child.Stderr = stdout, stderr
	err := runContained(child)

	var answer tuner.Answer
	switch {
	case err == nil && !stdout.overflowed():
		answer, err = parseOutput(stdout.text(), cmp.Or(call.Objective, kind.Expansions))
	case ctx.Err() != nil:
		return answer, ctx.Err()
	case running.Err() != nil:
		err = context.Cause(running)
	default:
		err = explainStart(child.Path, err)
	}
	if err != nil {
		return answer, failure(err, fmt.Sprintf("%q", child.Args), stdout, stderr)
	}
	return answer, nil
}

func (c *Command) timeOut() error {
	return fmt.Errorf("%w: it took longer than %s; raise --runner-timeout, or narrow the range of λ",
		tuner.ErrTimeOut, c.timeout)
}

func failure(cause error, command string, stdout, stderr *stream) error {
	return fmt.Errorf("the runner failed: %w\n  command: %s\n  standard output: %s\n  standard error: %s",
		cause, command, stdout, stderr)
}
