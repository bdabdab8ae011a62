package solver

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/lambdatune/lambdatune/solver/internal/mem"
)

const (
	groupEntries = 6
	entryBits    = 34
	tagsBits     = 8 * groupEntries

	lowBits  = 0x010101010101
	highBits = 0x808080808080
)

// group is half a cache line of an index. Each entry has a
// tag byte, 0 if empty and else seven bits of the hash under a set top bit, so that
// a probe tests all at once.
type group struct {
	// tags has each entry's two highest bits above the six tag bytes.
	tags    uint64
	entries [groupEntries]uint32
}

func tagOf(hashed uint64) uint64 { return hashed>>8&0x7f | 0x80 }

// alike flags the entries that may have the tag, and vacant the empty ones.
func (g *group) alike(tag uint64) uint64 {
	differ := g.tags ^ lowBits*tag
	return (differ - lowBits) &^ differ & highBits
}

func (g *group) vacant() uint64 { return ^g.tags & highBits }

// first returns the first flagged entry.
func (g *group) first(flags uint64) uint64 {
	place := uint(bits.TrailingZeros64(flags)) / 8
	return g.tags>>((tagsBits+2*place)&63)&3<<32 | uint64(g.entries[place])
}

// add requires a vacancy.
func (g *group) add(tag, entry uint64) {
	place := uint(bits.TrailingZeros64(g.vacant())) / 8
	g.entries[place] = uint32(entry)
	g.tags |= tag<<(8*place&63) | entry>>32<<((tagsBits+2*place)&63)
}

// index leads from a state's hash to the number of its record, by linear probing over
// groups. So a new state, the usual case, costs one random cache line.
type index struct {
	groups []group
	// Of the bits that no number needs, spare has those of the hash that would choose an
	// entry's home in a larger index, and strayed says that it is not in its home.
	strayed, spare uint64
}

// The groups of the smallest index, and of one that stays in the cache: that grows
// faster, and is not prefetched. From scoutedGroups on, a scout repays its work.
const firstGroups, cachedGroups, scoutedGroups = 192, firstGroups << 5, firstGroups << 10

// capacityOf returns the number of states at which an index of so many groups should grow.
func capacityOf(groups int) int { return groups * groupEntries * 2 / 3 }

// extend gives the index so many groups, or reports that memory is short. Its
// entries must then be cleared or split.
func (x *index) extend(region *mem.Region, count int) bool {
	width := bits.Len(uint(count * groupEntries))
	if width > entryBits {
		return false
	}
	groups, ok := mem.Extend[group](region, count)
	if ok {
		number := uint64(1)<<width - 1
		x.groups, x.strayed, x.spare = groups, 1<<(entryBits-1)&^number, math.MaxUint32&^number
	}
	return ok
}

// home returns a hash's first group, and the spare bits of its entry.
func (x *index) home(hashed uint64) (place uint, rest uint64) {
	whole, fraction := bits.Mul64(hashed, uint64(len(x.groups)))
	return uint(whole), fraction >> 32 & x.spare
}

func (x *index) address(hashed uint64) uintptr {
	place, _ := x.home(hashed)
	return uintptr(unsafe.Pointer(unsafe.SliceData(x.groups))) + uintptr(place)*unsafe.Sizeof(group{})
}

func (x *index) after(place uint) uint {
	if place+1 == uint(len(x.groups)) {
		return 0
	}
	return place + 1
}

// add enters the number of a state that is not there yet.
func (x *index) add(hashed uint64, number int) {
	place, rest := x.home(hashed)
	for x.groups[place].vacant() == 0 {
		place, rest = x.after(place), rest|x.strayed
	}
	x.groups[place].add(tagOf(hashed), rest|uint64(number))
}

func hash[S State](state *S) uint64 {
	var mixed uint64
	for i := range len(*state) {
		high, low := bits.Mul64(mixed^(*state)[i], 0x9e3779b97f4a7c15)
		mixed = high ^ low
	}
	return mixed * 0xd6e8feb86659fd93
}
