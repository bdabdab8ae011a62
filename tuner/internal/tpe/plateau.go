package tpe

import "slices"

// plateau is a box in which every trial so far has the value of the best one, so that
// another there would teach nothing. The zero plateau is empty.
type plateau struct {
	low, high []float64
	// best is the observation that it lies around, and seen the number that it has taken in.
	best, seen int
}

// update takes in the history's new observations. The box grows from the best to each
// that ties with it, oldest first, unless it would then hold one that does not.
func (p *plateau) update(history []observation, best int) {
	level := history[best].value
	spoils := func(o observation) bool { return o.value != level && p.holds(o.point) }
	if p.low == nil || p.best != best || slices.ContainsFunc(history[p.seen:], spoils) {
		*p = plateau{low: history[best].point, high: history[best].point, best: best}
	}
	for _, tie := range history[p.seen:] {
		if tie.value != level || p.holds(tie.point) {
			continue
		}
		narrower := *p
		p.low, p.high = slices.Clone(p.low), slices.Clone(p.high)
		for axis, u := range tie.point {
			p.low[axis], p.high[axis] = min(p.low[axis], u), max(p.high[axis], u)
		}
		if slices.ContainsFunc(history, spoils) {
			*p = narrower
		}
	}
	p.seen = len(history)
}

func (p *plateau) holds(point []float64) bool {
	for axis := range p.low {
		if point[axis] < p.low[axis] || point[axis] > p.high[axis] {
			return false
		}
	}
	return p.low != nil
}
