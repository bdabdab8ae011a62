package machine

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// A large heap is mostly tables without pointers, so collecting it often is cheap, and
// keeps it within the quarter that the memory budget allows for garbage. At that pace a
// small one is collected a hundred times a second. It may double instead, by at most
// smallGarbage bytes, which the budget's fixed overhead covers.
const (
	leastGCPercent, mostGCPercent = 20, 100
	smallGarbage                  = 4 << 20
)

func gcPercent(live uint64) int {
	return int(min(max(100*smallGarbage/max(live, 1), leastGCPercent), mostGCPercent))
}

// PaceCollector fits the garbage collector's pace to the heap, now and after each collection.
func PaceCollector() { paceCollector(0) }

func paceCollector(current int) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := gcPercent(live[0].Value.Uint64())
	if percent != current { // setting it stops the world
		debug.SetGCPercent(percent)
	}
	// An object without pointers might share its block with one that lives on.
	runtime.AddCleanup(new(*int), paceCollector, percent)
}
