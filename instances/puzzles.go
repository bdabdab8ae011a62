package instances

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/hanoi"
	"github.com/lambdatune/lambdatune/domains/pancake"
	"github.com/lambdatune/lambdatune/domains/tiles"
)

// Layout settles what a puzzle file does not say. Where a file leaves a field in
// doubt and it is empty, reading fails and names both choices.
type Layout struct {
	Goal     Goal
	Listing  Listing
	FirstPeg FirstPeg
}

// Goal says where the blank is in the goal of tile puzzles that state none.
type Goal string

// The goals.
const (
	BlankFirst Goal = "blank-first"
	BlankLast  Goal = "blank-last"
)

// Listing says what the numbers of a tile puzzle are.
type Listing string

// The listings.
const (
	TileInCell Listing = "tile-in-cell"
	CellOfTile Listing = "cell-of-tile"
)

// FirstPeg is the number of Hanoi's first peg in a list of pegs.
type FirstPeg string

// The numberings.
const (
	Peg0 FirstPeg = "0"
	Peg1 FirstPeg = "1"
)

func (l *Loader) readPuzzles(set *Set, path string) error {
	files, _, err := filesOf(path)
	docs := make([]document, len(files))
	for i := 0; err == nil && i < len(files); i++ {
		docs[i], err = readDocument(files[i])
	}
	if err != nil {
		return err
	}
	size := ""
	if l.Size != "" {
		size = set.Size
	}
	if err := parsePuzzles(set, size, l.Layout, docs...); err != nil {
		return err
	}
	if len(set.Instances) == 0 {
		return fmt.Errorf("%s has no instances of %s; `lambdatune instances --domain %[2]s --instances random:3` shows how to write them", path, set.Domain)
	}
	return nil
}

// parsePuzzles fills set from files. size is the size that they must have, or empty.
func parsePuzzles(set *Set, size string, layout Layout, docs ...document) error {
	shape, _ := tiles.ParseShape(size) // the zero Shape unless size is a board's
	var listings []listing
	count := 0
	for _, doc := range docs {
		l, err := parseListing(doc, set.Domain, shape)
		if err != nil {
			return err
		}
		if count += len(l.rows); count > maxInstances {
			return tooMany(string(set.Name))
		}
		// Files of one instance are read together, since one line often has two readings.
		last := len(listings) - 1
		switch {
		case len(l.rows) == 0:
			set.Notes = append(set.Notes, doc.name+" has no instances")
		case last >= 0 && len(l.rows) == 1 && listings[last].takes(&l):
			listings[last].rows = append(listings[last].rows, l.rows...)
		default:
			listings = append(listings, l)
		}
	}
	set.Size = size
	for i := range listings {
		if err := listings[i].addTo(set, size, layout); err != nil {
			return err
		}
		set.Notes = append(set.Notes, listings[i].notes...)
	}
	return nil
}

// takes reports whether a file of one instance is laid out like the files in l.
func (l *listing) takes(next *listing) bool {
	a, b := &l.rows[0], &next.rows[0]
	return (len(l.rows) == 1 || l.rows[1].file != a.file) && len(a.numbers) == len(b.numbers) && slices.Equal(a.breaks, b.breaks) &&
		l.shape == next.shape && l.items == next.items && l.drawn == next.drawn && l.labelled == next.labelled && l.goalFirst() == next.goalFirst()
}

func (l *listing) addTo(set *Set, size string, layout Layout) error {
	// Under a header, a fraction may be a column of its own, such as seconds.
	if i := slices.IndexFunc(l.rows, func(r row) bool { return r.stray != "" && (l.heading == nil || !isFraction(r.stray)) }); i >= 0 {
		return l.rows[i].errorf("%q is not a whole number; correct it", l.rows[i].stray)
	}
	cut, err := l.cutter(set.Domain, size, &layout)
	if err != nil {
		return err
	}
	optimum := l.optimumColumn()
	for i := range l.rows {
		r := &l.rows[i]
		f, err := cut(r)
		if err != nil {
			return err
		}
		puzzle, err := l.puzzle(set.Domain, f, layout)
		if err != nil {
			return r.errorf("%w", err)
		}
		if set.Size = cmp.Or(set.Size, puzzle.Size()); set.Size != puzzle.Size() {
			return r.errorf("the instance has size %s, but the set has size %s; keep each size in a file of its own, and check --size", puzzle.Size(), set.Size)
		}
		instance := Instance{Puzzle: puzzle}
		if set.Domain != domains.HeavySTP { // files count moves
			instance.Optimum = optimum(f)
		}
		set.Instances = append(set.Instances, instance)
	}
	return nil
}

