// Package crew shares a number of CPUs and one memory budget between tasks that
// consist of searches.
package crew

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

// Crew is a fixed set of workers.
type Crew struct {
	budget  *solver.Budget
	workers []*Worker
	idle    chan *Worker
	// floor has a place per worker. A search that must run alone takes them all.
	floor *semaphore.Weighted
}

// Worker is the right to run one search at a time.
type Worker struct {
	crew      *Crew
	workspace *solver.Workspace
	// spare is closed once no task waits for a worker.
	spare <-chan struct{}
}

// New returns a crew that keeps the whole process within memory bytes. What Go's
// heap holds by now, such as maps, is counted.
func New(jobs int, memory int64) (*Crew, error) {
	debug.FreeOSMemory()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	taken := overhead + int64(stats.HeapInuse)*5/4
	if least := taken + 8<<20; memory < least {
		return nil, fmt.Errorf("a memory budget of %s leaves no room for searches; give --memory at least %s", machine.Bytes(memory), machine.Bytes(least+8<<20))
	}
	c := &Crew{budget: solver.NewBudget(memory - taken), idle: make(chan *Worker, jobs), floor: semaphore.NewWeighted(int64(jobs))}
	for range jobs {
		worker := &Worker{crew: c, workspace: solver.NewWorkspace(c.budget)}
		c.workers = append(c.workers, worker)
		c.idle <- worker
	}
	return c, nil
}

// Close releases all memory. No search may be running.
func (c *Crew) Close() {
	for _, worker := range c.workers {
		worker.workspace.Release()
	}
}

// Run starts tasks 0 to count − 1 in order, each on a worker of its own, and waits
// for them. The first error cancels the others.
func (c *Crew) Run(ctx context.Context, count int, task func(ctx context.Context, worker *Worker, i int) error) error {
	group, running := errgroup.WithContext(ctx)
	spare := make(chan struct{})
	for _, worker := range c.workers {
		worker.spare = spare
	}
	for i := 0; i < count && running.Err() == nil; i++ {
		worker := <-c.idle
		group.Go(func() error {
			defer func() { c.idle <- worker }()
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
func (w *Worker) Share(ctx context.Context, count int, step func(ctx context.Context, worker *Worker, i int) error) error {
	group, running := errgroup.WithContext(ctx)
	var next atomic.Int64
	allStarted := make(chan struct{})
	stopHiring := sync.OnceFunc(func() { close(allStarted) })
	work := func(worker *Worker) error {
		defer stopHiring()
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
		for hiring := true; hiring; {
			select {
			case <-allStarted:
				hiring = false
			case helper := <-w.crew.idle:
				group.Go(func() error {
					defer func() { w.crew.idle <- helper }()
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
// and runs again alone, so OutOfMemory means that the whole budget was too small.
func (w *Worker) Search(ctx context.Context, task solver.Task, params solver.Params) (solver.Solution[string], error) {
	c, jobs := w.crew, int64(len(w.crew.workers))
	stopped := solver.Solution[string]{Result: solver.Result{Status: solver.Stopped}}
	if err := c.floor.Acquire(ctx, 1); err != nil {
		return stopped, err
	}
	wasAlone := jobs == 1 && w.workspace.Size() == 0
	found, err := task.Search(ctx, w.workspace, params)
	if found.Status == solver.OutOfMemory || w.workspace.Size() > c.budget.Limit()/(2*jobs) {
		w.workspace.Release()
	}
	c.floor.Release(1)
	if err != nil || found.Status != solver.OutOfMemory || wasAlone {
		return found, err
	}

	if err := c.floor.Acquire(ctx, jobs); err != nil {
		return stopped, err
	}
	defer c.floor.Release(jobs)
	defer w.workspace.Release()
	c.Close()
	return task.Search(ctx, w.workspace, params)
}
