package tuner

import "sync"

// Progress is the state of one part of a run, such as a study.
type Progress struct {
	Part        string
	Done, Total int
	// Note is a line for the user, such as the part's result. It is mostly empty.
	Note string
	// Overall is the share of the whole run that is done, weighted by expected work.
	Overall float64
}

// reporter turns the steps of parts into Progress.
type reporter struct {
	report       func(Progress)
	mu           sync.Mutex
	work, worked float64
}

type part struct {
	*reporter
	Progress
	stepWork float64
}

// add announces a part with done of its total steps behind it. Call it before any work.
func (r *reporter) add(name string, done, total int, stepWork float64) *part {
	r.work += float64(total-done) * stepWork
	return &part{r, Progress{Part: name, Done: done, Total: total}, stepWork}
}

func (p *part) advance(steps int, note string) {
	if p.report == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	steps = min(steps, p.Total-p.Done)
	p.Done += steps
	p.worked += float64(steps) * p.stepWork
	p.Note, p.Overall = note, 1
	if p.worked < p.work {
		p.Overall = p.worked / p.work
	}
	p.report(p.Progress)
}
