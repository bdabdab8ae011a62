package race

import "math"

// The constants come from replays of searches on generated instances, never on a test set.
// The quality of the result changes little over a wide range of them.
const (
	// A trial may trail by this share of the rival's total, or by the rival's
	// largest cost if that is more.
	deficitShare = 0.03
	// confidence is the part of the margin that grows with the steps, in standard errors.
	confidence = 0.4
	// With WidenMargin, a trial has this many times the margin.
	wideFactor = 3
	// With PruneEarly, a trial must gain this share.
	earlyGain = 0.005
	// Smaller sets get the thresholds of this size.
	smallestSize = 100
)

// thresholds are the part of the rule that depends on the size of the set.
type thresholds struct {
	// A trial is judged once it has differed from its rival on minUnequal
	// instances, or has run minSteps: equal results say little about the rest.
	minUnequal, minSteps float64
	// wantedGain is the least share by which a trial is worth following.
	wantedGain float64
	// headStart is the part of the margin that is there from the first step, in
	// standard deviations of one instance.
	headStart float64
}

func thresholdsFor(instances int) thresholds {
	size := float64(max(instances, smallestSize))
	root := math.Sqrt(size)
	return thresholds{minUnequal: 3 * root / 10, minSteps: size / 20, wantedGain: 0.05 / root, headStart: size / 100}
}

func earlyThresholds(instances int) thresholds {
	t := thresholdsFor(instances)
	t.wantedGain, t.headStart = earlyGain, math.Sqrt(t.headStart)
	return t
}

// pairs sums up the steps so far, each a cost of the trial's own and its rival's.
type pairs struct {
	ownSquares, products, rivalSquares float64
	unequal                            int
}

func (p *pairs) add(own, rival float64) {
	p.ownSquares += float64(own * own)
	p.products += float64(own * rival)
	p.rivalSquares += float64(rival * rival)
	if own != rival {
		p.unequal++
	}
}

// trails reports whether the trial trails a winner's pace by more than chance
// explains, taking its steps as a sample without replacement from the set.
func (r *Race) trails() bool {
	steps, rivalSpent := float64(r.Done()), r.rival.totals[r.Done()]
	if r.pairs.rivalSquares == 0 || float64(r.pairs.unequal) < r.rival.minUnequal && steps < r.rival.minSteps {
		return false
	}
	// What is left counts by cost, as a few large instances may still turn the race.
	unseen := 1 - rivalSpent/r.ceiling
	margin := float64(r.rival.headStart*unseen) + float64(confidence*math.Sqrt(steps*unseen))
	if r.wideMargin {
		margin *= wideFactor
	}
	return r.spent-float64(rivalSpent*(1-r.rival.wantedGain)) >= margin*r.deviation()
}

// deviation estimates by how much one instance strays from the ratio of the two
// trials. Most samples from a heavy tail lack its large instances, and so stray too
// little; the rival's costs tell how much is missing.
func (r *Race) deviation() float64 {
	steps, ratio := float64(r.Done()), r.spent/r.rival.totals[r.Done()]
	residuals := r.pairs.ownSquares - float64(2*ratio*r.pairs.products) + float64(ratio*ratio*r.pairs.rivalSquares)
	missingTail := max(1, r.rival.meanSquare*steps/r.pairs.rivalSquares)
	return math.Sqrt(max(residuals, 0) / (steps - 1) * missingTail)
}
