package confirm

import "math"

const (
	// risk is the chance that any bound on the winner is ever too low.
	risk = 0.05
	// The bound is wide on fewer instances than this, where a heavy tail has not yet shown.
	mixture = 100
	// unseenShare is the size of one difference that is assumed beside those seen, as a
	// share of a typical search: finalists that have matched so far may yet differ.
	unseenShare = 0.5
)

// paired compares two lists of costs on the same instances. spread is the sum of the
// squared residuals about their ratio, and typical the mean square of own.
type paired struct{ own, rival, spread, typical float64 }

func pair(own, rival []float64) (p paired) {
	for i := range rival {
		p.own, p.rival = p.own+own[i], p.rival+rival[i]
		p.typical += float64(own[i]*own[i]) / float64(len(rival))
	}
	for i := range rival {
		residual := own[i] - float64(p.ratio()*rival[i])
		p.spread += float64(residual * residual)
	}
	return p
}

func (p paired) ratio() float64 {
	if p.own == p.rival { // also if both are 0
		return 1
	}
	return p.own / p.rival
}

// high returns the ratio raised by z standard errors of its logarithm.
func (p paired) high(z float64) float64 {
	if p.own == 0 || p.rival == 0 {
		return p.ratio()
	}
	return p.ratio() * math.Exp(z*math.Sqrt(p.spread)/p.own)
}

// bound returns the ratio of two totals, and an upper bound on that of their true
// means. It is Robbins's normal mixture, one-sided, which holds at all numbers of
// instances at once, so it may be looked at as often as one likes. The risk is
// divided among the rivals, any of which may come to lead in place of the best.
func bound(own, rival []float64, rivals int) (ratio, high float64) {
	p, n := pair(own, rival), float64(len(rival))
	if n < 2 {
		return p.ratio(), math.Inf(1)
	}
	p.spread += float64(unseenShare * unseenShare * p.typical)
	z := math.Sqrt(2 * (n + mixture) / n * math.Log(1+math.Sqrt((n+mixture)/mixture)/(2*risk/float64(rivals))))
	return p.ratio(), p.high(z)
}

// RoughBound returns the ratio of two totals plus two standard errors. It is a hint, and
// no bound, where the first was chosen for doing well on these instances.
func RoughBound(own, rival []float64) float64 { return pair(own, rival).high(2) }
