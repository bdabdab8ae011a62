package grid

import "math/bits"

// Connectivity returns a test of whether a path joins two points. The test holds
// up to four bytes per cell, so keep it only while it is needed.
func (m *Map) Connectivity() func(a, b Point) bool {
	f := newForest(m)
	return func(a, b Point) bool {
		return m.At(a) != Blocked && m.At(b) != Blocked && f.rootAt(a) == f.rootAt(b)
	}
}

// forest is a union-find over a map's stretches, which it numbers in reading order.
type forest struct {
	*strips
	// before counts, for each strip, the stretches that start in earlier ones.
	before []int32
	parent []int32
}

func newForest(m *Map) *forest {
	f := &forest{
		strips: &m.terrain, before: make([]int32, m.terrain.count()), parent: make([]int32, m.countStretches()),
	}
	for i := range f.parent {
		f.parent[i] = int32(i)
	}
	for strip := f.first; strip < f.end; strip++ {
		above := strip - f.pitch
		starts, startsAbove := f.starts(strip), f.starts(above)
		f.before[strip+1] = f.before[strip] + int32(bits.OnesCount64(starts))
		// Without corner cutting, diagonals join nothing that straight steps do not.
		// Two stretches first touch where one of them starts.
		for touch := f.alike(strip, Point{Y: -1}) & (starts | startsAbove); touch != 0; touch &= touch - 1 {
			upTo := touch ^ (touch - 1)
			a, b := f.root(f.last(strip, starts&upTo)), f.root(f.last(above, startsAbove&upTo))
			f.parent[max(a, b)] = min(a, b)
		}
	}
	return f
}

// last returns the stretch that is under way after some of a strip's first starts.
func (f *forest) last(strip int, starts uint64) int32 {
	return f.before[strip] + int32(bits.OnesCount64(starts)) - 1
}

// root returns the first of the stretches that paths join to this one.
func (f *forest) root(stretch int32) int32 {
	for parent := f.parent; parent[stretch] != stretch; stretch = parent[stretch] {
		parent[stretch] = parent[parent[stretch]]
	}
	return stretch
}

// rootAt requires a free cell.
func (f *forest) rootAt(p Point) int32 {
	strip := f.holding(p)
	return f.root(f.last(strip, f.starts(strip)&(2<<(p.X%stripCells)-1)))
}
