package main

import (
	"fmt"
	"os"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/lambdatune/lambdatune/tuner"
)

// showProgress draws bars on a terminal, and writes plain lines elsewhere.
func showProgress(c console) (show func(tuner.Progress), stop func()) {
	width, isTerminal := terminalWidth(c.err)
	if !isTerminal || os.Getenv("TERM") == "dumb" {
		return progressLines(c), func() {}
	}
	const resolution = 100_000
	const besideName = 36 // a short bar, a count and the time left
	display, bars := mpb.New(mpb.WithOutput(c.err), mpb.WithWidth(30)), map[string]*mpb.Bar{}
	newBar := func(name string, total int, count decor.Decorator) *mpb.Bar {
		return display.AddBar(int64(total), mpb.BarRemoveOnComplete(),
			mpb.PrependDecorators(decor.Name((width-besideName).Shorten(name), decor.WCSyncSpaceR)),
			mpb.AppendDecorators(count, decor.AverageETA(decor.ET_STYLE_GO, decor.WCSyncSpace), decor.Name(" left")))
	}
	overall := newBar("all", resolution+1, decor.Percentage(decor.WCSyncSpace))
	bars[""] = overall
	show = func(p tuner.Progress) {
		if p.Note != "" {
			fmt.Fprintln(display, wrappedFor(c.err, p.Part+": "+p.Note))
		}
		if bars[p.Part] == nil && p.Done < p.Total {
			bars[p.Part] = newBar(p.Part, p.Total, decor.CountersNoUnit("%d/%d", decor.WCSyncSpace))
		}
		if bar := bars[p.Part]; bar != nil {
			bar.SetCurrent(int64(p.Done))
		}
		overall.SetCurrent(int64(p.Overall * resolution))
	}
	return show, func() {
		for _, bar := range bars {
			bar.Abort(true)
		}
		display.Wait()
		fmt.Fprint(c.err, "\r\033[J") // the echo of Ctrl-C shifts the bars, and leaves a remnant
	}
}

func progressLines(c console) func(tuner.Progress) {
	const interval = 10 * time.Second
	began := time.Now()
	last := began
	return func(p tuner.Progress) {
		if p.Note != "" {
			c.notef("%s: %s", p.Part, p.Note)
		} else if time.Since(last) > interval && p.Overall > 0 {
			last = time.Now()
			left := time.Duration(min(float64(time.Since(began))*(1-p.Overall)/p.Overall, 1e18))
			c.notef("%s: %d of %d; %.0f%% of all, about %s left", p.Part, p.Done, p.Total, 100*p.Overall, left.Round(time.Second))
		}
	}
}
