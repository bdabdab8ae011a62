package grid

import "encoding/binary"

const stripCells = 64

// strips holds terrain in pieces of 64 cells of a row, a bit each from the lowest,
// so that one operation handles them all. They are numbered in reading order. Blocked
// ones surround the map, so that each of its own has all eight neighbours.
type strips struct {
	// planes has one for each bit of a Terrain, up to the highest in use.
	// Without water that is the first.
	planes []plane
	// pitch is the distance between rows. The map's own strips lie from first to before end.
	pitch, first, end int
}

// plane has eight bytes for each strip.
type plane []byte

func (p plane) word(strip int) uint64 { return binary.LittleEndian.Uint64(p[8*strip:]) }

func newStrips(width, height int) strips {
	pitch := (width+stripCells-1)/stripCells + 1
	return strips{pitch: pitch, first: pitch + 1, end: (height + 1) * pitch}
}

// count includes the strips around the map.
func (s *strips) count() int { return s.end + s.pitch + 1 }

// holding returns the number of p's strip.
func (s *strips) holding(p Point) int { return s.first + p.Y*s.pitch + p.X/stripCells }

// set packs a Terrain for each cell of a strip.
func (s *strips) set(strip int, kinds *[stripCells]byte) {
	const lowestBits = 0x0101010101010101
	for bit, left := 0, true; left; bit++ {
		if bit == len(s.planes) {
			s.planes = append(s.planes, make(plane, 8*s.count()))
		}
		var word, higher uint64
		for x := 0; x < stripCells; x += 8 {
			eight := binary.LittleEndian.Uint64(kinds[x:]) >> (bit & 7)
			// The product gathers the lowest bits of eight bytes in its top byte.
			word |= (eight & lowestBits) * 0x0102040810204080 >> 56 << x
			higher |= eight
		}
		binary.LittleEndian.PutUint64(s.planes[bit][8*strip:], word)
		left = higher&(lowestBits*(0xff>>bit&^1)) != 0
	}
}

func (s *strips) at(p Point) (kind Terrain) {
	for bit, plane := range s.planes {
		kind |= Terrain(plane.word(s.holding(p))>>(p.X%stripCells)&1) << bit
	}
	return kind
}

func (s *strips) free(strip int) (cells uint64) {
	for _, plane := range s.planes {
		cells |= plane.word(strip)
	}
	return cells
}

// alike returns the free cells of a strip whose neighbour, one step away, is of their kind.
func (s *strips) alike(strip int, step Point) uint64 {
	var free, differ uint64
	beside := strip + step.Y*s.pitch
	for _, plane := range s.planes {
		other := plane.word(beside)
		switch step.X {
		case -1:
			other = other<<1 | plane.word(beside-1)>>63
		case 1:
			other = other>>1 | plane.word(beside+1)<<63
		}
		free, differ = free|plane.word(strip), differ|(plane.word(strip)^other)
	}
	return free &^ differ
}

// starts returns the cells of a strip at which a stretch starts.
func (s *strips) starts(strip int) uint64 { return s.free(strip) &^ s.alike(strip, Point{X: -1}) }

// neighbourhood has a bit for each of three by three cells, row by row from the top
// left. It is set for those that are not of the middle one's kind.
type neighbourhood uint16

const neighbourhoods = 1 << 9

func (n neighbourhood) isAlike(p Point) bool { return n>>(3*p.Y+p.X+4)&1 == 0 }

// around returns the neighbourhood of a cell of the map.
func (s *strips) around(x, y uint) (n neighbourhood) {
	down := 8 * uint(s.pitch)
	corner := x + stripCells - 1 // the top left, since a strip and a row lie before the map
	at, shift := y*down+corner/8, corner%8
	for _, p := range s.planes {
		three := func(at uint) neighbourhood {
			return neighbourhood(binary.LittleEndian.Uint16(p[at:at+2])) >> shift & 7
		}
		cells := three(at) | three(at+down)<<3 | three(at+2*down)<<6
		n |= cells ^ -(cells >> 4 & 1)
	}
	return n % neighbourhoods
}
