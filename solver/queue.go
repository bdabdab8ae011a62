package solver

import (
	"math/bits"

	"github.com/lambdatune/lambdatune/solver/internal/mem"
)

// entry is a Node as the open list keeps it.
type entry struct {
	state  handle
	packed uint64 // ToGoal, ToStart, Move
}

func pack[S State](state handle, node *Node[S]) entry {
	return entry{state, uint64(node.ToGoal) | uint64(node.ToStart)<<costBits | uint64(node.Move)<<(2*costBits)}
}

func unpack[S State](e entry, state S, node *Node[S]) {
	node.State = state
	node.ToGoal = Cost(e.packed) & MaxCost
	node.ToStart = Cost(e.packed>>costBits) & MaxCost
	node.Move = uint8(e.packed >> (2 * costBits))
}

const (
	chunkEntries = 6
	// The index has this many places per bucket, so that a chain is rarely followed.
	sparseness = 6
)

// bucket is a stack of entries with equal priority and g. Buckets lie apart from their
// entries, so that those in use fill few cache lines and pages. Bucket 0 is "none".
type bucket struct {
	priority int64
	g        uint32
	chain    uint32 // the next bucket with the same hash, or the next free one
	top      uint32 // the top chunk
	filled   uint32 // entries in the top chunk
	full     uint32 // chunks under the top one
}

func (b *bucket) size() int64 { return int64(b.full)*chunkEntries + int64(b.filled) }

// chunk is part of a bucket's stack. Chunk 0 is "none".
type chunk struct {
	below   uint32 // the next chunk down, or the next free one
	entries [chunkEntries]entry
}

// pool numbers buckets or chunks.
type pool struct {
	unused uint32 // numbers from here on have never been used
	free   uint32 // a list of used ones
}

// queue is one side's open list: lowest priority first, then highest g, then the
// most recently queued. A state that was queued again leaves a stale entry behind.
type queue struct {
	regions               *queueRegions
	buckets               []bucket
	chunks                []chunk
	bucketPool, chunkPool pool
	index                 []uint32 // hash of priority and g → bucket
	shift                 uint
	order                 order
	levels                *levels // nil unless the turn rule needs them
}

func (q *queue) init(regions *queueRegions) bool {
	q.regions, q.bucketPool.unused, q.chunkPool.unused = regions, 1, 1
	if !q.growBuckets(0) || !q.growChunks(0) {
		return false
	}
	q.buckets[0], q.chunks[0] = bucket{}, chunk{}
	q.order.init()
	return q.reindex(1024)
}

// hasRoom reports whether n entries can be pushed.
func (q *queue) hasRoom(n int) bool {
	return int(q.chunkPool.unused)+n <= len(q.chunks) && int(q.bucketPool.unused)+n <= len(q.buckets) &&
		sparseness*q.order.len() <= len(q.index)
}

// makeRoom lets n entries be pushed, or reports that memory is short.
func (q *queue) makeRoom(n int) bool {
	return (int(q.chunkPool.unused)+n <= len(q.chunks) || q.growChunks(n)) &&
		(int(q.bucketPool.unused)+n <= len(q.buckets) || q.growBuckets(n)) &&
		(sparseness*q.order.len() <= len(q.index) || q.reindex(4*len(q.index)))
}

func grown(size, n int) int { return size + size/8 + n + 256 }

func (q *queue) growChunks(n int) bool {
	chunks, ok := mem.Extend[chunk](&q.regions.chunks, grown(len(q.chunks), n))
	if ok {
		q.chunks = chunks
	}
	return ok
}

func (q *queue) growBuckets(n int) bool {
	size := grown(len(q.buckets), n)
	heap, ok := mem.Extend[key](&q.regions.heap, size+1+heapPadding)
	if !ok {
		return false
	}
	q.order.heap = heap
	buckets, ok := mem.Extend[bucket](&q.regions.buckets, size)
	if ok {
		q.buckets = buckets
	}
	return ok
}

func (q *queue) reindex(size int) bool {
	index, ok := mem.Extend[uint32](&q.regions.index, size)
	if !ok {
		return false
	}
	clear(index)
	q.index, q.shift = index, uint(64-bits.TrailingZeros(uint(size)))
	for _, keys := range [][]key{q.order.front[:q.order.inFront], q.order.heap[1 : q.order.inHeap+1]} {
		for _, k := range keys {
			head := q.head(k.priority(), k.g())
			q.buckets[k.bucket()].chain, *head = *head, k.bucket()
		}
	}
	return true
}

// rename gives each entry another handle.
func (q *queue) rename(renamed func(handle) handle) {
	for rank := range q.order.len() {
		b := &q.buckets[q.order.near(rank).bucket()]
		for number, filled := b.top, b.filled; number != 0; filled = chunkEntries {
			for i := range filled {
				e := &q.chunks[number].entries[i]
				e.state = renamed(e.state)
			}
			number = q.chunks[number].below
		}
	}
}

func (q *queue) head(priority, g int64) *uint32 {
	return &q.index[(uint64(priority)*0x9e3779b97f4a7c15+uint64(g)*0xd6e8feb86659fd93)>>(q.shift&63)]
}

func (q *queue) newBucket() uint32 {
	number := q.bucketPool.free
	if number == 0 {
		q.bucketPool.unused++
		return q.bucketPool.unused - 1
	}
	q.bucketPool.free = q.buckets[number].chain
	return number
}

func (q *queue) newChunk() uint32 {
	number := q.chunkPool.free
	if number == 0 {
		q.chunkPool.unused++
		return q.chunkPool.unused - 1
	}
	q.chunkPool.free = q.chunks[number].below
	return number
}

// push queues e. The queue must have room.
func (q *queue) push(priority, g int64, e entry) {
	if q.levels != nil {
		q.levels.add(priority, 1)
	}
	head := q.head(priority, g)
	for number := *head; number != 0; {
		b := &q.buckets[number]
		if b.priority != priority || b.g != uint32(g) {
			number = b.chain
			continue
		}
		top, filled := b.top, b.filled
		if filled >= chunkEntries {
			top, filled = q.newChunk(), 0
			q.chunks[top].below, b.top = b.top, top
			b.full++
		}
		b.filled = filled + 1
		q.chunks[top].entries[filled] = e
		return
	}
	number, top := q.newBucket(), q.newChunk()
	b, c := &q.buckets[number], &q.chunks[top]
	b.priority, b.g, b.chain = priority, uint32(g), *head
	b.top, b.filled, b.full = top, 1, 0
	c.below, c.entries[0] = 0, e
	*head = number
	q.order.push(newKey(priority, g, number))
}

// pop removes the first entry. The queue must not be empty.
func (q *queue) pop() (entry, key) {
	k := q.order.first()
	if q.levels != nil {
		q.levels.add(k.priority(), -1)
	}
	b := &q.buckets[k.bucket()]
	number := b.top
	top := &q.chunks[number]
	b.filled--
	e := top.entries[b.filled]
	if b.filled > 0 {
		return e, k
	}
	if b.full == 0 {
		link := q.head(b.priority, int64(b.g))
		for *link != k.bucket() {
			link = &q.buckets[*link].chain
		}
		*link = b.chain
		b.chain, q.bucketPool.free = q.bucketPool.free, k.bucket()
		q.order.dropFirst()
	} else {
		b.top, b.filled = top.below, chunkEntries
		b.full--
	}
	top.below, q.chunkPool.free = q.chunkPool.free, number
	return e, k
}
