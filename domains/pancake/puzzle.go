// Package pancake is the pancake puzzle with the gap heuristics.
package pancake

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/internal/perm"
	"github.com/lambdatune/lambdatune/solver"
)

// MaxPancakes is the height of the tallest stack.
const MaxPancakes = 64

// Puzzle is one instance.
type Puzzle struct{ start, goal perm.Compact }

// New returns the puzzle from start to goal, which list pancakes numbered from 0,
// top first. A nil goal is 0, 1, 2, ….
func New(start, goal []int) (*Puzzle, error) {
	n := len(start)
	if n < 2 || n > MaxPancakes {
		return nil, fmt.Errorf("a stack of %d pancakes is not supported; use 2 to %d", n, MaxPancakes)
	}
	if goal == nil {
		goal = perm.Identity(n)
	}
	for _, stack := range [][]int{start, goal} {
		if err := perm.Validate(stack, n, "pancake"); err != nil {
			return nil, err
		}
	}
	return &Puzzle{perm.Compress(start), perm.Compress(goal)}, nil
}

// String lists the start's pancakes, and after "->" the goal's unless it is sorted.
func (p *Puzzle) String() string { return perm.FormatPair(p.start, p.goal) }

// Size returns the number of pancakes.
func (p *Puzzle) Size() string { return strconv.Itoa(len(p.start)) }

// ParseHeuristic returns k for "gap-k", and 0 for "gap".
func ParseHeuristic(name string) (ignored int, err error) {
	if name == "gap" {
		return 0, nil
	}
	ignored, _ = strconv.Atoi(strings.TrimPrefix(name, "gap-"))
	if ignored < 1 || name != "gap-"+strconv.Itoa(ignored) {
		return 0, fmt.Errorf("unknown heuristic %q for pancakes; choose gap, or gap-K with K from 1, like gap-2", name)
	}
	return ignored, nil
}

// Task returns the search problem under the heuristic "gap", or "gap-k", which
// ignores gaps beside the top k pancakes of the direction's target.
func (p *Puzzle) Task(heuristic string) (solver.Task, error) {
	ignored, err := ParseHeuristic(heuristic)
	if err != nil {
		return nil, err
	}
	if ignored > len(p.start) {
		return nil, fmt.Errorf("%s ignores more than the %d pancakes; choose at most gap-%[2]d",
			heuristic, len(p.start))
	}
	gaps := newGaps(p, ignored)
	switch {
	case gaps.n <= 16:
		return perm.Task(p.start, p.goal, fastest(p, shortSpace[[1]uint64]{gaps}, ignored)), nil
	case gaps.n <= 25:
		return perm.Task(p.start, p.goal, fastest(p, shortSpace[[2]uint64]{gaps}, ignored)), nil
	}
	return perm.Task[[6]uint64](p.start, p.goal, tallSpace{gaps}), nil
}
