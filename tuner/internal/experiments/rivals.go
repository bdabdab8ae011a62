package main

import (
	"bufio"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
)

var (
	//go:embed optuna_driver.py
	optunaDriver []byte
	//go:embed irace_driver.R
	iraceDriver []byte
)

// tuneWithRival has Optuna or irace tune on each seed's set in turn, in one process.
func (l *lab) tuneWithRival(ctx context.Context, name tunerName, a arena, sets []*instances.Set) (results []tuned, err error) {
	err = l.inScratch(func(folder string) (err error) {
		results, err = l.driveRival(ctx, name, filepath.Join(folder, "driver"), a, sets)
		return err
	})
	return results, err
}

// driveRival writes the rival's driver to the file script, and serves it.
func (l *lab) driveRival(ctx context.Context, name tunerName, script string, a arena, sets []*instances.Set) (results []tuned, err error) {
	interpreter, source := l.python, optunaDriver
	if name == irace {
		interpreter, source = "Rscript", iraceDriver
	}
	args := []string{script, a.w.String(), strconv.Itoa(tuningInstances)}
	for _, seed := range l.seeds {
		args = append(args, strconv.Itoa(seed))
	}
	if err := os.WriteFile(script, source, 0o666); err != nil {
		return nil, err
	}
	to, output, end, err := l.startDriver(ctx, interpreter, args...)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, end()) }()
	from := bufio.NewScanner(output)
	for _, set := range sets {
		result, err := serve(ctx, a, set, from, to)
		if err != nil {
			return nil, fmt.Errorf("%s, run by %s: %w", name, interpreter, err)
		}
		results = append(results, result)
	}
	return results, nil
}

// serve answers each line "search λ POSITION..." with the total expansions on those
// instances, up to a line "best λ". A repeated search is looked up, but charged again.
func serve(ctx context.Context, a arena, set *instances.Set, from *bufio.Scanner, to io.Writer) (result tuned, err error) {
	tuning := newCourse(set, a.heuristic)
	defer tuning.close()
	for from.Scan() {
		words := strings.Fields(from.Text())
		if len(words) < 2 || words[0] != "search" && words[0] != "best" {
			return result, fmt.Errorf("the line %q is neither a search nor a result", from.Text())
		}
		lambda, err := solver.ParseDecimal(words[1])
		if result.Params = a.params(lambda); err != nil || words[0] == "best" {
			return result, err
		}
		var total float64
		for _, word := range words[2:] {
			position, err := strconv.Atoi(word)
			if err != nil || position < 0 || position >= len(set.Instances) {
				return result, fmt.Errorf("there is no instance %q", word)
			}
			cost, err := tuning.cost(ctx, attempt{result.Params, position}, math.Inf(1))
			if err != nil {
				return result, err
			}
			total += cost
		}
		result.Spent += total
		if _, err := fmt.Fprintf(to, "%.0f\n", total); err != nil {
			return result, err
		}
	}
	return result, errors.Join(from.Err(), errors.New("it ended with no λ; check that it is installed"))
}
