package progress

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
)

var unknownCell = table.Cell{Row: table.Row{Domain: "mine", Heuristic: "h"}, W: solver.Round(2)}

func TestEveryEstimateIsGoodToAFactorOfThree(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		// The second part is twenty times as dear as its guess.
		const steps, cheap, dear = 100, 100 * time.Millisecond, 2 * time.Second
		end := time.Now().Add(steps * (cheap + dear))
		var last Update
		estimates := 0
		r := Reporter{Report: func(u Update) {
			if ratio := u.Left.Seconds() / time.Until(end).Seconds(); u.Left > 0 && u.Done < steps-1 {
				estimates++
				if ratio < 1.0/goodEnough || ratio > goodEnough {
					t.Errorf("%+v, with %s left", u, time.Until(end))
				}
			}
			if u.Overall < last.Overall {
				t.Errorf("the share fell from %g to %g", last.Overall, u.Overall)
			}
			last = u
		}}
		parts := []*Part{r.Add("cheap", steps, unknownCell), r.Add("dear", steps, unknownCell)}
		for i, each := range []time.Duration{cheap, dear} {
			stop := parts[i].Start()
			for range steps {
				time.Sleep(each)
				parts[i].Advance(1, "")
			}
			stop()
		}
		if estimates < steps || last.Overall != 1 {
			t.Errorf("%d estimates, and the last update is %+v", estimates, last)
		}
	})
}

func TestAdviceComesOnceAndWithinALongSearch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		notes := 0
		r := Reporter{Report: func(u Update) { notes += len(u.Note) }}
		part := r.Add("slow", 1, unknownCell)
		part.Advice = func(float64) string { return "!" }
		stop := part.Start()
		time.Sleep(time.Minute)
		stop()
		if notes != 1 {
			t.Errorf("the advice came %d times", notes)
		}
	})
}
