package main

import (
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
)

// lineStart begins each line of the display. The echo of Ctrl-C moves the cursor, and a
// line that then wrapped would be left behind.
const lineStart = "\r"

// showProgress draws bars on a terminal, and writes plain lines elsewhere.
func showProgress(c console) (show func(tuner.Progress), stop func()) {
	width, ok := c.steerable()
	if !ok {
		return progressLines(c), func() {}
	}
	const resolution = 100_000
	display, bars := mpb.New(mpb.WithOutput(c.err), mpb.WithWidth(30)), map[string]*bar{}
	overall := newBar(display, width, "all", resolution+1, decor.Percentage(decor.WCSyncSpace))
	bars[""] = overall
	note := func(line string) { fmt.Fprintln(display, lineStart+wrappedFor(c.err, line)) }
	c.aboveBars.Store(&note)
	show = func(p tuner.Progress) {
		if p.Note != "" {
			note(p.Part + ": " + p.Note)
		}
		if bars[p.Part] == nil && p.Done < p.Total {
			bars[p.Part] = newBar(display, width, p.Part, p.Total, decor.CountersNoUnit("%d/%d", decor.WCSyncSpace))
		}
		if part := bars[p.Part]; part != nil {
			part.below.Store(new(bestSoFar(p)))
			part.SetCurrent(int64(p.Done))
		}
		overall.beside.Store(new(timeLeft(p)))
		overall.SetCurrent(int64(p.Overall * resolution))
	}
	return show, func() {
		c.aboveBars.Store(nil)
		for _, part := range bars {
			part.Abort(true)
		}
		display.Wait()
		c.clearLine()
	}
}

// bar is a progress bar with a text beside it and one below it, which may be empty.
type bar struct {
	*mpb.Bar
	beside, below atomic.Pointer[string]
}

func newBar(display *mpb.Progress, width terminal.Width, name string, total int, count decor.Decorator) *bar {
	const besideName, indent = 36, "  " // a short bar, a count and the time left
	b := &bar{}
	b.beside.Store(new(""))
	b.below.Store(new(""))
	beside := func(decor.Statistics) string { return *b.beside.Load() }
	below := func(w io.Writer, _ decor.Statistics) (err error) {
		if text := *b.below.Load(); text != "" {
			_, err = fmt.Fprintln(w, (width - 1).Shorten(indent+text))
		}
		return err
	}
	b.Bar = display.AddBar(int64(total), mpb.BarRemoveOnComplete(), mpb.BarExtender(mpb.BarFillerFunc(below), false),
		mpb.PrependDecorators(decor.Name(lineStart+(width-besideName).Shorten(name), decor.WCSyncSpaceR)),
		mpb.AppendDecorators(count, decor.Any(beside, decor.WCSyncSpace)))
	return b
}

func progressLines(c console) func(tuner.Progress) {
	const interval = 10 * time.Second
	last := time.Now()
	return func(p tuner.Progress) {
		if p.Note != "" {
			c.notef("%s: %s", p.Part, p.Note)
		} else if time.Since(last) > interval {
			last = time.Now()
			line := fmt.Sprintf("%s: %d of %d", p.Part, p.Done, p.Total)
			if p.Best != "" {
				line += "; " + bestSoFar(p)
			}
			if p.Left > 0 {
				line += fmt.Sprintf("; %.0f%% of all, %s", 100*p.Overall, timeLeft(p))
			}
			c.note(line)
		}
	}
}

func bestSoFar(p tuner.Progress) string {
	if p.Best == "" {
		return ""
	}
	return "best so far: " + p.Best
}

// timeLeft is no more exact than the estimate.
func timeLeft(p tuner.Progress) string {
	switch {
	case p.Left == 0:
		return ""
	case p.Left < 100*time.Second:
		return fmt.Sprintf("about %.0fs left", max(p.Left.Seconds(), 1))
	case p.Left < 100*time.Minute:
		return fmt.Sprintf("about %.0fm left", p.Left.Minutes())
	}
	return fmt.Sprintf("about %.0fh left", p.Left.Hours())
}
