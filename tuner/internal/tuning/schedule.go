package tuning

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// chain is studies that run one after another, each starting from the one before.
type chain []*studyRun

func (c chain) last() *studyRun { return c[len(c)-1] }

// effort guesses the work of a pass over the chain's tuning set.
func (c chain) effort() float64 {
	return paper.Effort(c[0].stored.Cell) * float64(len(c[0].Set.Instances))
}

// isOver reports whether the chain has reached a milestone, or cannot.
func (c chain) isOver(goal milestone) bool {
	lacksTrials := slices.ContainsFunc(c, func(r *studyRun) bool { return !r.hasAllTrials() })
	return c.stuck() != nil || c.last().reached(goal) && (goal == firstAnswer || !lacksTrials)
}

// stuck returns the first study that cannot go on, or nil.
func (c chain) stuck() *studyRun {
	if i := slices.IndexFunc(c, func(r *studyRun) bool { return r.shortfall() != "" }); i >= 0 {
		return c[i]
	}
	return nil
}

func (c chain) resume(ctx context.Context, worker *pool.Worker, goal milestone) error {
	for _, run := range c[:len(c)-1] {
		if err := run.follow(ctx, worker, allTrials); err != nil || run.shortfall() != "" {
			return err
		}
	}
	return c.last().follow(ctx, worker, goal)
}

func (c chain) searched() (count int64) {
	for _, run := range c {
		count += run.tuning.Ended.Load()
	}
	return count
}

// schedule decides which study runs when. That never changes a result.
type schedule struct {
	workers  *pool.Pool
	deadline time.Time
}

// run takes all chains to their end. Under a deadline, all reach one milestone
// before any goes on to the next.
func (s schedule) run(ctx context.Context, chains []chain) (timeUp bool, err error) {
	if s.deadline.IsZero() {
		return false, s.reach(ctx, chains, confirmed)
	}
	timed, cancel := Until(ctx, s.deadline)
	defer cancel()
	for goal := firstAnswer; goal <= confirmed && err == nil; goal++ {
		err = s.reach(timed, chains, goal)
	}
	if IsTimeUp(timed, err) {
		return true, nil
	}
	return false, err
}

// reach passes over the chains until all are over. It comes back to those whose
// turn ran out, and to those that another process is running: they may be finished
// by then, or free to be taken up.
func (s schedule) reach(ctx context.Context, chains []chain, goal milestone) error {
	for pass := 0; ; pass++ {
		chains = slices.DeleteFunc(slices.Clone(chains), func(c chain) bool { return c.isOver(goal) })
		if len(chains) == 0 {
			return nil
		}
		var locked atomic.Bool
		err := s.workers.Run(ctx, len(chains), func(ctx context.Context, worker *pool.Worker, i int) error {
			turn, endTurn := s.turn(ctx, chains[i], len(chains), i, pass == 0)
			defer endTurn()
			err := chains[i].resume(turn, worker, goal)
			if errors.Is(err, studies.ErrLocked) {
				locked.Store(true)
			} else if turnOver := turn.Err() != nil && ctx.Err() == nil; !turnOver || !isInterruption(err) {
				return err
			}
			return nil
		})
		if err != nil {
			return err
		}
		if locked.Load() {
			time.Sleep(50 * time.Millisecond)
		}
	}
}

// turn gives the chain at a place in a pass its share of the time that is left. The
// first pass is brief and strict, so that no endless search keeps the others
// waiting. A later turn lasts until some search has ended, so that a long one gets done.
func (s schedule) turn(
	ctx context.Context, c chain, count, place int, first bool,
) (context.Context, context.CancelFunc) {
	turn, end := context.WithCancel(ctx)
	jobs := s.workers.Size()
	if s.deadline.IsZero() || count <= jobs {
		return turn, end
	}
	const shortest, poll = 20 * time.Millisecond, 5 * time.Millisecond
	share := time.Until(s.deadline) / time.Duration(max(count-place, jobs)) * time.Duration(jobs)
	if first {
		share = min(share, time.Until(s.deadline)/time.Duration(count)*time.Duration(jobs)) / 3
	}
	before := c.searched()
	go func() {
		defer end()
		for wait := max(share, shortest); ; wait = poll {
			select {
			case <-turn.Done():
				return
			case <-time.After(wait):
			}
			if first || c.searched() > before {
				return
			}
		}
	}()
	return turn, end
}
