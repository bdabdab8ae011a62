// Package progress turns the work of a run's parts into reports for the user, with an
// estimate of the time that is left.
package progress

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// Update is tuner.Progress.
type Update struct {
	Part        string
	Done, Total int
	Note        string
	Overall     float64
	Best        string
	Left        time.Duration
}

const (
	// A part that is running reports this often, also within a long search.
	heartbeat = time.Second
	// Nothing is estimated from less time than warmUp, nor more often than every refresh.
	warmUp, refresh = time.Second, 100 * time.Millisecond
	// An estimate is shown once it is taken to be right within this factor.
	goodEnough = 3
	// The factors by which the work of a cell may differ from the guess, if the paper has it and if not.
	publishedDoubt, unknownDoubt = 2.5, 30
)

// SearchOverhead is what starting and storing a search costs, in expansions.
const SearchOverhead = 500

// Forecast is a part's work in this run, in expansions or a guess at them.
type Forecast struct {
	Done, Left float64
	// Doubt is the factor by which Left may be wrong, either way.
	Doubt float64
}

// Reporter adds up the parts of one run.
type Reporter struct {
	// Report, if not nil, is called by one goroutine at a time.
	Report func(Update)
	// Deadline, if not zero, is when the run ends at the latest.
	Deadline time.Time

	mu      sync.Mutex
	parts   []*Part
	running []*Part
	// ended counts the first parts that are known to have no work left.
	ended int
	// counted is when the running parts last got their share of the time, and estimated when left was set.
	counted, estimated time.Time
	overall            float64
	left               time.Duration
	advised            bool
}

// Part is a piece of a run, such as a study.
type Part struct {
	Update
	// Guess is the work of one search before any is measured, and Doubt the factor by which it may be wrong.
	Guess, Doubt float64
	// Forecast, if not nil, takes the place of one that counts each step as a search.
	Forecast func() Forecast
	// Advice, if not nil, is asked for a note while the part runs, given the seconds that it has had.
	// A run passes on only the first.
	Advice func(seconds float64) string

	reporter *Reporter
	// seconds is its share of the time: parts that run at once divide it evenly.
	seconds float64
}

// Add announces a part of so many steps, whose searches are in a cell. Call it before any work.
func (r *Reporter) Add(name string, total int, cell table.Cell) *Part {
	p := &Part{Update: Update{Part: name, Total: total}, reporter: r}
	p.Guess, p.Doubt = paper.Effort(cell)+SearchOverhead, unknownDoubt
	if paper.Has(cell) {
		p.Doubt = publishedDoubt
	}
	r.parts = append(r.parts, p)
	return p
}

// Start times the part, and keeps it reporting, until stop is called.
func (p *Part) Start() (stop func()) {
	r := p.reporter
	if r.Report == nil {
		return func() {}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.count()
	r.running = append(r.running, p)
	stopped := false
	var beat *time.Timer
	beat = time.AfterFunc(heartbeat, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		if !stopped {
			p.report(p.advice())
			beat.Reset(heartbeat)
		}
	})
	return func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.count()
		stopped, r.running = true, slices.DeleteFunc(r.running, func(other *Part) bool { return other == p })
		beat.Stop()
	}
}

// Advance reports further steps, with a line for the user unless note is empty.
func (p *Part) Advance(steps int, note string) {
	p.change(note, func() { p.Done = min(p.Done+steps, p.Total) })
}

// Reach is Advance to a number of steps, with the best values so far.
func (p *Part) Reach(done int, best, note string) {
	p.change(note, func() { p.Done, p.Best = min(done, p.Total), best })
}

func (p *Part) change(note string, apply func()) {
	r := p.reporter
	if r.Report == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	apply()
	p.report(note)
}

func (p *Part) report(note string) {
	r := p.reporter
	if time.Since(r.estimated) >= refresh || p.Done == p.Total && r.hasJustEnded() {
		r.count()
		r.estimate()
	}
	p.Note, p.Overall, p.Left = note, r.overall, r.left
	r.Report(p.Update)
}

// hasJustEnded reports whether no work is left, and the last estimate does not say so. Unlike an
// estimate, it does not visit every part each time that one of them ends.
func (r *Reporter) hasJustEnded() bool {
	for r.ended < len(r.parts) && r.parts[r.ended].forecast().Left == 0 {
		r.ended++
	}
	return r.ended == len(r.parts) && (r.overall < 1 || r.left > 0)
}

func (p *Part) advice() (note string) {
	if r := p.reporter; p.Advice != nil && !r.advised {
		r.count()
		note = p.Advice(p.seconds)
		r.advised = note != ""
	}
	return note
}

func (p *Part) forecast() Forecast {
	if p.Forecast != nil {
		return p.Forecast()
	}
	f := Forecast{Done: float64(p.Done) * p.Guess, Left: float64(p.Total-p.Done) * p.Guess, Doubt: p.Doubt}
	if p.Done > 0 { // the costs of searches have a long tail
		f.Doubt = 1.5 + 3/math.Sqrt(float64(p.Done))
	}
	return f
}

// count gives the running parts their shares of the time that has passed.
func (r *Reporter) count() {
	now := time.Now()
	for _, p := range r.running {
		p.seconds += now.Sub(r.counted).Seconds() / float64(len(r.running))
	}
	r.counted = now
}

// estimate turns each part's work into time: at its own speed where that is measured,
// and else at that of the run so far.
func (r *Reporter) estimate() {
	forecasts := make([]Forecast, len(r.parts))
	var seconds, measured, done, left float64
	for i, p := range r.parts {
		f := p.forecast()
		forecasts[i], seconds, done, left = f, seconds+p.seconds, done+f.Done, left+f.Left
		if f.Done > 0 {
			measured += p.seconds
		}
	}
	r.estimated, r.left = time.Now(), 0
	if left == 0 {
		r.overall = 1
		return
	}
	if measured == 0 {
		return
	}
	var least, most float64
	for i, p := range r.parts {
		f, fastest, slowest := forecasts[i], measured/done, measured/done
		if !isSample(measured, done, left) {
			fastest, slowest = fastest/goodEnough, slowest*goodEnough
		}
		switch own := p.seconds / f.Done; {
		case isSample(p.seconds, f.Done, f.Left):
			fastest, slowest = own, own
		case f.Done > 0:
			fastest, slowest = min(fastest, own), max(slowest, own)
		}
		least, most = least+fastest*f.Left/f.Doubt, most+slowest*f.Left*f.Doubt
	}
	if !r.Deadline.IsZero() {
		allowed := max(time.Until(r.Deadline).Seconds(), 0)
		least, most = min(least, allowed), min(most, allowed)
	}
	likely := math.Sqrt(least * most)
	if most > goodEnough*likely {
		likely = most / goodEnough // the share never falls, so it must not run ahead
	} else if seconds >= warmUp.Seconds() {
		r.left = time.Duration(min(likely, 1e9) * float64(time.Second))
	}
	r.overall = max(r.overall, seconds/(seconds+likely))
}

// isSample reports whether the work that is done tells the speed of what is left. Of less,
// most of the time may have gone into something else, like building a pattern database.
func isSample(seconds, done, left float64) bool {
	const enoughSeconds, enoughShare = 10, 0.1
	return done > 0 && (seconds >= enoughSeconds || done >= enoughShare*left)
}
