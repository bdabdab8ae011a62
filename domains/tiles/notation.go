package tiles

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/domains/internal/listing"
	"github.com/lambdatune/lambdatune/domains/internal/perm"
)

func newNotation(heavy bool) *listing.Notation {
	return &listing.Notation{
		Items: "cells", MaxCells: MaxCells, Blanks: []string{"_", "*", "x", "X"},
		IgnoresOptima: heavy, // files count moves
		Puzzle: func(f listing.Fields, shape listing.Shape, layout describe.Layout) (listing.Puzzle, error) {
			return fromFields(f, Shape(shape), layout, heavy)
		},
	}
}

// write puts the shape of a board that is not square on the first line.
func write(size string, lines []string) []string {
	if shape, err := ParseShape(size); err == nil && shape.Rows != shape.Columns {
		// Under a size, a bare solved board would be the goal of the line above.
		sorted := perm.Format(perm.Identity(shape.Cells()))
		if len(lines) > 1 && (lines[1] == sorted || lines[1] == sorted[2:]+" 0") {
			lines[1] += " -> " + sorted
		}
		return slices.Insert(lines, 0, fmt.Sprint(shape.Rows, shape.Columns))
	}
	return lines
}

func fromFields(f listing.Fields, shape Shape, layout describe.Layout, heavy bool) (*Puzzle, error) {
	if layout.Listing == describe.CellOfTile {
		f.Start = perm.Inverse(f.Start)
		if f.Goal != nil {
			f.Goal = perm.Inverse(f.Goal)
		}
	}
	hint := "; remove the line"
	if f.Goal == nil && layout.Goal == describe.BlankLast {
		for cell := range f.Start {
			f.Goal = append(f.Goal, (cell+1)%len(f.Start))
		}
	} else if f.Goal == nil && layout.Goal == "" {
		hint += ", or give --goal blank-last if that is the file's goal"
	}
	puzzle, err := New(shape, f.Start, f.Goal, heavy)
	if errors.Is(err, ErrUnsolvable) {
		turned := Shape{Rows: shape.Columns, Columns: shape.Rows}
		if _, err := New(turned, f.Start, f.Goal, false); err == nil {
			hint = fmt.Sprintf("; sizes are rows by columns, and it is solvable with --size %s", turned)
		}
		err = fmt.Errorf("%w%s", err, hint)
	}
	return puzzle, err
}
