// Package tiles is the sliding-tile puzzle, with unit or heavy moves.
package tiles

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/internal/perm"
	"github.com/lambdatune/lambdatune/solver"
)

// MaxCells is the size of the largest board.
const MaxCells = 25

// Shape is the size of a board.
type Shape struct{ Rows, Columns int }

// ParseShape reads a shape written as ROWSxCOLUMNS.
func ParseShape(text string) (Shape, error) {
	var s Shape
	plain := strings.NewReplacer("×", "x", "X", "x").Replace(text)
	if _, err := fmt.Sscanf(plain, "%dx%d", &s.Rows, &s.Columns); err != nil || s.String() != plain {
		return s, fmt.Errorf("%q is not the size of a board; write rows and columns, like 4x4", text)
	}
	return s, s.validate()
}

func (s Shape) String() string { return fmt.Sprintf("%dx%d", s.Rows, s.Columns) }

// Cells returns the number of cells.
func (s Shape) Cells() int { return s.Rows * s.Columns }

func (s Shape) validate() error {
	if min(s.Rows, s.Columns) < 2 || max(s.Rows, s.Columns) > MaxCells || s.Cells() > MaxCells {
		return fmt.Errorf("a %s board is not supported; use at least 2 rows and columns and at most %d cells",
			s, MaxCells)
	}
	return nil
}

func (s Shape) distance(a, b int) int {
	rows, columns := a/s.Columns-b/s.Columns, a%s.Columns-b%s.Columns
	return max(rows, -rows) + max(columns, -columns)
}

// ErrUnsolvable marks a start and a goal of different parity.
var ErrUnsolvable = errors.New("the puzzle is unsolvable")

// Puzzle is one solvable instance.
type Puzzle struct {
	shape       Shape
	start, goal perm.Compact
	heavy       bool
}

// New returns the puzzle from start to goal, which list the tile in each cell,
// row by row, with 0 for the blank. A nil goal is 0, 1, 2, …. In a heavy puzzle
// a move costs the number on its tile.
func New(shape Shape, start, goal []int, heavy bool) (*Puzzle, error) {
	if err := shape.validate(); err != nil {
		return nil, err
	}
	if goal == nil {
		goal = perm.Identity(shape.Cells())
	}
	for _, board := range [][]int{start, goal} {
		if err := perm.Validate(board, shape.Cells(), "tile"); err != nil {
			return nil, err
		}
	}
	// A move swaps two cells and takes the blank one step, so the parities change together.
	if perm.Odd(start) != perm.Odd(goal) != (shape.distance(slices.Index(start, 0), slices.Index(goal, 0))%2 == 1) {
		return nil, fmt.Errorf("%w: no moves lead to the goal %s", ErrUnsolvable, perm.Format(goal))
	}
	return &Puzzle{shape, perm.Compress(start), perm.Compress(goal), heavy}, nil
}

// String lists the start's tiles, and after "->" the goal's unless it is the usual one.
func (p *Puzzle) String() string { return perm.FormatPair(p.start, p.goal) }

// Size returns the shape, such as "4x4".
func (p *Puzzle) Size() string { return p.shape.String() }

// Task returns the search problem under the heuristic "md", the Manhattan
// distance, or "md-4", which leaves out tiles 5, 6, 9 and 10 of a 4x4 board.
func (p *Puzzle) Task(heuristic string) (solver.Task, error) {
	var ignored []int
	switch {
	case heuristic == "md":
	case heuristic != "md-4":
		return nil, fmt.Errorf("unknown heuristic %q for tiles; choose md or md-4", heuristic)
	case p.shape != Shape{4, 4}:
		return nil, fmt.Errorf("md-4 is defined for 4x4 boards, not %s; choose md", p.shape)
	default:
		ignored = []int{5, 6, 9, 10}
	}
	t := newTables(p, ignored)
	if p.shape.Cells() <= 16 {
		return perm.Task[[1]uint64](p.start, p.goal, smallSpace{t}), nil
	}
	return perm.Task[[2]uint64](p.start, p.goal, largeSpace{t}), nil
}
