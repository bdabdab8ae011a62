package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
)

// workload is a row of the speed table.
type workload struct {
	name, flags string
	// instances are solved, unless the authors' program replaces them by its own.
	instances []string
	// bae is the BAE* of the paper's authors; warthog is for grids only.
	bae, warthog harness.Side
}

func (b *benchmark) workloads(ctx context.Context) ([]workload, error) {
	var failures []error
	listed := func(domain domains.Name, size string, spec instances.Spec, lines ...int) (names []string) {
		set, err := (&instances.Loader{Size: size}).Load(domain, spec)
		if err != nil {
			failures = append(failures, err)
			return nil
		}
		for i, instance := range set.Instances {
			if lines == nil || slices.Contains(lines, i+1) {
				names = append(names, instance.String())
			}
		}
		return names
	}
	grids := func(name, domain string, every, rows int) workload {
		scenarios, err := scenariosOf(domain, every, rows)
		failures = append(failures, err)
		return workload{name, "--domain " + domain, routesOf(scenarios),
			b.onGrids(ctx, b.direction, baeOnGrids, scenarios), b.onGrids(ctx, b.warthog, warthogOnGrids, scenarios)}
	}
	// Korf's first four that take under 500,000 expansions.
	// The peer counts from 0, and our file is sorted by difficulty.
	korf, lines, stacks, towers := "5 8 11 12", []int{44, 10, 2, 28}, "8", "6"
	if b.long {
		korf, lines, stacks, towers = "0-6", []int{77, 31, 85, 52, 27, 44}, "100", "30"
	}
	all := []workload{
		{
			name: "15-puzzle, md", flags: "--domain stp --heuristic md",
			instances: listed(domains.STP, "", instances.Test, lines...),
			bae:       b.onPuzzles(ctx, b.direction, "-d stp -h md -a BAE-a -i "+korf),
		},
		{
			name: "16 pancakes, gap-1", flags: "--domain pancake --size 16 --heuristic gap-1",
			instances: listed(domains.Pancake, "16", "random:500"),
			bae:       b.onPuzzles(ctx, b.direction, "-d pancake -h gap-1 -a BAE-a -i 0-"+stacks),
		},
		{
			name: "Hanoi, pdb-8+4", flags: "--domain hanoi --heuristic pdb-8+4",
			instances: listed(domains.Hanoi, "", instances.Spec("random:"+towers)),
			bae:       b.onPuzzles(ctx, b.aij, "-d toh -h 8+4 -a bae -i 0 -n "+towers),
		},
		grids("DAO", "dao", 6, 10),
		grids("mazes", "mazes", 10, 6), // a map for each width of corridor
	}
	return all, errors.Join(failures...)
}

var (
	baePuzzle = regexp.MustCompile(`(?m)^\[I\].* [Ii]nstance: (?:\(4x4\))?(.*)$`)
	baeResult = regexp.MustCompile(
		`(?m)^\[R\].* solution:? (?P<cost>[\d.]+); expanded:? (?P<expansions>\d+);.* time:? (?P<seconds>[\d.]+)s`)
	warthogResult = regexp.MustCompile(
		`(?m)^\d+\tastar\t(?P<expansions>\d+)(?:\t\d+){4}\t(?P<nanos>\d+)\t\d+\t(?P<cost>\S+)\t`)
)

// warthogTolerance allows for the six digits that it prints.
const warthogTolerance = 1e-5

// addSearches counts the searches that a peer has printed.
func addSearches(t *harness.Timing, result *regexp.Regexp, printed string) {
	for _, match := range result.FindAllStringSubmatch(printed, -1) {
		r := harness.Record{Columns: result.SubexpNames(), Fields: match}
		seconds := r.Number("seconds")
		if r.Text("nanos") != "" {
			seconds = r.Number("nanos") / 1e9
		}
		t.AddSearch(r.Number("cost"), r.Number("expansions"), seconds)
	}
}

// onPuzzles runs the authors' BAE*, which has its own instances, and writes them to instanceFile.
func (b *benchmark) onPuzzles(ctx context.Context, program, words string) harness.Side {
	if program == "" {
		return nil
	}
	return func() (harness.Timing, error) {
		printed, usage, err := harness.Run(ctx, program, strings.Fields(words)...)
		timing := harness.Timing{Usage: usage}
		if err != nil {
			return timing, err
		}
		addSearches(&timing, baeResult, printed)
		var puzzles []string
		for _, match := range baePuzzle.FindAllStringSubmatch(printed, -1) {
			puzzles = append(puzzles, match[1])
		}
		_, err = b.WriteLines(instanceFile, puzzles)
		return timing, err
	}
}

// gridPeer says how to call a peer that takes one map a process, and how to read it.
type gridPeer struct {
	args   func(s scenario, file string) []string
	result *regexp.Regexp
}

var (
	baeOnGrids = gridPeer{func(s scenario, file string) []string {
		rows := fmt.Sprint("0-", len(s.rows))
		return []string{"-d", "grid", "-h", "od", "-a", "BAE-a", "-m", s.mapFile(), "-s", file, "-i", rows}
	}, baeResult}
	warthogOnGrids = gridPeer{func(s scenario, file string) []string {
		return []string{"--alg", "astar", "--map", s.mapFile(), "--scen", file}
	}, warthogResult}
)

func (b *benchmark) onGrids(ctx context.Context, program string, peer gridPeer, scenarios []scenario) harness.Side {
	if program == "" {
		return nil
	}
	return func() (timing harness.Timing, err error) {
		for _, s := range scenarios {
			file, err := b.WriteLines("bench.scen", s.lines())
			if err != nil {
				return timing, err
			}
			printed, usage, err := harness.Run(ctx, program, peer.args(s, file)...)
			if err != nil {
				return timing, err
			}
			timing.Add(usage)
			addSearches(&timing, peer.result, printed)
		}
		return timing, nil
	}
}
