// Package listing reads puzzles that are written as lists of numbers, in the many
// layouts that people publish. A Notation tells it what the numbers of a domain are.
package listing

import (
	"fmt"
	"regexp"
	"strconv"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// Notation says how a domain writes a state as a list of numbers. Unless it says
// otherwise, a list is a permutation on one line.
type Notation struct {
	// Items says what a list holds, as in "18 pancakes".
	Items string
	// UsualItems is the length that settles a doubt, if there is one.
	UsualItems int
	// Pegs, if not 0, says that a list gives each item's peg among so many.
	Pegs int
	// PegLetters matches a word that gives pegs as letters from A.
	PegLetters *regexp.Regexp
	// MaxCells, if not 0, says that a list is a board of at most so many cells.
	MaxCells int
	// Blanks are words that stand for 0.
	Blanks []string
	// IgnoresOptima says that the optima in files are for other costs.
	IgnoresOptima bool

	// Refuse fails for a line of a user's file that is of a puzzle which only looks like this one.
	Refuse func(text string) error
	// Rewrite changes a line before anything else reads it.
	Rewrite func(text string) string
	// IsOwn reports whether a file's first instance is in a notation that is no
	// plain list. If so, ParseOwn reads each.
	IsOwn    func(describe.Line) bool
	ParseOwn func(describe.Line) (Fields, error)
	// Puzzle makes the instance. The shape counts only for boards.
	Puzzle func(Fields, Shape, describe.Layout) (Puzzle, error)
}

func (n *Notation) hasPegs() bool   { return n.Pegs > 0 }
func (n *Notation) hasBoards() bool { return n.MaxCells > 0 }

// Fields is a divided row: a start, perhaps a goal, and the numbers around them.
// Items are numbered from 0.
type Fields struct{ Lead, Start, Goal, Trail []int }

// Shape is the size of a board.
type Shape struct{ Rows, Columns int }

// Puzzle is a puzzle that knows its size.
type Puzzle interface {
	describe.Puzzle
	Size() string
}

// ParseLength returns the standard spelling of a size that is a number of items.
func ParseLength(text, domain string, most int) (string, error) {
	count, err := strconv.Atoi(text)
	if err != nil || count < 2 || count > most {
		return "", fmt.Errorf("%q is not a size of %s; give a number from 2 to %d", text, domain, most)
	}
	return strconv.Itoa(count), nil
}
