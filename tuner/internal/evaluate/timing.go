package evaluate

import (
	"context"
	"runtime"
	"time"

	"golang.org/x/sys/unix"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// timedKey keeps the searches of a study of seconds apart from those whose time is a single sample.
const timedKey = "(timed)"

// A search is timed twice, and one shorter than brief three times.
const brief = 10 * time.Millisecond

// timedSearch is Search with the least of several timings. The first run has touched the
// memory that the others use, and none counts the time for which its thread had no CPU.
func timedSearch(
	ctx context.Context, worker *pool.Worker, job Job, params solver.Params,
) (found solver.Solution[string], err error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var least time.Duration
	for run := 0; run < 2 || run == 2 && least < brief; run++ {
		began := threadTime()
		found, err = Search(ctx, worker, job.Instance(), job.Setting.Heuristic, params)
		// The thread's time also has the set-up, which the search's own leaves out.
		taken := min(found.Elapsed, threadTime()-began)
		if err != nil || found.Status == solver.OutOfMemory {
			return found, err
		}
		if run == 0 || taken < least {
			least = taken
		}
	}
	found.Elapsed = max(least, time.Nanosecond)
	return found, nil
}

// threadTime returns the CPU time of this thread, or the wall's where the system has no such clock.
func threadTime() time.Duration {
	var now unix.Timespec
	if unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) != nil {
		return time.Duration(time.Now().UnixNano())
	}
	return time.Duration(now.Nano())
}
