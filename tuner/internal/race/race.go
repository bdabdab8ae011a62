// Package race decides, result by result, whether a trial goes on. A decision
// depends on nothing but the results so far, in their order. docs/how-it-works/protocols.md gives
// the reasons for the rule.
//
// Every product that meets a sum is converted first. That keeps the two from being
// fused, which only some processors would do.
package race

import (
	"math"
	"slices"
)

// Race is one trial's way through a set of instances.
type Race struct {
	order []int
	// ceiling is the total at which the trial has lost.
	ceiling       float64
	interruptible bool
	// rival is nil if there is no best trial yet.
	rival      *rival
	wideMargin bool

	// costs are the trial's expansions by step, and spent is their sum.
	costs   []float64
	spent   float64
	pairs   pairs
	dropped bool
}

// rival is the best trial so far, whose costs are known on the whole set.
type rival struct {
	thresholds
	// costs are by step; totals[k] is the sum of the first k.
	costs, totals    []float64
	mean, meanSquare float64
	// maxDeficit is how far a trial may trail, even inside a search.
	maxDeficit float64
	// whole says that the costs are counts, and not, say, fractions of a second.
	whole bool
}

// New returns a race with no rival, which runs until its total reaches ceiling;
// that may be +Inf. order lists the instances' positions by step, and is not
// empty. interruptible says that a search stops at its limit, and costs no more.
func New(order []int, ceiling float64, interruptible bool) *Race {
	return &Race{order: order, ceiling: ceiling, interruptible: interruptible}
}

// Against returns a race against the best trial, given its expansions by position.
func Against(order []int, bestCosts []float64, interruptible bool) *Race {
	best := &rival{
		thresholds: thresholdsFor(len(order)), costs: make([]float64, len(order)),
		totals: make([]float64, len(order)+1),
	}
	var squares float64
	for step, position := range order {
		cost := bestCosts[position]
		best.costs[step], best.totals[step+1] = cost, best.totals[step]+cost
		squares += float64(cost * cost)
	}
	best.whole = !slices.ContainsFunc(bestCosts, func(cost float64) bool { return cost != math.Trunc(cost) })
	total, steps := best.totals[len(order)], float64(len(order))
	best.mean, best.meanSquare = sortedSum(best.costs)/steps, squares/steps
	best.maxDeficit = max(float64(deficitShare*total), slices.Max(best.costs))
	return &Race{order: order, ceiling: total, interruptible: interruptible, rival: best}
}

// WidenMargin asks for more evidence before the trial is dropped. It is for an opener:
// a sampled value that loses by chance has neighbours to try, an opener has none.
// Call it before the first Record.
func (r *Race) WidenMargin() { r.wideMargin = true }

// PruneEarly follows a trial only for a clear gain, and judges it sooner. It is for a
// study of many values, which gains more from further trials than from telling near
// ties apart. Call it before the first Record of a race with a rival.
func (r *Race) PruneEarly() { r.rival.thresholds = earlyThresholds(len(r.order)) }

// Order returns the instances' positions by step.
func (r *Race) Order() []int { return r.order }

// Done returns the number of steps recorded.
func (r *Race) Done() int { return len(r.costs) }

// Spent returns the expansions of those steps.
func (r *Race) Spent() float64 { return r.spent }

// Dropped reports whether the trial has lost.
func (r *Race) Dropped() bool { return r.dropped }

// Tied reports whether the trial was dropped having matched its rival at every step.
func (r *Race) Tied() bool { return r.dropped && r.rival != nil && r.pairs.unequal == 0 }

// Limit returns the expansions at which the search of a step loses the race. It is
// exact for the next step. For a later one it is at least the real limit, even
// less what the steps between have spent.
func (r *Race) Limit(step int) float64 {
	if r.rival == nil {
		return r.ceiling - r.spent
	}
	return min(r.ceiling, r.rival.totals[step+1]+r.rival.maxDeficit) - r.spent
}

// Record takes the next step's result. The race must be neither dropped nor done.
func (r *Race) Record(expansions float64, solved bool) {
	step := r.Done()
	limit := r.Limit(step)
	r.dropped = !solved || expansions >= limit
	if expansions >= limit && r.interruptible {
		// A search that ran ahead under a higher limit counts as one that did not.
		expansions = max(limit, 0)
		if r.rival == nil || r.rival.whole {
			expansions = math.Ceil(expansions)
		}
	}
	r.costs = append(r.costs, expansions)
	r.spent += expansions
	if r.rival != nil {
		r.pairs.add(expansions, r.rival.costs[step])
		r.dropped = r.dropped || r.spent >= r.ceiling || r.Done() < len(r.order) && r.trails()
	}
}

// Mean returns the mean of a trial that ran to the end. For a dropped one it is an
// estimate: NaN with no rival, exactly the rival's mean if Tied, else above that.
func (r *Race) Mean() float64 {
	steps := float64(len(r.order))
	switch {
	case !r.dropped:
		return sortedSum(r.costs) / steps
	case r.rival == nil:
		return math.NaN()
	case r.Tied():
		return r.rival.mean
	case r.rival.mean == 0:
		return r.spent / steps
	}
	// An average instance on both sides steadies a ratio that rests on a few small ones.
	mean := r.rival.mean
	ratio := (r.spent + mean) / (r.rival.totals[r.Done()] + mean)
	return max(mean*ratio, math.Nextafter(mean, math.Inf(1)))
}

// sortedSum rounds alike for any order, so that a trial has the same mean when it
// wins as when it is the rival.
func sortedSum(costs []float64) (sum float64) {
	for _, cost := range slices.Sorted(slices.Values(costs)) {
		sum += cost
	}
	return sum
}
