package tuner

import (
	"cmp"
	"fmt"

	"github.com/lambdatune/lambdatune/tuner/internal/crew"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

// Options says what a run may use. It never changes a result.
type Options struct {
	// Jobs is the number of searches at once; 0 means one per CPU allowed.
	Jobs int
	// Memory is the budget for the whole process in bytes; 0 means most of what is allowed.
	Memory int64
	// Progress, if not nil, is called as work is done, by one goroutine at a time.
	Progress func(Progress)
}

// MaxJobs is the most searches at once.
const MaxJobs = 4096

// start fills in the defaults and hires the crew.
func (o *Options) start() (*crew.Crew, error) {
	if o.Jobs < 0 || o.Jobs > MaxJobs {
		return nil, fmt.Errorf("%d jobs are not possible; use 1 to %d", o.Jobs, MaxJobs)
	}
	o.Jobs, o.Memory = cmp.Or(o.Jobs, machine.CPUs()), cmp.Or(o.Memory, machine.Memory())
	return crew.New(o.Jobs, o.Memory)
}
