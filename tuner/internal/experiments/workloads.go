package main

import (
	"context"
	"errors"
	"slices"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
)

// workload is a row of the speed table.
type workload struct {
	name, flags string
	// target is the gain over the lab's BAE* that we aim at.
	target int
	// instances are solved, unless the lab's program replaces them by its own.
	instances []string
	bae       entrant
	// warthog is for grids only.
	warthog entrant
}

func (l *lab) workloads(ctx context.Context) ([]workload, error) {
	var failures []error
	listed := func(loader instances.Loader, domain domains.Name, spec instances.Spec, lines ...int) []string {
		names, err := namesOf(&loader, domain, spec, lines)
		failures = append(failures, err)
		return names
	}
	grids := func(name, domain string, every, rows int) workload {
		scenarios, err := scenariosOf(domain, every, evenly(rows))
		failures = append(failures, err)
		return workload{name, "--domain " + domain, 8, routesOf(scenarios), l.labOnGrids(ctx, scenarios), l.warthogOnGrids(ctx, scenarios)}
	}
	// Korf's first four that take under 500,000 expansions. The lab counts from 0, and our file is sorted by difficulty.
	korf, lines := "5 8 11 12", []int{44, 10, 2, 28}
	stacks, towers := "8", "6"
	if l.long {
		korf, lines = "0-6", []int{77, 31, 85, 52, 27, 44}
		stacks, towers = "100", "30"
	}
	all := []workload{
		{
			name: "15-puzzle, md", flags: "--domain stp --heuristic md", target: 30,
			instances: listed(instances.Loader{}, domains.STP, instances.Test, lines...),
			bae:       l.labOnPuzzles(ctx, l.peer, "-d stp -h md -a BAE-a -i "+korf),
		},
		{
			name: "16 pancakes, gap-1", flags: "--domain pancake --size 16 --heuristic gap-1", target: 40,
			instances: listed(instances.Loader{Size: "16"}, domains.Pancake, "random:500"),
			bae:       l.labOnPuzzles(ctx, l.peer, "-d pancake -h gap-1 -a BAE-a -i 0-"+stacks),
		},
		{
			name: "Hanoi, pdb-8+4", flags: "--domain hanoi --heuristic pdb-8+4", target: 20,
			instances: listed(instances.Loader{}, domains.Hanoi, instances.Spec("random:"+towers)),
			bae:       l.labOnPuzzles(ctx, l.hanoiPeer, "-d toh -h 8+4 -a bae -i 0 -n "+towers),
		},
		grids("DAO", "dao", 6, 10),
		grids("mazes", "mazes", 10, 6), // a map for each width of corridor
	}
	return all, errors.Join(failures...)
}

// namesOf returns some lines of a set, or all if none is named.
func namesOf(loader *instances.Loader, domain domains.Name, spec instances.Spec, lines []int) (names []string, err error) {
	set, err := loader.Load(domain, spec)
	if err != nil {
		return nil, err
	}
	for i, instance := range set.Instances {
		if lines == nil || slices.Contains(lines, i+1) {
			names = append(names, instance.String())
		}
	}
	return names, nil
}
