package solver

import (
	"math/bits"
	"unsafe"

	"github.com/lambdatune/lambdatune/solver/internal/mem"
)

// calendar is an open list for a direct table whose buckets would be small, as on a grid. It gives
// the same order as a queue. An entry is first filed, unsorted, under the band of priorities that it
// falls in. A band is sorted only when its turn comes, and by then many of its entries are stale.
type calendar struct {
	inUse bool
	// A priority's band is its bits from shift up. All filed entries lie from lowest to highest.
	shift           uint
	lowest, highest int64
	ring            *ring
	// items holds the filed entries, in a list for each band, and a list of free ones. Item 0 is "none".
	items []item
	free  uint32
	// sorted has the entries of the bands whose turn has come, with the first at its end.
	sorted []item
	// room is how many more entries fit, both in items and in sorted.
	room int
	// credit is what sorting may still cost before a queue would be faster, in moved entries.
	credit int

	cells     []marks
	direction direction
	numbers   []uint32
	regions   *calendarRegions
}

// item is an entry with its place in the order.
type item struct {
	priority int64
	g        uint32
	next     uint32
	entry    entry
}

// before returns 1 if i comes before other, else 0, without a branch.
func (i *item) before(other *item) uint64 {
	_, borrow := bits.Sub64(uint64(other.g), uint64(i.g), 0)
	_, borrow = bits.Sub64(uint64(i.priority)^signBit, uint64(other.priority)^signBit, borrow)
	return borrow
}

const (
	ringBands = 1 << 16
	// The cheapest move spans from half as many bands to this many.
	bandsPerMove = 16
	// Up to so many entries are sorted by insertion alone, and a band of more than mostInBand is a queue's work.
	fewInBand, mostInBand = 10, 2048
	// Sorting has this much credit at first, and gains some with each entry that it takes in.
	firstCredit, creditPerEntry = 1 << 14, 8
)

// ring has the newest entry of each band, by the band's low bits. filled flags those that have any.
type ring struct {
	filled [ringBands / 64]uint64
	heads  [ringBands]uint32
}

type calendarRegions struct{ ring, items, sorted, numbers mem.Region }

// init reports whether the calendar can be used. It needs memory, and a least cost to size its bands by.
func (c *calendar) init(regions *calendarRegions, cells []marks, d direction, cheapest Cost) bool {
	if cheapest == 0 {
		return false
	}
	words, ok := mem.Extend[uint64](&regions.ring, int(unsafe.Sizeof(*c.ring)/8))
	if !ok {
		return false
	}
	*c = calendar{
		shift: uint(bits.Len64(uint64(cheapest) * uint64(One) / bandsPerMove)), lowest: 1 << 62, highest: -1 << 62,
		ring: (*ring)(unsafe.Pointer(&words[0])), credit: firstCredit, cells: cells, direction: d, regions: regions,
	}
	for word, flags := range &c.ring.filled { // what the last search has left
		if flags != 0 {
			clear(c.ring.heads[64*word:][:64])
			c.ring.filled[word] = 0
		}
	}
	c.inUse = c.makeRoom(1)
	return c.inUse
}

// makeRoom lets n entries be pushed, or reports that memory is short.
func (c *calendar) makeRoom(n int) bool {
	if n <= c.room {
		return true
	}
	old := max(len(c.items), 1)
	size := old + old/4 + n + 64
	var ok bool
	if c.items, ok = mem.Extend[item](&c.regions.items, size); !ok {
		return false
	}
	sorted, ok := mem.Extend[item](&c.regions.sorted, size)
	if !ok {
		return false
	}
	c.sorted = sorted[:len(c.sorted)]
	if c.numbers, ok = mem.Extend[uint32](&c.regions.numbers, 2*size); !ok {
		return false
	}
	for number := size - 1; number >= old; number-- {
		c.items[number].next, c.free = c.free, uint32(number)
	}
	c.room += size - old
	return true
}

// add stores e, for link to file it. The calendar must have room. They are two, so that both are inlined.
func (c *calendar) add(priority, g int64, e entry) (*item, uint32, int64) {
	band, number := priority>>(c.shift&63), c.free
	it := &c.items[number]
	c.free, c.lowest, c.highest = it.next, min(c.lowest, band), max(c.highest, band)
	it.priority, it.g, it.entry = priority, uint32(g), e
	return it, number, band
}

func (c *calendar) link(it *item, number uint32, band int64) {
	head := &c.ring.heads[uint16(band)]
	it.next, *head = *head, number
	c.ring.filled[uint16(band)/64] |= 1 << (band & 63)
	c.room--
}

// outgrown reports whether the entries must move to a queue before the next pop.
func (c *calendar) outgrown() bool { return c.highest-c.lowest >= ringBands-64 || c.credit < 0 }

