package solver

import (
	"context"
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/lambdatune/lambdatune/solver/internal/mem"
)

// mark is what one side knows of a state. It is 0 if unseen, grows as g falls,
// and is largest once closed, so one comparison says whether to queue a successor.
type mark uint32

const closed mark = 1 << 31

func openAt(g int64) mark { return closed - 1 - mark(g) }
func (m mark) g() int64   { return int64(closed - 1 - m&^closed) }

// marks holds both sides' marks, so that one probe also detects a meeting.
type marks [2]mark

type slot[S State] struct {
	marks marks
	state S
}

const (
	maxDirectIndices = 1 << 24
	firstSlots       = 1 << 10
	// Below this size a table stays in the cache: it grows faster, and is not prefetched.
	cachedSlots = 1 << 15
	// From this size on, a scout repays its work.
	scoutedSlots = 1 << 20
)

// table maps states to marks: by index if the space is small, else by linear
// probing. Each slot has a tag byte, 0 if empty and else seven bits of the hash
// under a set top bit, so that a probe tests eight slots at once.
type table[S State] struct {
	workspace *Workspace
	count     int
	capacity  int // the count at which the table must grow
	large     bool

	tags  []byte
	slots []slot[S]

	cells   []marks
	touched []uint32 // the first count of these are the cells in use
}

func (t *table[S]) init(w *Workspace, indices int) (ok bool) {
	t.workspace = w
	// A direct table takes all its memory at once, so it must be a small part of the budget.
	const bytesPerIndex = 12
	if indices == 0 || indices > maxDirectIndices || int64(indices)*bytesPerIndex > w.budget.share()/4 {
		return t.resize(firstSlots)
	}
	if t.touched, ok = mem.Extend[uint32](&w.touched, indices+1); ok {
		t.cells, ok = mem.Extend[marks](&w.cells, indices)
	}
	t.capacity, t.large = 1<<30, indices > 1<<22
	return ok
}

// wipe leaves tags and cells zero for the next search, in time proportional to this one.
func (t *table[S]) wipe() {
	if t.cells != nil {
		for _, index := range t.touched[:t.count] {
			t.cells[index] = marks{}
		}
	}
	clear(t.tags)
}

// find returns the marks of state, or nil if no side has seen it. The pointer is
// valid until the table grows.
func (t *table[S]) find(state S) *marks {
	if t.cells != nil {
		return &t.cells[uint32(state[0])]
	}
	return t.probe(state, false)
}

// touch notes a cell that is about to be marked, so that wipe finds it.
func (t *table[S]) touch(index uint32, cell *marks) {
	count := t.count
	t.touched[count] = index
	if cell[forward]|cell[backward] == 0 {
		count++
	}
	t.count = count
}

const (
	group    = 8
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

func tagOf(hashed uint64) byte { return byte(hashed>>16) | 0x80 }

// firstIn returns the place in a group of the first tag whose top bit is set.
func firstIn(flags uint64) uint { return uint(bits.TrailingZeros64(flags)) / 8 }

// probe returns the marks of state. For a new state it claims a slot, or returns nil.
func (t *table[S]) probe(state S, claim bool) *marks {
	hashed := hash(state)
	tag := tagOf(hashed)
	for i := t.home(hashed); ; i += group {
		if i+group > uint(len(t.tags)) {
			i = 0
		}
		tags := binary.LittleEndian.Uint64(t.tags[i : i+group])
		differ := tags ^ lowBits*uint64(tag)
		for alike := (differ - lowBits) &^ differ & highBits; alike != 0; alike &= alike - 1 {
			if s := &t.slots[i+firstIn(alike)]; s.state == state {
				return &s.marks
			}
		}
		if empty := ^tags & highBits; empty != 0 {
			if !claim {
				return nil
			}
			i += firstIn(empty)
			s := &t.slots[i]
			t.tags[i], s.state, s.marks = tag, state, marks{}
			t.count++
			return &s.marks
		}
	}
}

func hash[S State](state S) uint64 {
	var mixed uint64
	for i := range len(state) {
		high, low := bits.Mul64(mixed^state[i], 0x9e3779b97f4a7c15)
		mixed = high ^ low
	}
	return mixed * 0xd6e8feb86659fd93
}

// home scales a hash to a slot. Homes keep their order when the size changes,
// which lets the table grow in place.
func (t *table[S]) home(hashed uint64) uint {
	index, _ := bits.Mul64(hashed, uint64(len(t.tags)-group))
	return uint(index)
}

// appendAddresses adds the cache lines that a probe with this hash is likely to touch.
func (t *table[S]) appendAddresses(addresses []uintptr, hashed uint64) []uintptr {
	i := t.home(hashed)
	return append(addresses, uintptr(unsafe.Pointer(&t.tags[i])), uintptr(unsafe.Pointer(&t.slots[i])))
}

func (t *table[S]) resize(size int) bool {
	// Slots first: they are the likelier to be refused, and nothing is lost then.
	slots, ok := mem.Extend[slot[S]](&t.workspace.slots, size)
	if !ok {
		return false
	}
	t.slots = slots[:len(t.slots)]
	tags, ok := mem.Extend[byte](&t.workspace.tags, size)
	if ok {
		t.tags, t.slots, t.capacity, t.large = tags, slots, size/4*3, size > cachedSlots
	}
	return ok
}

// grow makes room for more states, and reports false if memory is short or ctx
// is done. After ctx is done the table can only be wiped.
func (t *table[S]) grow(ctx context.Context) bool {
	old := len(t.tags)
	size := 2 * old
	if old < scoutedSlots/2 {
		size = 4 * old
	}
	// Near the end of the budget, take smaller steps, and at last fill up.
	for ; size >= old+old/8; size = old + (size-old)/2 {
		if t.resize(size) {
			return t.spread(ctx, old)
		}
	}
	fullest := old / 10 * 9
	grown := t.capacity < fullest
	t.capacity = fullest
	return grown
}

// spread moves the states of the first old slots to their homes in the larger
// table. Going downwards, nearly all move up into slots that are already done.
func (t *table[S]) spread(ctx context.Context, old int) bool {
	var late []slot[S]
	var block [128]slot[S]
	tags, slots := t.tags, t.slots
	for end := old; end > 0; end -= len(block) {
		if ctx.Err() != nil {
			return false
		}
		start, used := max(end-len(block), 0), uint(0)
		for i := start; i < end; i++ {
			block[used%uint(len(block))] = slots[i]
			used += uint(tags[i] >> 7)
		}
		clear(tags[start:end])
		for i := range block[:used] {
			hashed := hash(block[i].state)
			if to, ok := vacancy(tags, t.home(hashed), uint(start)); ok {
				tags[to], slots[to] = tagOf(hashed), block[i]
			} else {
				late = append(late, block[i])
			}
		}
	}
	t.count -= len(late)
	for _, moved := range late {
		*t.probe(moved.state, true) = moved.marks
	}
	return true
}

// vacancy returns the first empty slot from home on, unless it would have to look
// below floor or wrap around.
func vacancy(tags []byte, home, floor uint) (uint, bool) {
	for i := home; i >= floor && i+group <= uint(len(tags)); i += group {
		if empty := ^binary.LittleEndian.Uint64(tags[i:i+group]) & highBits; empty != 0 {
			return i + firstIn(empty), true
		}
	}
	return 0, false
}
