package tuner

import "math"

// race decides, result by result, whether a trial goes on. It depends on nothing
// but those results.
type race struct {
	// order lists the instances' positions in the order of the trial's steps.
	order []int
	// ceiling is the total at which the trial has lost.
	ceiling float64
	// interruptible says that a search stops at its limit, and costs no more.
	interruptible bool
	// rival[k] is what the best trial so far spent on the first k steps; nil if there is none.
	rival []float64

	done    int
	spent   float64
	dropped bool
}

// against sets the best trial's expansions, by position.
func (r *race) against(costs []float64) {
	r.rival = make([]float64, 1, len(r.order)+1)
	for step, position := range r.order {
		r.rival = append(r.rival, r.rival[step]+costs[position])
	}
	r.ceiling = r.rival[len(r.order)]
}

// limit returns the expansions at which the search of a step loses the race. It
// is exact for the next step, and at least the real limit for later ones.
func (r *race) limit(int) float64 { return r.ceiling - r.spent }

// record takes the next step's result.
func (r *race) record(expansions float64, solved bool) {
	limit := r.limit(r.done)
	r.dropped = !solved || expansions >= limit
	if r.dropped && r.interruptible {
		expansions = max(math.Ceil(limit), 0)
	}
	r.done++
	r.spent += expansions
}

// mean returns the trial's mean, or for a dropped trial an estimate: the rival's
// mean times the ratio of the two so far.
func (r *race) mean() float64 {
	steps := len(r.order)
	switch {
	case !r.dropped:
		return r.spent / float64(steps)
	case r.rival == nil:
		return math.NaN()
	case r.rival[r.done] == 0:
		return (r.rival[steps] + r.spent) / float64(steps)
	}
	return r.rival[steps] / float64(steps) * r.spent / r.rival[r.done]
}
