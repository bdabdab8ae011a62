package tuner

import "math"

// The racing rule. docs/tuning.md gives the reasons and how these were chosen.
const (
	// A trial is judged from this many instances on.
	minSteps = 5
	// It goes on while, at this many standard errors, it could be better by wantedGain.
	confidence = 1.0
	wantedGain = 0.01
	// It is dropped, even inside a search, once it trails by this share of the
	// best trial's total.
	maxDeficit = 0.05
)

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
	// Sums over the steps so far of own², own·rival and rival².
	ownSquares, products, rivalSquares float64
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
func (r *race) limit(step int) float64 {
	if r.rival == nil {
		return r.ceiling - r.spent
	}
	return min(r.ceiling, r.rival[step+1]+float64(maxDeficit*r.ceiling)) - r.spent
}

// record takes the next step's result.
func (r *race) record(expansions float64, solved bool) {
	limit := r.limit(r.done)
	r.dropped = !solved || expansions >= limit
	if r.dropped && r.interruptible {
		expansions = max(math.Ceil(limit), 0)
	}
	r.done++
	r.spent += expansions
	if r.rival == nil || r.dropped {
		return
	}
	// Each conversion keeps a product from being fused into its sum, which only
	// some processors would do.
	rival := r.rival[r.done] - r.rival[r.done-1]
	r.ownSquares += float64(expansions * expansions)
	r.products += float64(expansions * rival)
	r.rivalSquares += float64(rival * rival)
	r.dropped = r.done >= minSteps && r.done < len(r.order) && !r.couldWin()
}

// couldWin estimates the ratio of the two trials' totals from the pairs so far,
// as a sample without replacement from the tuning set.
func (r *race) couldWin() bool {
	n, rivalSpent := float64(r.done), r.rival[r.done]
	if rivalSpent == 0 {
		return true
	}
	ratio := r.spent / rivalSpent
	residuals := r.ownSquares - float64(2*ratio*r.products) + float64(ratio*ratio*r.rivalSquares)
	unseen := 1 - n/float64(len(r.order))
	standardError := math.Sqrt(max(residuals, 0)*n/(n-1)*unseen) / rivalSpent
	return ratio-float64(confidence*standardError) < 1-wantedGain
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
