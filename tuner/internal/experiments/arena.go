package main

import (
	"fmt"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
)

// arena is a cell in which regret is measured.
type arena struct {
	domain          domains.Name
	size, heuristic string
	w               solver.Decimal
	// further is the size of the set that the best λ is chosen on, and of the one that measures.
	further int
}

// tooDearForRivals is a cell in which one full trial near λ = W takes half a minute.
// The same cell with 12 pancakes stands in for it.
var tooDearForRivals = arena{domains.Pancake, "18", "gap-2", 2 * solver.One, 4000}

// arenas has the dearest first, so that the CPUs end together.
var arenas = []arena{
	{"dao", "", "octile", 2 * solver.One, 2000},
	{domains.Grid, "", "octile", 10 * solver.One, 2000}, // on the small mazes
	tooDearForRivals,
	{"pancake", "18", "gap-2", 5 * solver.One, 4000},
	{"stp", "3x4", "md", 5 * solver.One, 4000},
	{"pancake", "12", "gap-2", 2 * solver.One, 4000},
	{"pancake", "18", "gap-1", solver.Round(1.5), 4000},
	{"pancake", "18", "gap-1", 3 * solver.One, 4000},
	{"pancake", "18", "gap", solver.Round(1.1), 4000},
	{"hanoi", "9", "pdb-7+2", solver.Round(1.5), 4000},
	{"hanoi", "10", "pdb-8+2", 3 * solver.One, 4000},
	{"hanoi", "8", "pdb-5+3", 5 * solver.One, 4000},
	{"stp", "3x3", "md", solver.Round(1.2), 4000},
	{"stp", "3x3", "md", 2 * solver.One, 4000},
	{"heavy-stp", "3x3", "md", solver.Round(1.5), 4000},
	{"heavy-stp", "3x3", "md", 5 * solver.One, 4000},
}

func (a arena) String() string {
	if a.domain == domains.Grid {
		a.domain, a.size = domains.Mazes, fmt.Sprintf("%[1]dx%[1]d", smallMazeSide)
	}
	return strings.Join(strings.Fields(fmt.Sprintf("%s %s %s W=%s", a.domain, a.size, a.heuristic, a.w)), " ")
}

func (a arena) flags() string {
	flags := contest{string(a.domain), a.heuristic, a.w.String()}.flags()
	if a.size != "" {
		flags += " --size " + a.size
	}
	return flags
}

func (a arena) params(lambda solver.Decimal) solver.Params {
	return solver.Params{W: a.w, Lambda: solver.Both(lambda)}
}

// tuningSet returns a seed's own 100 instances, where they can be generated. In a small
// puzzle they may meet the test set, which tune refuses; then they are drawn anew.
func (a arena) tuningSet(loader *instances.Loader, seed int) (*instances.Set, error) {
	if a.domain == domains.DAO {
		return loader.Load(a.domain, instances.Tuning)
	}
	const redraw = 1_000_000
	set, err := loader.Load(a.domain, instances.Spec(fmt.Sprintf("random:%d:%d", tuningInstances, seed)))
	if err != nil || !a.domain.HasFixedSets() {
		return set, err
	}
	test, err := loader.Load(a.domain, instances.Test)
	if err == nil && test.CheckHeldOut(set.Name, set.Identities()) != nil {
		return a.tuningSet(loader, seed+redraw)
	}
	return set, err
}
