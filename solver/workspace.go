package solver

import (
	"sync"
	"sync/atomic"

	"github.com/lambdatune/lambdatune/solver/internal/mem"
)

// Budget is a number of bytes shared by workspaces. It is safe for concurrent
// use. A nil Budget has no limit.
type Budget struct {
	limit      int64
	used       atomic.Int64
	workspaces atomic.Int64
	// usedAtRefusal belongs to the last of the refusals.
	refusals, usedAtRefusal atomic.Int64
	caches                  *sync.Map // a set of Cache
}

// NewBudget returns a Budget of limit bytes.
func NewBudget(limit int64) *Budget { return &Budget{limit: limit, caches: new(sync.Map)} }

// Limit returns the size of the budget in bytes.
func (b *Budget) Limit() int64 {
	if b == nil {
		return 1 << 62
	}
	return b.limit
}

// share returns an equal part of the budget for each of its workspaces.
func (b *Budget) share() int64 {
	if b == nil {
		return b.Limit()
	}
	return b.limit / b.workspaces.Load()
}

// Reserve takes bytes from the budget, and reports whether there were enough.
func (b *Budget) Reserve(bytes int64) bool {
	if b == nil {
		return true
	}
	for {
		used := b.used.Load()
		if used+bytes > b.limit {
			return false
		}
		if b.used.CompareAndSwap(used, used+bytes) {
			return true
		}
	}
}

// Release gives reserved bytes back.
func (b *Budget) Release(bytes int64) {
	if b != nil {
		b.used.Add(-bytes)
	}
}

// Used returns the bytes that are reserved.
func (b *Budget) Used() int64 {
	if b == nil {
		return 0
	}
	return b.used.Load()
}

// Refusals returns how often the system has withheld memory that the budget
// allowed, and the bytes in use the last time. A search that met a refusal may be
// OutOfMemory though the budget is large enough.
func (b *Budget) Refusals() (count, used int64) {
	if b == nil {
		return 0, 0
	}
	return b.refusals.Load(), b.usedAtRefusal.Load()
}

// account is a Budget as its regions see it.
type account struct{ *Budget }

func (a account) Refused() {
	if a.Budget != nil {
		a.usedAtRefusal.Store(a.Used())
		a.refusals.Add(1)
	}
}

// Cache keeps a Task's tables between searches. It must be comparable, as a pointer is.
type Cache interface {
	// Trim frees what no search is using.
	Trim()
}

// Track makes Trim reach a cache that draws on the budget. To repeat it does nothing.
func (b *Budget) Track(cache Cache) {
	if b != nil && b.caches != nil {
		b.caches.Store(cache, nil)
	}
}

// Trim trims the tracked caches.
func (b *Budget) Trim() {
	if b == nil || b.caches == nil {
		return
	}
	for cache := range b.caches.Range {
		cache.(Cache).Trim()
	}
}

// Workspace is the memory of one search at a time, kept from one to the next.
// It lies outside Go's heap: call Release when done.
type Workspace struct {
	budget *Budget
	// The index and the cells are all zero between searches.
	index, records, cells, touched mem.Region
	queues                         [2]queueRegions
	levels                         [2]levels
	calendars                      [2]calendarRegions
}

type queueRegions struct{ buckets, chunks, index, heap mem.Region }

// NewWorkspace returns an empty Workspace that grows within budget.
func NewWorkspace(budget *Budget) *Workspace {
	w := &Workspace{budget: budget}
	if budget != nil {
		budget.workspaces.Add(1)
	}
	for _, region := range w.regions() {
		region.Account = account{budget}
	}
	return w
}

// Budget returns the budget that w draws on, so that a Task can charge its own
// tables to it. A nil Workspace has a nil Budget.
func (w *Workspace) Budget() *Budget {
	if w == nil {
		return nil
	}
	return w.budget
}

// Size returns the number of bytes that w holds.
func (w *Workspace) Size() int64 {
	var size int64
	for _, region := range w.regions() {
		size += int64(region.Size())
	}
	return size
}

// Release returns w's memory to the system. w stays usable.
func (w *Workspace) Release() {
	for _, region := range w.regions() {
		region.Free()
	}
}

func (w *Workspace) regions() [20]*mem.Region {
	f, b := &w.queues[forward], &w.queues[backward]
	fc, bc := &w.calendars[forward], &w.calendars[backward]
	return [...]*mem.Region{
		&w.index, &w.records, &w.cells, &w.touched,
		&f.buckets, &f.chunks, &f.index, &f.heap, &b.buckets, &b.chunks, &b.index, &b.heap,
		&fc.ring, &fc.items, &fc.sorted, &fc.numbers, &bc.ring, &bc.items, &bc.sorted, &bc.numbers,
	}
}
