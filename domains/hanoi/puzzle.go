// Package hanoi is the Towers of Hanoi on four pegs, with additive pattern databases.
package hanoi

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
)

// MaxDisks is the largest number of disks.
const MaxDisks = 16

// towers holds each disk's peg in two bits, the smallest disk lowest.
type towers uint32

// Puzzle is one instance.
type Puzzle struct {
	disks       int
	start, goal towers
}

// New returns the puzzle from start to goal, which list each disk's peg, 0 to 3,
// smallest disk first. A nil goal has all disks on peg 3.
func New(start, goal []int) (*Puzzle, error) {
	p := &Puzzle{disks: len(start)}
	if p.disks < 2 || p.disks > MaxDisks {
		return nil, fmt.Errorf("%d disks are not supported; use 2 to %d", p.disks, MaxDisks)
	}
	var err error
	if p.start, err = pack(start); err != nil {
		return nil, err
	}
	if goal == nil {
		p.goal = everyDisk(p.disks)
		return p, nil
	}
	if len(goal) != p.disks {
		return nil, fmt.Errorf("the start has %d disks and the goal %d; give both the same", p.disks, len(goal))
	}
	p.goal, err = pack(goal)
	return p, err
}

func pack(pegs []int) (towers, error) {
	var t towers
	for disk, peg := range pegs {
		if peg < 0 || peg > 3 {
			return 0, fmt.Errorf("disk %d is on peg %d; the pegs are 0 to 3", disk+1, peg)
		}
		t |= towers(peg) << (2 * disk)
	}
	return t, nil
}

// everyDisk is both the mask of n disks and the state with all of them on peg 3.
func everyDisk(n int) towers { return towers(uint64(1)<<(2*n) - 1) }

// String lists each peg in parentheses with its disks, bottom first, and after
// "->" the goal unless it is the usual one.
func (p *Puzzle) String() string {
	if p.goal == everyDisk(p.disks) {
		return p.format(p.start)
	}
	return p.format(p.start) + " -> " + p.format(p.goal)
}

func (p *Puzzle) format(t towers) string {
	var words []string
	for peg := range towers(4) {
		words = append(words, fmt.Sprintf("(%d)", peg))
		for disk := p.disks; disk > 0; disk-- {
			if t>>(2*disk-2)&3 == peg {
				words = append(words, strconv.Itoa(disk))
			}
		}
	}
	return strings.Join(words, " ")
}

// Size returns the number of disks.
func (p *Puzzle) Size() string { return strconv.Itoa(p.disks) }

// ParseHeuristic returns A and B for "pdb-A+B".
func ParseHeuristic(name string) (largest, smallest int, err error) {
	_, err = fmt.Sscanf(name, "pdb-%d+%d", &largest, &smallest)
	if err != nil || name != fmt.Sprintf("pdb-%d+%d", largest, smallest) ||
		min(largest, smallest) < 0 || max(largest, smallest, largest+smallest) > MaxDisks {
		return 0, 0, fmt.Errorf(
			"unknown heuristic %q for hanoi; write pdb-A+B for A + B disks (at most %d), like pdb-10+2", name, MaxDisks)
	}
	return largest, smallest, nil
}

// Task returns the search problem under the heuristic "pdb-A+B": the exact
// distance of the A largest disks plus that of the B smallest. The databases are
// built by the first search that needs them and shared by all later ones.
func (p *Puzzle) Task(heuristic string) (solver.Task, error) {
	largest, smallest, err := ParseHeuristic(heuristic)
	if err != nil {
		return nil, err
	}
	if largest+smallest != p.disks {
		return nil, fmt.Errorf("%s is for %d disks, but the instance has %d; choose a split like pdb-%d+2",
			heuristic, largest+smallest, p.disks, p.disks-2)
	}
	return task{p, smallest}, nil
}

type task struct {
	*Puzzle
	smallest int
}

func (t task) Search(
	ctx context.Context, workspace *solver.Workspace, params solver.Params,
) (solution solver.Solution[string], err error) {
	solution.Status = solver.Stopped
	err = t.withDatabases(ctx, workspace.Budget(), func(ready solver.Task) error {
		solution, err = ready.Search(ctx, workspace, params)
		return err
	})
	if errors.Is(err, errNoMemory) {
		solution.Status, err = solver.OutOfMemory, nil
	}
	return solution, err
}

func (t task) Check(states int) error {
	return t.withDatabases(context.Background(), nil, func(ready solver.Task) error { return ready.Check(states) })
}

func (t task) withDatabases(ctx context.Context, budget *solver.Budget, use func(solver.Task) error) error {
	s := &space{disks: everyDisk(t.disks), small: everyDisk(t.smallest), shift: uint(2 * t.smallest)}
	for i, target := range []towers{t.goal, t.start} {
		for j, part := range []pattern{{t.disks - t.smallest, target >> s.shift}, {t.smallest, target & s.small}} {
			db, err := databases.borrow(ctx, part, budget)
			if err != nil {
				return err
			}
			defer databases.giveBack(db)
			s.residues[j][i] = db.residues
		}
	}
	problem := solver.Problem[[1]uint64]{
		Space: s, Start: [1]uint64{uint64(t.start)}, Goal: [1]uint64{uint64(t.goal)}, Cheapest: 1,
	}
	if t.disks < MaxDisks {
		problem.Indices = 1 << (2 * t.disks)
	}
	return use(problem.Task(func(state [1]uint64) string { return t.format(towers(state[0])) }))
}
