package grid

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"
)

// pairs numbers the unordered pairs of different, connected cells of a map. It
// holds stretches of rows, not cells, so that hundreds of maps can have one.
type pairs struct {
	*Map
	count int
	// runs line up the free cells, region by region; a cell's rank is its place in that line.
	runs    []run
	regions []region
}

// run is free cells side by side, given by the first of them.
type run struct{ rank, cell int32 }

// region is two or more cells that paths join.
type region struct {
	rank, size int32
	firstPair  int
}

func newPairs(m *Map) *pairs {
	stretches := m.stretches()
	p := &pairs{Map: m, runs: make([]run, len(stretches))}
	var rank, first int32
	for i, s := range stretches {
		p.runs[i] = run{rank, s.cell}
		rank += s.length
		if i+1 < len(stretches) && stretches[i+1].region == s.region {
			continue
		}
		if size := rank - first; size > 1 {
			p.regions = append(p.regions, region{first, size, p.count})
			p.count += int(size) * int(size-1) / 2
		}
		first = rank
	}
	return p
}

// stretch is free cells of one kind that follow each other in a row.
type stretch struct{ region, cell, length int32 }

func (m *Map) countStretches() (count int64) {
	for strip := m.terrain.first; strip < m.terrain.end; strip++ {
		count += int64(bits.OnesCount64(m.terrain.starts(strip)))
	}
	return count
}

// stretches returns them by region, and the regions in the order of their first cells.
func (m *Map) stretches() []stretch {
	f := newForest(m)
	all := make([]stretch, 0, len(f.parent))
	for y := range m.height {
		before := Blocked
		for x := range m.width {
			kind := m.At(Point{x, y})
			switch kind {
			case Blocked:
			case before:
				all[len(all)-1].length++
			default:
				all = append(all, stretch{f.root(int32(len(all))), int32(y*m.width + x), 1})
			}
			before = kind
		}
	}
	slices.SortFunc(all, func(a, b stretch) int {
		return cmp.Or(cmp.Compare(a.region, b.region), cmp.Compare(a.cell, b.cell))
	})
	return all
}

// at requires a number below p.count.
func (p *pairs) at(number int) (a, b Point) {
	r := p.regions[sort.Search(len(p.regions), func(i int) bool { return p.regions[i].firstPair > number })-1]
	// With the region's cells on a ring, first come all neighbours, then all that are two apart, and so on.
	number, size := number-r.firstPair, int(r.size)
	from, apart := number%size, 1+number/size
	return p.point(r.rank + int32(from)), p.point(r.rank + int32((from+apart)%size))
}

func (p *pairs) point(rank int32) Point {
	r := p.runs[sort.Search(len(p.runs), func(i int) bool { return p.runs[i].rank > rank })-1]
	cell := int(r.cell + rank - r.rank)
	return Point{X: cell % p.width, Y: cell / p.width}
}