// pop removes the first entry, or returns nil. The result is valid until the next call.
func (c *calendar) pop() *item {
	for {
		last, top := c.highest, len(c.sorted)-1
		if top >= 0 {
			last = c.sorted[top].priority >> (c.shift & 63)
		}
		band := c.lowest
		for band <= last {
			if flags := c.ring.filled[uint16(band)/64] >> (band & 63); flags != 0 {
				band += int64(bits.TrailingZeros64(flags))
				break
			}
			band = (band | 63) + 1
		}
		c.lowest = band
		if band <= last {
			c.sort(band)
			if top = len(c.sorted) - 1; top < 0 || c.sorted[top].priority>>(c.shift&63) > band {
				continue
			}
		} else if top < 0 {
			return nil
		}
		first := &c.sorted[top]
		c.sorted, c.room = c.sorted[:top], c.room+1
		return first
	}
}

// sort moves a band's entries to the sorted ones, but for those whose state has since been queued again or closed.
func (c *calendar) sort(band int64) {
	place, items, numbers, d := uint16(band), c.items, c.numbers, c.direction&1
	c.ring.filled[place/64] &^= 1 << (place % 64)
	c.lowest = band + 1
	head, live, room := c.ring.heads[place], 0, c.room
	c.ring.heads[place] = 0
	for number := head; ; {
		it := &items[number]
		numbers[live] = number
		differ := c.cells[uint32(it.entry.state)][d] ^ openAt(int64(it.g))
		live += int((uint64(differ) - 1) >> 63) // 1 if they are equal, with no branch
		room++
		if number = it.next; number == 0 {
			it.next, c.free = c.free, head
			break
		}
	}
	c.room = room - live
	if live > fewInBand {
		c.presort(numbers[:live], numbers[live:][:live])
	}
	// The oldest comes first, and each goes past those that tie with it.
	sorted, moves := c.sorted, 0
	for i := live - 1; i >= 0; i-- {
		it, at := &items[numbers[i]], len(sorted)
		sorted = sorted[:at+1]
		for ; at > 0 && sorted[at-1].before(it) != 0; at-- {
			sorted[at] = sorted[at-1]
			moves++
		}
		sorted[at] = *it
	}
	c.sorted, c.credit = sorted, c.credit+creditPerEntry*live-moves
}

// presort deals items of one band into bins by priority and g, so that few are left out of order. It is stable.
func (c *calendar) presort(numbers, spare []uint32) {
	const mostBins = 256
	items := c.items
	rank := func(number uint32) uint64 { return uint64(items[number].priority)<<32 | uint64(^items[number].g) }
	least, most := ^uint64(0), uint64(0)
	for _, number := range numbers {
		least, most = min(least, rank(number)), max(most, rank(number))
	}
	if len(numbers) > mostInBand {
		c.credit = -1 << 40
	}
	if least == most {
		return
	}
	width := min(bits.Len(uint(len(numbers)))+1, 8)
	shift := uint(max(bits.Len64(most-least)-width, 0)) & 63
	var ends [mostBins]uint32
	for _, number := range numbers {
		ends[uint8((rank(number)-least)>>shift)]++
	}
	total, fullest := uint32(0), uint32(0)
	bins := ends[:(most-least)>>shift+1]
	for bin, count := range bins {
		bins[bin], total, fullest = total, total+count, max(fullest, count)
	}
	for _, number := range numbers {
		end := &ends[uint8((rank(number)-least)>>shift)]
		spare[*end] = number
		*end++
	}
	copy(numbers, spare)
	if fullest <= fewInBand || shift == 0 {
		return
	}
	start := uint32(0)
	for _, end := range bins {
		if end-start > fewInBand {
			c.presort(numbers[start:end], spare[start:end])
		}
		start = end
	}
}

// moveTo empties the calendar into a queue, oldest entries first, or reports that memory is short.
func (c *calendar) moveTo(q *queue) bool {
	c.inUse = false
	move := func(it *item) bool {
		if !q.hasRoom(1) && !q.makeRoom(1) {
			return false
		}
		q.push(it.priority, int64(it.g), it.entry)
		return true
	}
	for i := range c.sorted {
		if !move(&c.sorted[i]) {
			return false
		}
	}
	for word, flags := range &c.ring.filled {
		for ; flags != 0; flags &= flags - 1 {
			newestFirst := c.numbers[:0]
			head := c.ring.heads[64*word+bits.TrailingZeros64(flags)]
			for number := head; number != 0; number = c.items[number].next {
				newestFirst = append(newestFirst, number)
			}
			for i := len(newestFirst) - 1; i >= 0; i-- {
				if !move(&c.items[newestFirst[i]]) {
					return false
				}
			}
		}
	}
	return true
}
