package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
)

type cell struct {
	domain          domains.Name
	size, heuristic string
	w               solver.Decimal
}

// cells are cheap enough for Optuna's full trials. The dearest are first, so that the CPUs end together.
var cells = []cell{
	{"dao", "", "octile", 2 * solver.One},
	{domains.Grid, "", "octile", 10 * solver.One}, // on the small mazes
	{"pancake", "18", "gap-2", 5 * solver.One},
	{"stp", "3x4", "md", 5 * solver.One},
	{"pancake", "12", "gap-2", 2 * solver.One},
	{"pancake", "18", "gap-1", solver.Round(1.5)},
	{"pancake", "18", "gap-1", 3 * solver.One},
	{"pancake", "18", "gap", solver.Round(1.1)},
	{"hanoi", "9", "pdb-7+2", solver.Round(1.5)},
	{"hanoi", "10", "pdb-8+2", 3 * solver.One},
	{"hanoi", "8", "pdb-5+3", 5 * solver.One},
	{"stp", "3x3", "md", solver.Round(1.2)},
	{"stp", "3x3", "md", 2 * solver.One},
	{"heavy-stp", "3x3", "md", solver.Round(1.5)},
	{"heavy-stp", "3x3", "md", 5 * solver.One},
}

func (c cell) String() string {
	if c.domain == domains.Grid {
		c.domain, c.size = domains.Mazes, fmt.Sprintf("%[1]dx%[1]d", smallMazeSide)
	}
	return strings.Join(strings.Fields(fmt.Sprintf("%s %s %s W=%s", c.domain, c.size, c.heuristic, c.w)), " ")
}

// grid returns the fixed policies, and values of λ that are finest near 0.
func (c cell) grid() []solver.Decimal {
	const steps = 40
	grid := []solver.Decimal{c.w.InverseSquare(), c.w.Inverse(), solver.One}
	for step := range solver.Decimal(steps + 1) {
		grid = append(grid, c.w*step*step/(steps*steps))
	}
	slices.Sort(grid)
	return slices.Compact(grid)
}

// cellSets are disjoint, but for the tuning sets among themselves, which go by seed.
type cellSets struct {
	tuning []*instances.Set
	// The best λ is chosen on one set, and all are measured on another.
	choosing, measuring *instances.Set
}

func (b *benchmark) setsOf(c cell) (sets cellSets, err error) {
	loader := instances.Loader{Size: c.size, Maps: b.mazeFolder()}
	for _, seed := range b.seeds {
		set, err := c.tuningSet(&loader, seed)
		if err != nil {
			return sets, err
		}
		sets.tuning = append(sets.tuning, set)
	}
	count := 4000
	if c.heuristic == "octile" {
		count = 2000
	}
	draw := func(purpose string, apart ...*instances.Set) (*instances.Set, error) {
		name := instances.Spec(b.bySeeds(purpose))
		return loader.Further(sets.tuning[0], name, count, slices.Concat(sets.tuning, apart)...)
	}
	if sets.measuring, err = draw("measuring"); err != nil {
		return sets, err
	}
	sets.choosing, err = draw("choosing", sets.measuring)
	return sets, err
}

// bySeeds makes a name depend on the seeds, so that others get other instances and files.
func (b *benchmark) bySeeds(name string) string {
	return fmt.Sprint(name, " seeds ", strings.Trim(fmt.Sprint(b.seeds), "[]"))
}

// tuningSet returns a seed's own 100 instances, where they can be generated. In a small
// puzzle they may meet the test set, which tune refuses; then they are drawn anew.
func (c cell) tuningSet(loader *instances.Loader, seed int) (*instances.Set, error) {
	if c.domain == domains.DAO {
		return loader.Load(c.domain, instances.Tuning)
	}
	const redraw = 1_000_000
	set, err := loader.Load(c.domain, instances.Spec(fmt.Sprint("random:100:", seed)))
	if err != nil || !c.domain.HasFixedSets() {
		return set, err
	}
	test, err := loader.Load(c.domain, instances.Test)
	if err == nil && test.CheckHeldOut(set.Name, set.Identities()) != nil {
		return c.tuningSet(loader, seed+redraw)
	}
	return set, err
}
