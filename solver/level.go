package solver

// levels counts a queue's entries by priority, for the turn rule Fewest. It keeps
// only the priorities that were asked about lately, and counts any other afresh.
type levels [256]struct{ priority, entries int64 }

// noLevel is no state's priority.
const noLevel = -1 << 63

func (l *levels) reset() {
	for i := range l {
		l[i].priority = noLevel
	}
}

func placeOf(priority int64) uint64 { return uint64(priority) * 0x9e3779b97f4a7c15 >> 56 }

func (l *levels) add(priority, entries int64) {
	level := &l[placeOf(priority)]
	if level.priority != priority {
		entries = 0
	}
	level.entries += entries
}

// entriesAt returns the number of entries at the lowest priority, stale ones too,
// and with the side's first state, which has left the queue.
func (q *queue) entriesAt(lowest int64) int64 {
	level := &q.levels[placeOf(lowest)]
	if level.priority != lowest {
		level.priority, level.entries = lowest, q.countFirst(lowest)
	}
	return level.entries + 1
}

func (q *queue) countFirst(lowest int64) (entries int64) {
	for i := q.order.inFront - 1; i >= 0; i-- {
		if q.order.front[i].priority() != lowest {
			return entries
		}
		entries += q.buckets[q.order.front[i].bucket()].size()
	}
	return entries + q.countBelow(1, lowest)
}

// countBelow adds up the buckets of the lowest priority from a place of the heap down.
func (q *queue) countBelow(place int, lowest int64) int64 {
	if place > q.order.inHeap || q.order.heap[place].priority() != lowest {
		return 0
	}
	entries := q.buckets[q.order.heap[place].bucket()].size()
	for child := 4*place - 2; child < 4*place+2; child++ {
		entries += q.countBelow(child, lowest)
	}
	return entries
}
