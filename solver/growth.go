package solver

import (
	"context"
	"math/bits"
	"unsafe"

	"github.com/lambdatune/lambdatune/solver/internal/mem"
)

// grow makes room for more states, and reports false if memory is short or ctx
// is done. After ctx is done the table can only be wiped.
func (t *table[S]) grow(ctx context.Context) bool {
	if t.capacity < t.fullest {
		return t.extendRecords()
	}
	old := len(t.index.groups)
	// Near the end of the budget, take smaller steps, and at last fill up.
	for groups := 2 * old; groups >= old+old/8; groups = old + (groups-old)/2 {
		if before := t.index; t.leavesRoom(groups) && t.resizeIndex(groups) {
			return t.enter(ctx, t.index.inherit(ctx, before, t.count)) && t.extendRecords()
		}
	}
	t.fullest = old * groupEntries * 9 / 10
	return t.capacity < t.fullest && t.extendRecords()
}

// leavesRoom reports whether an index of so many groups would leave room for the records that fill it.
func (t *table[S]) leavesRoom(groups int) bool {
	w := t.workspace
	bytes := max(mem.SizeFor[group](groups), w.index.Size()) +
		max(mem.SizeFor[record[S]](capacityOf(groups)), w.records.Size())
	return int64(bytes-w.index.Size()-w.records.Size()) <= w.budget.Limit()-w.budget.Used()
}

func (t *table[S]) resizeIndex(groups int) bool {
	ok := t.index.extend(&t.workspace.index, groups)
	if ok {
		t.fullest, t.large = capacityOf(groups), groups > cachedGroups
	}
	return ok
}

// numbers is a set of records, a bit for each.
type numbers []uint64

func (set numbers) add(number uint32) { set[number/64] |= 1 << (number % 64) }

// inherit moves the entries of the smaller index that lay in the same memory, and
// returns those of its count records that must be entered anew.
func (x *index) inherit(ctx context.Context, old index, count int) numbers {
	left := make(numbers, count/64+1)
	size := len(old.groups)
	if len(x.groups) != 2*size || old.spare == 0 {
		clear(x.groups[:size])
		for i := range left {
			left[i] = ^uint64(0)
		}
		left[count/64] = 1<<(count%64) - 1
		return left
	}
	// Each group splits into two neighbours, so memory is read and written in order.
	for place := size - 1; place >= 0 && (place%(1<<16) != 0 || ctx.Err() == nil); place-- {
		x.groups[place].split((*[2]group)(x.groups[2*place:]), uint32(old.spare), left)
	}
	return left
}

// split deals g's entries to two groups, of which g may be one, by the first of their
// spare bits. Each keeps its place, so that nothing branches on that bit. Those that
// have strayed are left.
func (g *group) split(halves *[2]group, spare uint32, left numbers) {
	tags, e := g.tags&(1<<tagsBits-1), &g.entries
	for strays := g.tags >> tagsBits; strays != 0; strays &= strays - 1 {
		place := uint(bits.TrailingZeros64(strays)) / 2
		left.add(e[place] &^ spare)
		tags &^= 0xff << (8 * place & 63)
	}
	upper := 0xff * (uint64(e[0]>>31) | uint64(e[1]>>31)<<8 | uint64(e[2]>>31)<<16 |
		uint64(e[3]>>31)<<24 | uint64(e[4]>>31)<<32 | uint64(e[5]>>31)<<40)
	// To add the spare bits is to shift them.
	for i, entry := range e {
		entry += entry & spare
		halves[0].entries[i], halves[1].entries[i] = entry, entry
	}
	halves[0].tags, halves[1].tags = tags&^upper, tags&upper
}

// enter adds records to the index, a batch at a time so that their cache misses overlap.
func (t *table[S]) enter(ctx context.Context, records numbers) bool {
	const batch = 64
	var chosen [2 * batch]int
	var hashes [2 * batch]uint64
	var addresses [2 * batch]uintptr
	count := 0
	for i, word := range records {
		for ; word != 0; word &= word - 1 {
			chosen[count] = 64*i + bits.TrailingZeros64(word)
			count++
		}
		if i%1024 == 0 && ctx.Err() != nil {
			return false
		}
		if count < batch && i < len(records)-1 {
			continue
		}
		for j, number := range chosen[:count] {
			hashes[j] = hash(&t.records[number].state)
			addresses[j] = t.index.address(hashes[j])
		}
		mem.Prefetch(addresses[:count])
		for j, number := range chosen[:count] {
			t.index.add(hashes[j], number)
		}
		count = 0
	}
	return true
}

func (t *table[S]) extendRecords() bool {
	held := t.workspace.records.Size() / int(unsafe.Sizeof(record[S]{}))
	records, ok := mem.Extend[record[S]](&t.workspace.records, max(held, t.capacity+t.capacity/16+1024))
	if ok {
		t.records, t.capacity = records, min(len(records), t.fullest)
	}
	return ok
}
