package machine

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"unsafe"
)

const (
	// heapArena is the step in which Go's heap takes address space.
	heapArena = 64 << 20
	// spareThreads are those that wait in the system or in SQLite.
	spareThreads = 32
)

// Ulimit is what a limit on address space or data leaves for Go's heap and the searches.
type Ulimit struct {
	// Name is the shell's command for the limit, or empty if there is none.
	Name string
	Room int64
}

// Budget returns the largest memory budget that is safe. Go ends a process whose
// heap or threads are refused memory, so searches must stop well before the limit.
func (u Ulimit) Budget() int64 { return max((u.Room-min(u.Room/5, 512<<20))>>20<<20, 1<<20) }

// TightestUlimit returns the limit that leaves least.
func TightestUlimit() Ulimit { return tightestUlimit() }

var tightestUlimit = sync.OnceValue(func() Ulimit {
	space, data := softLimit(syscall.RLIMIT_AS), softLimit(syscall.RLIMIT_DATA)
	if space == math.MaxInt64 && data == math.MaxInt64 {
		return Ulimit{Room: math.MaxInt64}
	}
	maps, _ := os.ReadFile("/proc/self/maps") // only Linux has it
	inHeap := uint64(uintptr(unsafe.Pointer(unsafe.SliceData(maps))))
	return tighter(space, data, outsideHeap(string(maps), inHeap),
		int64(runtime.GOMAXPROCS(0)+spareThreads)*threadStack())
})

func softLimit(resource int) int64 {
	var limit syscall.Rlimit
	_ = syscall.Getrlimit(resource, &limit) // cannot fail for a known resource
	return int64(min(limit.Cur, math.MaxInt64))
}

// mapped is the bytes that count against each limit.
type mapped struct{ space, data int64 }

// outsideHeap sums a process's mappings, among them over 1 GiB that Go only reserves.
// It leaves out the heap, which starts at random and so spans one arena or two.
func outsideHeap(maps string, inHeap uint64) (sum mapped) {
	var adjoining mapped
	var first, last uint64
	flush := func() {
		if inHeap < first || inHeap >= last {
			sum.space, sum.data = sum.space+adjoining.space, sum.data+adjoining.data
		}
	}
	for line := range strings.Lines(maps) {
		var start, end uint64
		var access string
		if _, err := fmt.Sscanf(line, "%x-%x %s", &start, &end, &access); err != nil {
			continue
		}
		if start != last {
			flush()
			first, adjoining = start, mapped{}
		}
		last = end
		adjoining.space += int64(end - start)
		if access == "rw-p" {
			adjoining.data += int64(end - start)
		}
	}
	flush()
	return sum
}

func tighter(space, data int64, taken mapped, stacks int64) Ulimit {
	// Rounding gives each run the same budget, so that it does not try again what did not fit.
	room := func(limit, taken int64) int64 { return limit - (taken/heapArena+1)*heapArena - stacks }
	// The heap may leave most of its first and last arena unused.
	bySpace, byData := room(space, taken.space)-2*heapArena, room(data, taken.data)
	if byData < bySpace {
		return Ulimit{"ulimit -d", byData}
	}
	return Ulimit{"ulimit -v", bySpace}
}

// Shortage ends a sentence on what did not fit in a budget with the cause and the way out.
func Shortage(budget int64) string {
	if limit := TightestUlimit(); limit.Name != "" && budget >= limit.Budget() {
		return fmt.Sprintf("under %s, which leaves a budget of %s; raise that limit and run again",
			limit.Name, Bytes(limit.Budget()))
	}
	return fmt.Sprintf("under --memory %s; run again with more", Bytes(budget))
}
