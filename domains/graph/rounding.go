package graph

import (
	"fmt"
	"math"
)

// A cost is changed by rounding if it moves by more than the first share, and lost if by more than the second.
const changedShare, lostShare = 0.001, 0.05

// checkRounding says what has become of the costs in g. It refuses if most are lost, and warns if any has become 0
// or more than one in a hundred has changed.
func (l *edgeList) checkRounding(g *network) error {
	if !g.inexact {
		return nil
	}
	var positive, changed, lost, zeroed int
	scale := math.Pow10(g.decimals)
	for e := range l.all {
		if e.cost == 0 {
			continue
		}
		positive++
		exact := e.cost * scale
		if moved := math.Abs(math.Round(exact) - exact); moved > changedShare*exact {
			changed++
			if moved > lostShare*exact {
				lost++
			}
			if exact < 0.5 {
				zeroed++
			}
		}
	}
	rounding := fmt.Sprintf("the costs in %s are rounded to multiples of %g, so that a path's fits the solver's "+
		"whole numbers", l.file, g.length(1))
	if zeroed == 0 && 100*changed <= positive {
		g.notes = append(g.notes, fmt.Sprintf("%s; an edge's changes by at most %g", rounding, g.length(1)/2))
		return nil
	}
	harm := fmt.Sprintf("%s. Of %d costs, that changes %d by more than %g%%, and makes %d of them 0. "+
		"The highest cost, which sets the scale, is %[6]s on line %d; if it marks a closed road, "+
		"--columns closed=%[6]s leaves out all that cost so much",
		rounding, positive, changed, 100*changedShare, zeroed, shortest(l.dearest), l.dearestLine)
	if 2*lost > positive {
		return fmt.Errorf("%s, and if not, narrow the range of the costs", harm)
	}
	g.notes = append(g.notes, "warning: "+harm)
	return nil
}
