package solver

import (
	"math/rand/v2"
	"testing"
)

// Both lists get the same pushes, some of which make an earlier entry stale. The calendar's entries move
// to a second queue whenever it says so.
func TestACalendarGivesTheOrderOfAQueue(t *testing.T) {
	random, workspace := rand.New(rand.NewPCG(2, 7)), NewWorkspace(nil)
	defer workspace.Release()
	moved := 0
	for round := range 200 {
		// Priorities lie in one band, in many, or beyond the ring; g ties often or seldom.
		spread, heights := int64(1)<<random.IntN(28), int64(1)<<random.IntN(12)
		burst := 1 + random.IntN(1<<random.IntN(10))
		cells := make([]marks, 2000)
		var c calendar
		var want, later queue
		if !c.init(&workspace.calendars[0], cells, backward, 1) ||
			!want.init(&workspace.queues[0]) || !later.init(&workspace.queues[1]) {
			t.Fatal("no memory")
		}
		live := func(e entry, g int64) bool { return cells[e.state][backward] == openAt(g) }
		next := func(q *queue) (entry, int64) {
			for q.order.len() > 0 {
				if e, k := q.pop(); live(e, k.g()) {
					return e, k.priority()
				}
			}
			return entry{}, -1
		}
		for step, pushes := 0, uint64(0); step < 300; step++ {
			for range random.IntN(burst + 1) {
				state, g := handle(random.IntN(len(cells))), random.Int64N(heights)
				if cells[state][backward] >= openAt(g) {
					continue
				}
				pushes++
				cells[state][backward] = openAt(g)
				e, priority := entry{state, pushes}, random.Int64N(8)*random.Int64N(spread)-spread
				want.makeRoom(1)
				if c.inUse && c.makeRoom(1) {
					c.link(c.add(priority, g, e))
				} else if later.makeRoom(1) {
					later.push(priority, g, e)
				}
				want.push(priority, g, e)
			}
			if c.inUse && c.outgrown() && c.moveTo(&later) {
				moved++
			}
			got, priority := next(&later)
			for c.inUse && got.packed == 0 {
				it := c.pop()
				if it == nil {
					break
				}
				if live(it.entry, int64(it.g)) {
					got, priority = it.entry, it.priority
				}
			}
			if e, p := next(&want); got != e || priority != p {
				t.Fatalf("round %d, step %d: got %v at %d, want %v at %d", round, step, got, priority, e, p)
			}
			cells[got.state][backward] |= closed
		}
	}
	if moved < 10 || moved > 150 {
		t.Errorf("%d of the calendars were outgrown, so one way is hardly tested", moved)
	}
}
