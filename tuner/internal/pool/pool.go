// Package pool shares a number of CPUs and one memory budget between tasks that
// consist of searches.
package pool

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

// overhead is set aside for code, stacks, SQLite's cache and small allocations.
const overhead = 48 << 20

// leastRoom is the part of the budget that each search at once must have. It also
// bounds the threads and the heap that the searches take beside the budget.
const leastRoom = 8 << 20

// Pool is a fixed set of workers.
type Pool struct {
	budget  *solver.Budget
	workers []*Worker
	idle    chan *Worker
	// slots has one per search at once. A search that must run alone takes them all.
	slots     *semaphore.Weighted
	slotCount int64
	// taken is the memory that the process needs beside the budget.
	taken int64
}

// Worker is the right to run one search at a time.
type Worker struct {
	pool      *Pool
	workspace *solver.Workspace
	// spare is closed once no task waits for a worker.
	spare   <-chan struct{}
	granted int64
}

// New returns a pool that keeps the whole process within memory bytes. What Go's
// heap holds by now, such as maps, is counted.
func New(jobs int, memory int64) (*Pool, error) {
	debug.FreeOSMemory()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	taken := overhead + int64(stats.HeapInuse)*5/4
	// A ulimit also counts what the heap once held.
	ulimit := machine.TightestUlimit()
	room := min(memory-taken, ulimit.Room-overhead-int64(stats.HeapSys))
	switch {
	case room >= leastRoom:
	case memory >= min(ulimit.Budget(), taken+leastRoom):
		return nil, fmt.Errorf("%s leaves no room for searches; raise that limit by at least %s", ulimit.Name,
			machine.Bytes(max(taken, overhead+int64(stats.HeapSys))*5/4+2*leastRoom-ulimit.Room))
	default:
		return nil, fmt.Errorf("a memory budget of %s leaves no room for searches; give --memory at least %s",
			machine.Bytes(memory), machine.Bytes(taken+2*leastRoom))
	}
	slotCount := min(int64(jobs), room/leastRoom)
	p := &Pool{
		budget: solver.NewBudget(room), idle: make(chan *Worker, jobs),
		slots: semaphore.NewWeighted(slotCount), slotCount: slotCount, taken: taken,
	}
	for range jobs {
		worker := &Worker{pool: p, workspace: solver.NewWorkspace(p.budget)}
		p.workers = append(p.workers, worker)
		p.idle <- worker
	}
	return p, nil
}

// Size returns the number of workers.
func (p *Pool) Size() int { return len(p.workers) }

// Close releases all memory. No search may be running.
func (p *Pool) Close() {
	for _, worker := range p.workers {
		worker.workspace.Release()
	}
	p.budget.Trim()
}

// Run starts tasks 0 to count − 1 in order, each on a worker of its own, and waits
// for them. The first error cancels the others.
func (p *Pool) Run(ctx context.Context, count int, task func(ctx context.Context, worker *Worker, i int) error) error {
	group, running := errgroup.WithContext(ctx)
	spare := make(chan struct{})
	for _, worker := range p.workers {
		worker.spare = spare
	}
	for i := 0; i < count && running.Err() == nil; i++ {
		worker := <-p.idle
		group.Go(func() error {
			defer func() { p.idle <- worker }()
			return task(running, worker, i)
		})
	}
	close(spare)
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// Share starts steps 0 to count − 1 in order, on w and on any worker that no task
// is waiting for, and waits for them. The first error cancels the others.
func (w *Worker) Share(
	ctx context.Context, count int, step func(ctx context.Context, worker *Worker, i int) error,
) error {
	group, running := errgroup.WithContext(ctx)
	var next atomic.Int64
	allStarted := make(chan struct{})
	stopAdding := sync.OnceFunc(func() { close(allStarted) })
	work := func(worker *Worker) error {
		defer stopAdding()
		for running.Err() == nil {
			i := int(next.Add(1) - 1)
			if i >= count {
				break
			}
			if err := step(running, worker, i); err != nil {
				return err
			}
		}
		return nil
	}
	group.Go(func() error { return work(w) })
	select {
	case <-allStarted:
	case <-w.spare:
		for adding := true; adding; {
			select {
			case <-allStarted:
				adding = false
			case helper := <-w.pool.idle:
				group.Go(func() error {
					defer func() { w.pool.idle <- helper }()
					return work(helper)
				})
			}
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// Search runs one search. If it does not fit beside the others, it waits for them
// and runs again alone, so OutOfMemory means that all that was Granted was too little.
func (w *Worker) Search(ctx context.Context, task solver.Task, params solver.Params) (solver.Solution[string], error) {
	p, jobs := w.pool, int64(len(w.pool.workers))
	stopped := solver.Solution[string]{Result: solver.Result{Status: solver.Stopped}}
	if err := p.slots.Acquire(ctx, 1); err != nil {
		return stopped, err
	}
	wasAlone := p.slotCount == 1 && p.budget.Used() == 0
	found, err := w.attempt(ctx, task, params)
	if found.Status == solver.OutOfMemory || w.workspace.Size() > p.budget.Limit()/(2*jobs) {
		w.workspace.Release()
	}
	p.slots.Release(1)
	if err != nil || found.Status != solver.OutOfMemory || wasAlone {
		return found, err
	}

	if err := p.slots.Acquire(ctx, p.slotCount); err != nil {
		return stopped, err
	}
	defer p.slots.Release(p.slotCount)
	defer w.workspace.Release()
	p.Close()
	return w.attempt(ctx, task, params)
}

func (w *Worker) attempt(ctx context.Context, task solver.Task, params solver.Params) (solver.Solution[string], error) {
	p := w.pool
	before, _ := p.budget.Refusals()
	found, err := task.Search(ctx, w.workspace, params)
	w.granted = p.taken + p.budget.Limit()
	if after, used := p.budget.Refusals(); after > before {
		w.granted = p.taken + used
	}
	return found, err
}

// Granted returns the memory that the process was to have during w's last search:
// the pool's, or less if the system withheld some.
func (w *Worker) Granted() int64 { return w.granted }
