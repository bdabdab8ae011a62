package solver

import (
	"unsafe"

	"github.com/lambdatune/lambdatune/solver/internal/mem"
)

// A probe of a large table waits hundreds of nanoseconds, mostly for its address
// to be translated. So a scout plays the next few dozen expansions without the table,
// and prefetches their groups as it goes: the waits then overlap with each other and
// with its own work. It guesses, and changes nothing but the cache.
const (
	scoutedEntries = 12  // taken from the open list
	scoutedNodes   = 384 // those with their descendants
	scoutedBatch   = 10  // addresses that are prefetched together
	visitedBits    = 13  // of a hash, for its place in visited
	// With more buckets than this, as with many move costs, pushes miss the cache too.
	cachedBuckets = 4096
)

type scout[S State] struct {
	// visited has a part of the hashes of recently scouted states.
	visited [1 << visitedBits]uint16
	nodes   [scoutedNodes]scouted[S]
	count   int
	chunk   uint32 // the last that was taken from or prefetched
	taken   [scoutedEntries + chunkEntries]struct {
		entry entry
		key   key
	}
	successors []Node[S]
	// heads are the places in the queue's index that the successors will be pushed through.
	heads []*uint32
}

type scouted[S State] struct {
	node Node[S]
	g    int64
	// ceiling is the priority of its ancestor in the open list. Descendants that
	// are no worse will be expanded straight after that one.
	ceiling int64
}

// visit reports whether state is new to the scout, and remembers it.
func (c *scout[S]) visit(hashed uint64) bool {
	place, tag := &c.visited[hashed>>(64-visitedBits)], uint16(hashed>>20)
	isNew := *place != tag
	*place = tag
	return isNew
}

// warm prefetches what this side's next expansion will probe, and in a table that
// is large enough to repay it, what those after it will.
func (s *search[S]) warm(this *side[S]) {
	addresses := s.addresses[:0]
	switch {
	case s.table.cells != nil:
		for i := range this.successors {
			addresses = append(addresses, uintptr(unsafe.Pointer(s.table.find(this.successors[i].State))))
		}
		addresses = s.appendNext(this, addresses)
	case len(s.table.index.groups) < scoutedGroups || this.wide:
		for _, hashed := range this.hashes {
			addresses = append(addresses, s.table.index.address(hashed))
		}
		addresses = s.appendNext(this, addresses)
	case this.scout == nil:
		this.scout = new(scout[S])
		return
	case this.scout.visit(hash(&this.first.State)):
		c, q := this.scout, &this.queue
		addresses = s.runAhead(this, s.gather(this, addresses))
		mem.Prefetch(addresses)
		addresses = c.descend(q, q.warmBuckets(c.heads, addresses[:0]))
	default:
		return
	}
	mem.Prefetch(addresses)
	s.addresses = addresses
}

// appendNext adds what settle will read unless a successor comes first: the marks of
// the queue's first entry, and the chunk of the entries after it.
func (s *search[S]) appendNext(this *side[S], addresses []uintptr) []uintptr {
	q := &this.queue
	if q.order.len() == 0 {
		return addresses
	}
	b := &q.buckets[q.order.first().bucket()]
	top := &q.chunks[b.top]
	return q.appendChunk(top.below, s.table.appendRecord(top.entries[b.filled-1].state, addresses))
}

// appendRecord adds both ends of a state's record, which may lie in two cache lines.
func (t *table[S]) appendRecord(h handle, addresses []uintptr) []uintptr {
	start := uintptr(unsafe.Pointer(t.marksAt(h)))
	return append(addresses, start, start+unsafe.Sizeof(record[S]{})-1)
}

func (q *queue) appendChunk(number uint32, addresses []uintptr) []uintptr {
	start := uintptr(unsafe.Pointer(&q.chunks[number]))
	return append(addresses, start, start+unsafe.Sizeof(chunk{})/2, start+unsafe.Sizeof(chunk{})-1)
}

// descend adds one more chunk that the next gathering will take. Only the one before
// tells which it is, so each call, some time after the last, gets one further.
func (c *scout[S]) descend(q *queue, addresses []uintptr) []uintptr {
	c.chunk = q.chunks[c.chunk].below
	return q.appendChunk(c.chunk, addresses)
}

// gather starts the scout's list with this side's first state and the entries
// that come next in its queue, as nearly as the heap's layout tells.
func (s *search[S]) gather(this *side[S], addresses []uintptr) []uintptr {
	c, q := this.scout, &this.queue
	c.nodes[0], c.count = scouted[S]{this.first, this.g, this.priority}, 1
	taken, count := &c.taken, 0
	for rank := 0; rank < q.order.len() && count < scoutedEntries; rank++ {
		k := q.order.near(rank)
		b := &q.buckets[k.bucket()]
		number, filled := b.top, b.filled
		for ; number != 0 && count < scoutedEntries; number, filled = q.chunks[number].below, chunkEntries {
			c.chunk = number
			for i := int(filled) - 1; i >= 0; i-- {
				e := q.chunks[number].entries[i]
				taken[count].entry, taken[count].key = e, k
				addresses = s.table.appendRecord(e.state, addresses)
				count++
			}
		}
	}
	addresses = c.descend(q, addresses)
	mem.Prefetch(addresses)
	for _, t := range taken[:count] {
		if state := s.table.records[t.entry.state].state; c.visit(hash(&state)) {
			next := &c.nodes[c.count]
			unpack(t.entry, state, &next.node)
			next.g, next.ceiling = t.key.g(), t.key.priority()
			c.count++
		}
	}
	return addresses[:0]
}

// runAhead expands the scout's list, which grows as it goes. It returns the addresses left to prefetch.
func (s *search[S]) runAhead(this *side[S], addresses []uintptr) []uintptr {
	c, manyBuckets := this.scout, this.queue.order.len() > cachedBuckets
	c.heads = c.heads[:0]
	for i := 0; i < c.count; i++ {
		parent := &c.nodes[i]
		c.successors = this.space.Successors(&parent.node, c.successors[:0])
		for j := range c.successors {
			next := &c.successors[j]
			g := parent.g + int64(next.Cost)
			h, back := s.estimates(this, next)
			if g+h >= s.best {
				continue
			}
			hashed := hash(&next.State)
			addresses = append(addresses, s.table.index.address(hashed))
			priority := this.formula.priority(g, h, back)
			if manyBuckets {
				head := this.queue.head(priority, g)
				c.heads, addresses = append(c.heads, head), append(addresses, uintptr(unsafe.Pointer(head)))
			}
			if priority <= parent.ceiling && c.count < scoutedNodes && c.visit(hashed) {
				child := &c.nodes[c.count]
				child.node, child.g, child.ceiling = *next, g, parent.ceiling
				c.count++
			}
		}
		if len(addresses) >= scoutedBatch {
			mem.Prefetch(addresses)
			addresses = addresses[:0]
		}
	}
	return addresses
}

// warmBuckets prefetches the buckets that heads lead to, and then returns the
// addresses at which they will take their next entries.
func (q *queue) warmBuckets(heads []*uint32, addresses []uintptr) []uintptr {
	for _, head := range heads {
		addresses = append(addresses, uintptr(unsafe.Pointer(&q.buckets[*head])))
	}
	mem.Prefetch(addresses)
	for i, head := range heads {
		b := &q.buckets[*head]
		addresses[i] = uintptr(unsafe.Pointer(&q.chunks[b.top].entries)) +
			uintptr(b.filled)*unsafe.Sizeof(entry{})
	}
	return addresses
}
