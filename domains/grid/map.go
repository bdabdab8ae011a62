// Package grid is pathfinding on maps, with eight moves and no corner cutting, or with four.
package grid

import (
	"crypto/sha256"
	"fmt"
)

const (
	maxSide  = 1 << 15
	maxCells = 1 << 26
	// connectivityBytes is the most that Connectivity takes for each cell.
	connectivityBytes = 4
)

// Terrain is what a cell is made of. Moves stay on one kind.
type Terrain uint8

// The kinds of terrain.
const (
	Blocked Terrain = iota
	Land
	Water
)

// Point is a cell: X counts columns from the left, Y rows from the top.
type Point struct{ X, Y int }

// steps lists the neighbours row by row from the top left.
var steps = [8]Point{{-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}}

// Map is an immutable map.
type Map struct {
	name          string
	width, height int
	terrain       strips
	digest        string

	// stride is the distance between rows in a state's index. It is odd, since at
	// a power of two the cells of a column would compete for one cache set.
	stride int
}

// CheckSize reports whether a map of this size is within the limits.
func CheckSize(width, height int) error {
	if min(width, height) < 1 || max(width, height) > maxSide || width*height > maxCells {
		return fmt.Errorf("a map of %d by %d cells is not supported; the limits are %d a side and %d in all",
			width, height, maxSide, maxCells)
	}
	return nil
}

// NewMap returns the map with the given terrain, row by row.
func NewMap(name string, width, height int, terrain []Terrain) (*Map, error) {
	if err := CheckSize(width, height); err != nil {
		return nil, err
	}
	if len(terrain) != width*height {
		return nil, fmt.Errorf("%d cells are given for a map of %d by %d", len(terrain), width, height)
	}
	return newMap(name, width, height, func(y int, row []byte) error {
		for x, kind := range terrain[y*width:][:width] {
			row[x] = byte(kind)
		}
		return nil
	})
}

// newMap requires a size within the limits. It has fill write each row's terrain, from the top.
func newMap(name string, width, height int, fill func(y int, row []byte) error) (*Map, error) {
	m := &Map{name: name, width: width, height: height, terrain: newStrips(width, height), stride: width | 1}
	hash, row := sha256.New(), make([]byte, m.terrain.pitch*stripCells)
	for y := range height {
		if err := fill(y, row[:width]); err != nil {
			return nil, err
		}
		hash.Write(row[:width])
		for x := 0; x < width; x += stripCells {
			m.terrain.set(m.terrain.holding(Point{x, y}), (*[stripCells]byte)(row[x:]))
		}
	}
	m.digest = fmt.Sprintf("%dx%d:%x", width, height, hash.Sum(nil)[:8])
	return m, nil
}

// Size returns the number of columns and rows.
func (m *Map) Size() (width, height int) { return m.width, m.height }

// At returns the terrain at p; outside the map it is Blocked.
func (m *Map) At(p Point) Terrain {
	if !m.contains(p) {
		return Blocked
	}
	return m.terrain.at(p)
}

func (m *Map) contains(p Point) bool { return p.X >= 0 && p.Y >= 0 && p.X < m.width && p.Y < m.height }

func (m *Map) cells() int { return m.width * m.height }

func (m *Map) index(p Point) int { return p.Y*m.stride + p.X }
