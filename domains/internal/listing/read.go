package listing

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// Read fills set from a file or folder.
func (n *Notation) Read(source *describe.Source, set *describe.Set, path string) error {
	files, _, err := source.Files(path)
	if err != nil {
		return err
	}
	counted := census{notation: n, shape: shapeOf(source.Size), name: set.Name}
	for _, file := range files {
		if err := counted.add(source, file); err != nil {
			return err
		}
	}
	if err := source.Memory.Check("the set "+set.Name, counted.bytes); err != nil {
		return err
	}
	set.Instances = make([]describe.Instance, 0, counted.instances)
	docs := make([]describe.Document, len(files))
	for i, file := range files {
		if docs[i], err = source.Read(file); err != nil {
			return err
		}
	}
	if err := n.parse(set, source.Size, source.Layout, docs...); err != nil {
		return err
	}
	if len(set.Instances) == 0 {
		return fmt.Errorf("%s has no instances of %s; `lambdatune instances --domain %[2]s --instances random:3` "+
			"shows how to write them", path, set.Domain)
	}
	return nil
}

// Parse fills set from a published file of the set's size.
func (n *Notation) Parse(set *describe.Set, doc describe.Document) error {
	return n.parse(set, set.Size, describe.Layout{}, doc)
}

func shapeOf(size string) (shape Shape) {
	_, _ = fmt.Sscanf(size, "%dx%d", &shape.Rows, &shape.Columns) // only a board's size has cells
	return shape
}

// parse fills set from files. size is the size that they must have, or empty.
func (n *Notation) parse(set *describe.Set, size string, layout describe.Layout, docs ...describe.Document) error {
	shape := shapeOf(size)
	var listings []listing
	count := 0
	for _, doc := range docs {
		l, err := parseListing(doc, n, shape, layout)
		if err != nil {
			return err
		}
		if count += l.count(); count > describe.MaxInstances {
			return describe.TooMany(set.Name)
		}
		// Files of one instance are read together, since one line often has two readings.
		last := len(listings) - 1
		switch {
		case len(l.rows) == 0:
			set.Notes = append(set.Notes, doc.Name+" has no instances")
		case last >= 0 && len(l.rows) == 1 && listings[last].takes(&l):
			listings[last].rows = append(listings[last].rows, l.rows...)
			listings[last].asides = append(listings[last].asides, l.asides...)
			if l.heading != nil && !listings[last].repeatsHeading(l.heading) {
				listings[last].asides = append(listings[last].asides, *l.heading)
			}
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
	return (len(l.rows) == 1 || l.rows[1].File != a.File) &&
		len(a.numbers) == len(b.numbers) && slices.Equal(a.breaks, b.breaks) &&
		l.shape == next.shape && l.items == next.items && l.drawn == next.drawn &&
		l.labelled == next.labelled && l.goalFirst() == next.goalFirst()
}

func (l *listing) addTo(set *describe.Set, size string, layout describe.Layout) error {
	for r := range l.all() {
		// Under a header, a fraction may be a column of its own, such as seconds.
		if r.stray != "" && (l.heading == nil || !isFraction(r.stray)) {
			return r.Errorf("%q is not a whole number; correct it", r.stray)
		}
	}
	cut, err := l.cutter(size, &layout)
	if err != nil {
		return err
	}
	optimum, items := l.optimumColumn(), 0
	var unused, solved sightings
	for r := range l.all() {
		f, err := cut(r)
		if err != nil {
			return err
		}
		puzzle, err := l.notation.Puzzle(f, l.shape, layout)
		if err != nil {
			return r.Errorf("%w", err)
		}
		if set.Size = cmp.Or(set.Size, puzzle.Size()); set.Size != puzzle.Size() {
			return r.Errorf("the instance has size %s, but the set has size %s; keep each size in a file of its own, "+
				"and check --size", puzzle.Size(), set.Size)
		}
		instance := describe.Instance{Puzzle: puzzle}
		stated, leads := optimum(f)
		if !l.notation.IgnoresOptima {
			instance.Optimum = stated
		}
		if hasUnused(r, f, instance.Optimum, leads) {
			unused.add(r.Line)
		}
		if items > 0 && f.Goal == nil && l.notation.isGoal(f.Start, layout) {
			solved.add(r.Line)
		}
		set.Instances, items = append(set.Instances, instance), len(f.Start)
	}
	wayOut := "an optimum is read from the column that a header names so, as in index,optimum,instance"
	if l.notation.IgnoresOptima {
		wayOut = "stated optima do not hold for this domain's costs"
	}
	l.notes = slices.Concat(l.notes, unused.note("numbers beside the instance are ignored in %s; "+wayOut),
		solved.note("%s is an instance of cost 0; if it is the goal of the one above, write START -> GOAL on one line"))
	l.noteAsides(items, l.count())
	return nil
}

// cutter settles the layout, and returns the function that divides a row.
func (l *listing) cutter(size string, layout *describe.Layout) (func(*row) (Fields, error), error) {
	if l.notation.IsOwn != nil && l.notation.IsOwn(l.rows[0].Line) {
		if f, _ := l.notation.ParseOwn(l.rows[0].Line); len(f.Lead) > 0 {
			l.notes = append(l.notes, l.rows[0].File+" is read with an index before each instance")
		}
		return func(r *row) (Fields, error) { return l.notation.ParseOwn(r.Line) }, nil
	}
	items, _ := strconv.Atoi(size)
	c, err := l.chooseColumns(cmp.Or(items, l.shape.Rows*l.shape.Columns, l.items), *layout)
	if err == nil && l.notation.hasBoards() {
		err = l.settleBoards(c, layout)
	}
	goalFirst := l.goalFirst()
	return func(r *row) (Fields, error) {
		f, _ := c.cut(r) // all rows fit
		if goalFirst && f.Goal != nil {
			f.Start, f.Goal = f.Goal, f.Start
		}
		for _, list := range [][]int{f.Start, f.Goal} {
			for i := range list {
				if l.notation.hasBoards() && layout.Goal == describe.BlankLast &&
					layout.Listing == describe.TileInCell {
					list[i] %= c.items // numbered from 1, the highest tile is the blank
				} else {
					list[i] -= c.base
				}
			}
		}
		return f, nil
	}, err
}