// cutter settles the layout, and returns the function that divides a row.
func (l *listing) cutter(domain domains.Name, size string, layout *Layout) (func(*row) (fields, error), error) {
	if domain == domains.Hanoi && l.rows[0].inPegNotation() {
		return parsePegs, nil
	}
	items, _ := strconv.Atoi(size)
	c, err := l.chooseColumns(domain, cmp.Or(items, l.shape.Cells(), l.items), *layout)
	if err == nil && domain.IsTiles() {
		err = l.settleBoards(c, layout)
	}
	goalFirst := l.goalFirst()
	return func(r *row) (fields, error) {
		f, _ := c.cut(r) // all rows fit
		if goalFirst && f.goal != nil {
			f.start, f.goal = f.goal, f.start
		}
		for _, list := range [][]int{f.start, f.goal} {
			for i := range list {
				if domain.IsTiles() && layout.Goal == BlankLast && layout.Listing == TileInCell {
					list[i] %= c.items // numbered from 1, the highest tile is the blank
				} else {
					list[i] -= c.base
				}
			}
		}
		return f, nil
	}, err
}

// settleBoards finds the shape, and refuses boards that have two meanings.
func (l *listing) settleBoards(c columns, layout *Layout) error {
	first := &l.rows[0]
	f, _ := c.cut(first)
	if l.shape.Rows == 0 {
		l.shape = tiles.Shape{Rows: side(c.items), Columns: side(c.items)}
	}
	const goals = "pick one with --goal blank-first or --goal blank-last"
	switch {
	case l.shape.Rows == 0:
		return first.errorf("the file does not give the shape of its %d cells; give --size ROWSxCOLUMNS, for at most %d cells", c.items, tiles.MaxCells)
	case layout.Goal == "" && c.base == 1:
		return first.errorf("with no 0, the blank may be 1 or %d; "+goals, c.items)
	case layout.Goal == "" && l.drawn && f.goal == nil:
		return first.errorf("the file does not say whether the goal has the blank first or last; " + goals)
	case layout.Listing == "" && l.labelled && strings.HasSuffix(strings.TrimSuffix(first.file, ".gz"), ".st"):
		l.notes = append(l.notes, first.file+" is read as the tile in each cell, as is usual for .st files; --listing cell-of-tile picks the cell of each tile")
	case layout.Listing == "" && l.labelled:
		return first.errorf("files with this label list either the tile in each cell or the cell of each tile; pick one with --listing tile-in-cell or --listing cell-of-tile")
	}
	layout.Listing = cmp.Or(layout.Listing, TileInCell)
	return nil
}

type sizedPuzzle interface {
	domains.Puzzle
	Size() string
}

func (l *listing) puzzle(domain domains.Name, f fields, layout Layout) (sizedPuzzle, error) {
	if domain == domains.Pancake {
		return pancake.New(f.start, f.goal)
	}
	if domain == domains.Hanoi {
		return hanoi.New(f.start, f.goal)
	}
	if layout.Listing == CellOfTile {
		f.start, f.goal = inverse(f.start), inverse(f.goal)
	}
	hint := "; remove the line"
	if f.goal == nil && layout.Goal == BlankLast {
		for cell := range f.start {
			f.goal = append(f.goal, (cell+1)%len(f.start))
		}
	} else if f.goal == nil && layout.Goal == "" {
		hint += ", or give --goal blank-last if that is the file's goal"
	}
	puzzle, err := tiles.New(l.shape, f.start, f.goal, domain == domains.HeavySTP)
	if errors.Is(err, tiles.ErrUnsolvable) {
		turned := tiles.Shape{Rows: l.shape.Columns, Columns: l.shape.Rows}
		if _, err := tiles.New(turned, f.start, f.goal, false); err == nil {
			hint = fmt.Sprintf("; sizes are rows by columns, and it is solvable with --size %s", turned)
		}
		err = fmt.Errorf("%w%s", err, hint)
	}
	return puzzle, err
}

func inverse(permutation []int) []int {
	result := slices.Clone(permutation)
	for position, item := range permutation {
		result[item] = position
	}
	return result
}
