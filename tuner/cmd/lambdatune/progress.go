package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/lambdatune/lambdatune/tuner"
)

// showProgress draws bars on a terminal, and writes plain lines elsewhere.
func showProgress(w io.Writer) (show func(tuner.Progress), stop func()) {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return progressLines(w), func() {}
	}
	const resolution = 100_000
	display, bars := mpb.New(mpb.WithOutput(w), mpb.WithWidth(30)), map[string]*mpb.Bar{}
	newBar := func(name string, total int, count decor.Decorator) *mpb.Bar {
		return display.AddBar(int64(total), mpb.BarRemoveOnComplete(),
			mpb.PrependDecorators(decor.Name(name, decor.WCSyncSpaceR)),
			mpb.AppendDecorators(count, decor.AverageETA(decor.ET_STYLE_GO, decor.WCSyncSpace), decor.Name(" left")))
	}
	overall := newBar("all", resolution+1, decor.Percentage(decor.WCSyncSpace))
	bars[""] = overall
	show = func(p tuner.Progress) {
		if p.Note != "" {
			fmt.Fprintf(display, "%s: %s\n", p.Part, p.Note)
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
		fmt.Fprint(w, "\r\033[J") // the echo of Ctrl-C shifts the bars, and leaves a remnant
	}
}

func progressLines(w io.Writer) func(tuner.Progress) {
	const interval = 10 * time.Second
	began := time.Now()
	last := began
	return func(p tuner.Progress) {
		if p.Note != "" {
			fmt.Fprintf(w, "%s: %s\n", p.Part, p.Note)
		} else if time.Since(last) > interval && p.Overall > 0 {
			last = time.Now()
			left := time.Duration(min(float64(time.Since(began))*(1-p.Overall)/p.Overall, 1e18))
			fmt.Fprintf(w, "%s: %d of %d; %.0f%% of all, about %s left\n", p.Part, p.Done, p.Total, 100*p.Overall, left.Round(time.Second))
		}
	}
}
