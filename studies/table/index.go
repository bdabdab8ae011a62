package table

import "slices"

// Index finds the entries of a table in constant time, where [Table.Lookup] reads all of them.
// The table must not change while its Index is in use.
type Index struct {
	table Table
	// byCell has the places of the entries, and ofAnySize has them by their cells without a size.
	byCell, ofAnySize map[Cell][]int
}

// key is equal for the cells that a lookup does not tell apart, once they have the given size.
func (c Cell) key(size string) Cell {
	key := c.family()
	key.Row, key.W = Row{c.Domain, size, c.Heuristic}, c.W
	return key
}

// Index returns an index of t, for a caller with many cells to look up.
func (t Table) Index() *Index {
	x := &Index{t, map[Cell][]int{}, map[Cell][]int{}}
	for i, e := range t {
		x.byCell[e.key(e.Size)] = append(x.byCell[e.key(e.Size)], i)
		x.ofAnySize[e.key("")] = append(x.ofAnySize[e.key("")], i)
	}
	return x
}

// Find returns the entry that [Table.Lookup] does, or false where that fails. A cell
// that has no domain or heuristic, or that several entries match, takes as long as there.
func (x *Index) Find(cell Cell) (Entry, bool) {
	places := x.ofAnySize[cell.key("")]
	if cell.Size != "" { // a table need not record sizes
		places = slices.Concat(x.byCell[cell.key(cell.Size)], x.byCell[cell.key("")])
	}
	switch {
	case cell.Domain == "" || cell.Heuristic == "" || len(places) > 1:
		entry, err := x.table.Lookup(cell)
		return entry, err == nil
	case len(places) == 0:
		return Entry{}, false
	}
	return x.table[places[0]], true
}
