package main

import (
	"fmt"
	"math"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// match is our expansions over a rival's.
type match struct{ ours, rival contender }

func (m match) String() string { return fmt.Sprintf("%s / %s", m.ours, m.rival) }

// in reports false unless both have solved the cell's whole test set.
func (m match) in(c testedCell) (estimate, bool) {
	ours, rival := c.work[m.ours], c.work[m.rival]
	if !ours.solved() || !rival.solved() {
		return estimate{}, false
	}
	return estimateOf(ours.expansions, rival.expansions), true
}

// text is the ratio with its interval, or a bound if the rival was stopped.
func (m match) text(c testedCell) sheet.Value {
	if ratio, ok := m.in(c); ok {
		return sheet.String(ratio.String())
	}
	if ours, rival := c.work[m.ours], c.work[m.rival]; ours.solved() && rival.stopped {
		return sheet.String(fmt.Sprintf("under %.2f", math.Ceil(100*ours.mean()/rival.mean())/100))
	}
	return c.absent(m.rival)
}

// summary is a match over the cells that both contenders have solved.
type summary struct {
	pooled
	paths         []float64
	better, worse int
}

func (m match) over(cells []testedCell) (s summary) {
	for _, c := range cells {
		ratio, ok := m.in(c)
		if !ok {
			continue
		}
		s.add(c.identities, c.work[m.ours].expansions, c.work[m.rival].expansions)
		s.paths = append(s.paths, c.work[m.ours].pathsOver(c.work[m.rival]))
		if ratio.plus(errorsAt95) < 1 {
			s.better++
		} else if ratio.plus(-errorsAt95) > 1 {
			s.worse++
		}
	}
	return s
}
