package solver

import (
	"context"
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
	scoutedSlots = 1 << 19
)

// table maps states to marks: by index if the space is small, else by linear probing.
type table[S State] struct {
	workspace *Workspace
	count     int
	capacity  int // the count at which the table must grow
	large     bool

	slots []slot[S]

	cells   []marks
	touched []uint32 // the first count of these are the cells in use
}

func (t *table[S]) init(w *Workspace, indices int) (ok bool) {
	t.workspace = w
	const bytesPerIndex = 12
	if indices > 0 && indices <= maxDirectIndices && int64(indices)*bytesPerIndex <= w.budget.Limit()/8 {
		if t.touched, ok = mem.Extend[uint32](&w.touched, indices+1); ok {
			t.cells, ok = mem.Extend[marks](&w.slots, indices)
		}
		t.capacity, t.large = 1<<30, indices > 1<<22
		return ok
	}
	t.slots, ok = mem.Extend[slot[S]](&w.slots, firstSlots)
	t.capacity = firstSlots / 2
	return ok
}

// wipe leaves the workspace zero for the next search, in time proportional to this one.
func (t *table[S]) wipe() {
	if t.cells != nil {
		for _, index := range t.touched[:t.count] {
			t.cells[index] = marks{}
		}
	}
	clear(t.slots)
}

// claim returns the marks of state. If they are zero, the caller must set one.
// The pointer is valid until the table grows.
func (t *table[S]) claim(state S) *marks {
	if t.cells != nil {
		return t.claimCell(uint32(state[0]))
	}
	return t.claimSlot(state)
}

func (t *table[S]) claimCell(index uint32) *marks {
	cell := &t.cells[index]
	count := t.count
	t.touched[count] = index
	if cell[forward]|cell[backward] == 0 {
		count++
	}
	t.count = count
	return cell
}

func (t *table[S]) claimSlot(state S) *marks {
	slots := t.slots
	for i := home(hash(state), len(slots)); ; i++ {
		if i >= uint(len(slots)) {
			i = 0
		}
		s := &slots[i]
		if s.marks == (marks{}) {
			s.state = state
			t.count++
			return &s.marks
		}
		if s.state == state {
			return &s.marks
		}
	}
}

// peek returns the marks of state without claiming a place for it.
func (t *table[S]) peek(state S) marks {
	count := t.count
	found := *t.claim(state)
	t.count = count
	return found
}

// address returns where a probe for state starts.
func (t *table[S]) address(state S) uintptr {
	if t.cells != nil {
		return uintptr(unsafe.Pointer(&t.cells[uint32(state[0])]))
	}
	return t.slotAddress(hash(state))
}

func (t *table[S]) slotAddress(hashed uint64) uintptr {
	return uintptr(unsafe.Pointer(&t.slots[home(hashed, len(t.slots))]))
}

func hash[S State](state S) uint64 {
	var mixed uint64
	for i := range len(state) {
		high, low := bits.Mul64(mixed^state[i], 0x9e3779b97f4a7c15)
		mixed = high ^ low
	}
	return mixed * 0xd6e8feb86659fd93
}

// home scales a hash to [0, size). Homes keep their order when size changes,
// which lets the table grow in place.
func home(hashed uint64, size int) uint {
	index, _ := bits.Mul64(hashed, uint64(size))
	return uint(index)
}

// grow makes room for more states, and reports false if memory is short or ctx
// is done. After ctx is done the table can only be wiped.
func (t *table[S]) grow(ctx context.Context) bool {
	old := len(t.slots)
	size := 2 * old
	if old < 4*cachedSlots {
		size = 4 * old
	}
	// Near the end of the budget, take smaller steps and leave some for the queues.
	for ; size >= old+old/8; size = old + (size-old)/2 {
		if slots, ok := mem.Extend[slot[S]](&t.workspace.slots, size); ok {
			t.slots, t.large = slots, size > cachedSlots
			t.capacity = size / 2
			if size >= 1<<22 {
				t.capacity = size / 8 * 5
			}
			return t.spread(ctx, old)
		}
	}
	fullest := old / 8 * 7
	if t.capacity >= fullest {
		return false
	}
	t.capacity = fullest
	return true
}

// spread moves the states of the first old slots to their homes in the larger
// table. Going downwards, nearly all move up into slots that are already done.
func (t *table[S]) spread(ctx context.Context, old int) bool {
	slots := t.slots
	var late []slot[S]
	var block [128]slot[S]
	for end := old; end > 0; end -= len(block) {
		if ctx.Err() != nil {
			return false
		}
		// Whether a slot is in use is a coin toss, so gather those that are without a branch.
		start, used := max(end-len(block), 0), 0
		for i := start; i < end; i++ {
			block[used%len(block)] = slots[i]
			if slots[i].marks[forward]|slots[i].marks[backward] != 0 {
				used++
			}
		}
		clear(slots[start:end])
		for i := range block[:used] {
			first := home(hash(block[i].state), len(slots))
			to := first
			for to < uint(len(slots)) && slots[to].marks != (marks{}) {
				to++
			}
			if first >= uint(start) && to < uint(len(slots)) {
				slots[to] = block[i]
			} else {
				late = append(late, block[i])
			}
		}
	}
	t.count -= len(late)
	for _, moved := range late {
		*t.claimSlot(moved.state) = moved.marks
	}
	return true
}
