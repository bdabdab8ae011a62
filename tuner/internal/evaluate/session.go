package evaluate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

// ErrIncomplete marks a run that went as far as it could.
var ErrIncomplete = errors.New("incomplete")

// Session is what all searches of one run share.
type Session struct {
	DB       *studies.DB
	Workers  *pool.Pool
	Progress progress.Reporter
	// Memory is the run's budget in bytes.
	Memory int64
	// Searches and Expansions count the work really done, as opposed to looked up.
	Searches, Expansions atomic.Int64

	// refusedAt is the memory beyond which the system last refused a search, or 0.
	refusedAt atomic.Int64
}

// Finish stores the searches that are still queued when the work has ended with err.
// After an interruption, it waits only briefly for a busy database.
func (s *Session) Finish(ctx context.Context, err error) error {
	saving, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(500*time.Millisecond, cancel) })()
	return cmp.Or(err, s.DB.Flush(saving))
}

// settled returns a search as the rest of this run is to see it. One that the system
// cut short is stored with the memory that it had, so only a later run tries it again.
func (s *Session) settled(result studies.Search) studies.Search {
	if result.Status == solver.OutOfMemory && result.Memory < s.Memory {
		s.refusedAt.Store(result.Memory)
		result.Memory = s.Memory
	}
	return result
}

// Granted returns the memory that was too little for a search that ran out: the budget,
// or less if the system has refused some.
func (s *Session) Granted() int64 { return cmp.Or(s.refusedAt.Load(), s.Memory) }

// Shortage ends "ran out of memory" with the cause and the way out.
func (s *Session) Shortage() string {
	if granted := s.refusedAt.Load(); granted > 0 {
		return fmt.Sprintf("when the system refused more than %s of a budget of %s; "+
			"free some memory or raise ulimit -v and -d, and run again",
			machine.Bytes(granted), machine.Bytes(s.Memory))
	}
	return machine.Shortage(s.Memory)
}
