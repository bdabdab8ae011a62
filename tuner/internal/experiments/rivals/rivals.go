// Package rivals has Optuna and irace tune λ. Each runs as a script that asks for
// searches, so the caller decides what a search is, and all that it costs is counted.
package rivals

import (
	"bufio"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
)

// Problem is what a rival tunes: λ from 0 to W, for the lowest mean cost on some instances.
type Problem struct {
	W         solver.Decimal
	Instances int
	Seed      int
	// Budget is the cost to spend. Optuna ends the trial in which it is reached, and irace plans for it.
	// With 0, Optuna runs the paper's 50 trials on all instances, and irace 1,000 searches.
	// The capped tuners need one, and never pass it.
	Budget float64
	// Cost runs a search, and returns its expansions or what a runner prints. position counts from 0.
	// The search may stop at limit, which only the capped tuners make finite.
	Cost func(ctx context.Context, lambda solver.Decimal, position int, limit float64) (float64, error)
}

// Result is the λ that a tuner returned, and the cost of all searches that it asked for.
type Result struct {
	Lambda solver.Decimal
	Spent  float64
}

// Tuner is a rival.
type Tuner struct {
	// Setup describes what was changed from the tuner's defaults to suit a small budget.
	Name, Setup string
	// interpreter runs script, whose arguments are W, the number of instances, the seed and the budget.
	interpreter, script string
}

var (
	//go:embed optuna_driver.py
	optunaDriver string
	//go:embed irace_driver.R
	iraceDriver string
	//go:embed optuna_capped.py
	optunaCapped string
	//go:embed irace_capped.R
	iraceCapped string
)

// Optuna is its TPE, run by a Python that has it.
func Optuna(python string) Tuner { return Tuner{"Optuna", "", python, optunaDriver} }

// Irace needs Rscript, with the package irace.
func Irace() Tuner { return Tuner{"irace", "", "Rscript", iraceDriver} }

// CappedOptuna is Optuna, set up for a budget of about one run of the instances.
func CappedOptuna(python string) Tuner {
	const setup = "TPE after 1/W² and 4 random values, on 12 random instances, with each search capped at 1/40 " +
		"of the budget. A trial ends once it has cost as much as the best, or by the median pruner from its " +
		"4th instance on."
	return Tuner{"Optuna", setup, python, optunaCapped}
}

// CappedIrace is irace, set up for a budget of about one run of the instances.
func CappedIrace() Tuner {
	const setup = "Elitist races from 1/W² and random values, with the t-test and adaptive capping. maxTime is " +
		"the budget in expansions, and boundMax 1/40 of it. A race that meets the end of the budget " +
		"returns its leader."
	return Tuner{"irace", setup, "Rscript", iraceCapped}
}

// Tune runs the rival once.
func (t Tuner) Tune(ctx context.Context, p Problem) (Result, error) {
	script, err := os.CreateTemp("", "driver")
	if err != nil {
		return Result{}, err
	}
	defer func() { _ = os.Remove(script.Name()) }()
	_, err = script.WriteString(t.script)
	if err := errors.Join(err, script.Close()); err != nil {
		return Result{}, err
	}
	driver := exec.CommandContext(ctx, t.interpreter, script.Name(),
		p.W.String(), strconv.Itoa(p.Instances), strconv.Itoa(p.Seed), fmt.Sprint(p.Budget))
	var stderr strings.Builder
	driver.Stderr = &stderr
	answers, errInput := driver.StdinPipe()
	requests, errOutput := driver.StdoutPipe()
	if err := errors.Join(errInput, errOutput); err != nil {
		return Result{}, err
	}
	if err := driver.Start(); err != nil {
		return Result{}, fmt.Errorf("%s: %w", t.Name, err)
	}
	result, err := p.serve(ctx, requests, answers)
	if err != nil {
		_ = driver.Process.Kill() // it may have ended already
	}
	if err := errors.Join(err, answers.Close(), driver.Wait()); err != nil {
		return Result{}, fmt.Errorf("%s, run by %s: %w\n%s", t.Name, t.interpreter, err, &stderr)
	}
	return result, nil
}

// serve answers each line "search λ POSITION [LIMIT]" with that search's cost, cut at the limit,
// up to a line "best λ".
func (p Problem) serve(ctx context.Context, requests io.Reader, answers io.Writer) (result Result, err error) {
	lines := bufio.NewScanner(requests)
	for lines.Scan() {
		var lambda string
		var position int
		if _, err := fmt.Sscanf(lines.Text(), "best %s", &lambda); err == nil {
			result.Lambda, err = solver.ParseDecimal(lambda)
			return result, err
		}
		var limit float64
		// With no limit in the line, the one after it is read.
		_, err := fmt.Sscanf(lines.Text()+" Inf", "search %s %d %g", &lambda, &position, &limit)
		if err != nil || position < 0 || position >= p.Instances || limit <= 0 {
			return result, fmt.Errorf("the line %q is neither a search nor a result", lines.Text())
		}
		value, err := solver.ParseDecimal(lambda)
		if err != nil {
			return result, err
		}
		cost, err := p.Cost(ctx, value, position, limit)
		if err != nil {
			return result, err
		}
		if math.IsInf(cost, 0) {
			return result, fmt.Errorf("the solver rejects λ = %s, and so what was spent is unknown", lambda)
		}
		cost = min(cost, limit)
		result.Spent += cost
		if _, err := fmt.Fprintln(answers, cost); err != nil {
			return result, err
		}
	}
	return result, errors.Join(lines.Err(), errors.New("it ended with no λ"))
}
