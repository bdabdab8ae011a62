package tuner

import (
	"cmp"
	"fmt"
	"time"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

// Options says what a run may use. It changes no result, unless a search runs out of Memory.
type Options struct {
	// Jobs is the number of searches at once; 0 means one per CPU allowed.
	Jobs int
	// Memory is the budget for the whole process in bytes; 0 means most of what is allowed.
	// It is lowered to what a limit on address space or data leaves.
	Memory int64
	// Deadline, if not zero, ends Tune by then, with the time shared between the
	// studies. Calling Tune again goes on to the same results.
	Deadline time.Time
	// RunnerUnchanged is the caller's word that stored results still hold for the Runner, so none is run again.
	RunnerUnchanged bool
	// Progress, if not nil, is called as work is done and about once a second, by one goroutine at a time.
	Progress func(Progress)
}

// Progress is the state of one part of a run, such as a study.
type Progress struct {
	Part string
	// Done and Total count trials or searches. Under the protocol Quick they are percent of the budget.
	Done, Total int
	// Note is a line for the user, such as the part's result. It is mostly empty.
	Note string
	// Overall is the share of the whole run that is done, by expected time. It never falls.
	Overall float64
	// Best describes a study's best values so far, once it has any.
	Best string
	// Left estimates the time until the whole run ends. It is 0 until that is good to a factor of about three.
	Left time.Duration
}

// MaxJobs is the most searches at once.
const MaxJobs = 4096

// Budget returns the memory that a run will have, in bytes.
func (o Options) Budget() int64 { return machine.Budget(o.Memory) }

// start begins a run, which may have no database. The caller closes its Workers.
func (o Options) start(db *studies.DB) (session *evaluate.Session, err error) {
	if o.Jobs < 0 || o.Jobs > MaxJobs {
		return nil, fmt.Errorf("%d jobs are not possible; use 1 to %d", o.Jobs, MaxJobs)
	}
	session = &evaluate.Session{DB: db, Memory: o.Budget()}
	if o.Progress != nil {
		session.Progress.Report = func(update progress.Update) { o.Progress(Progress(update)) }
	}
	session.Workers, err = pool.New(cmp.Or(o.Jobs, machine.CPUs()), session.Memory)
	return session, err
}
