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

// chunk is part of a stack of entries with equal priority and g: a bucket. The
// bottom chunk describes the bucket and gives it its number. Chunk 0 is "none".
type chunk struct {
	priority int64
	g        uint32
	chain    uint32 // the next bucket with the same hash
	top      uint32 // the bucket's top chunk
	filled   uint32 // entries in the top chunk
	below    uint32 // the next chunk down, or the next free one
	full     uint32 // chunks under the top one
	entries  [chunkEntries]entry
}

func (bucket *chunk) size() int64 { return int64(bucket.full)*chunkEntries + int64(bucket.filled) }

// queue is one side's open list: lowest priority first, then highest g, then the
// most recently queued. A state that was queued again leaves a stale entry behind.
type queue struct {
	regions *queueRegions
	chunks  []chunk
	unused  uint32   // chunks from here on have never been used
	free    uint32   // a list of used chunks
	index   []uint32 // hash of priority and g → bucket
	shift   uint
	order   order
	levels  *levels // nil unless the turn rule needs them
}

func (q *queue) init(regions *queueRegions) bool {
	q.regions, q.unused = regions, 1
	if !q.growChunks(0) {
		return false
	}
	q.chunks[0] = chunk{}
	q.order.init()
	return q.reindex(1024)
}

// hasRoom reports whether n entries can be pushed.
func (q *queue) hasRoom(n int) bool {
	return int(q.unused)+n <= len(q.chunks) && sparseness*q.order.len() <= len(q.index)
}

// makeRoom lets n entries be pushed, or reports that memory is short.
func (q *queue) makeRoom(n int) bool {
	if int(q.unused)+n > len(q.chunks) && !q.growChunks(n) {
		return false
	}
	return sparseness*q.order.len() <= len(q.index) || q.reindex(4*len(q.index))
}

func (q *queue) growChunks(n int) bool {
	size := len(q.chunks) + len(q.chunks)/8 + n + 256
	heap, ok := mem.Extend[key](&q.regions.heap, size+1+heapPadding)
	if !ok {
		return false
	}
	q.order.heap = heap
	chunks, ok := mem.Extend[chunk](&q.regions.chunks, size)
	if ok {
		q.chunks = chunks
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
			q.chunks[k.bucket()].chain, *head = *head, k.bucket()
		}
	}
	return true
}

// rename gives each entry another handle.
func (q *queue) rename(renamed func(handle) handle) {
	for rank := range q.order.len() {
		bucket := &q.chunks[q.order.near(rank).bucket()]
		for number, filled := bucket.top, bucket.filled; number != 0; filled = chunkEntries {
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

func (q *queue) newChunk() uint32 {
	number := q.free
	if number == 0 {
		q.unused++
		return q.unused - 1
	}
	q.free = q.chunks[number].below
	return number
}

// push queues e. The queue must have room.
func (q *queue) push(priority, g int64, e entry) {
	if q.levels != nil {
		q.levels.add(priority, 1)
	}
	head := q.head(priority, g)
	for number := *head; number != 0; {
		bucket := &q.chunks[number]
		if bucket.priority != priority || bucket.g != uint32(g) {
			number = bucket.chain
			continue
		}
		if bucket.filled == chunkEntries {
			top := q.newChunk()
			q.chunks[top].below = bucket.top
			bucket.top, bucket.filled = top, 0
			bucket.full++
		}
		q.chunks[bucket.top].entries[bucket.filled] = e
		bucket.filled++
		return
	}
	number := q.newChunk()
	bucket := &q.chunks[number]
	bucket.priority, bucket.g, bucket.chain = priority, uint32(g), *head
	bucket.top, bucket.filled, bucket.below, bucket.full = number, 1, 0, 0
	bucket.entries[0] = e
	*head = number
	q.order.push(newKey(priority, g, number))
}

// pop removes the first entry. The queue must not be empty.
func (q *queue) pop() (entry, key) {
	k := q.order.first()
	if q.levels != nil {
		q.levels.add(k.priority(), -1)
	}
	bucket := &q.chunks[k.bucket()]
	number := bucket.top
	top := &q.chunks[number]
	bucket.filled--
	e := top.entries[bucket.filled]
	if bucket.filled > 0 {
		return e, k
	}
	if number == k.bucket() {
		link := q.head(bucket.priority, int64(bucket.g))
		for *link != number {
			link = &q.chunks[*link].chain
		}
		*link = bucket.chain
		q.order.dropFirst()
	} else {
		bucket.top, bucket.filled = top.below, chunkEntries
		bucket.full--
	}
	top.below, q.free = q.free, number
	return e, k
}
