// Package progress turns the steps of a run's parts into reports for the user.
package progress

import "sync"

// Update is tuner.Progress.
type Update struct {
	Part        string
	Done, Total int
	Note        string
	Overall     float64
}

// Reporter adds up the parts of one run.
type Reporter struct {
	// Report, if not nil, is called by one goroutine at a time.
	Report func(Update)

	mu           sync.Mutex
	work, worked float64
}

// Part is a piece of a run, such as a study.
type Part struct {
	Update
	// StepWork is the expected work of one step.
	StepWork float64
	reporter *Reporter
}

// Add announces a part with done of its total steps behind it. Call it before any work.
func (r *Reporter) Add(name string, done, total int, stepWork float64) *Part {
	r.work += float64(total-done) * stepWork
	return &Part{Update{Part: name, Done: done, Total: total}, stepWork, r}
}

// Advance reports further steps, with a line for the user unless note is empty.
func (p *Part) Advance(steps int, note string) {
	r := p.reporter
	if r.Report == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	steps = min(steps, p.Total-p.Done)
	p.Done += steps
	r.worked += float64(steps) * p.StepWork
	p.Note, p.Overall = note, 1
	if r.worked < r.work {
		p.Overall = r.worked / r.work
	}
	r.Report(p.Update)
}
