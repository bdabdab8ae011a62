package solver

import (
	"math"
	"math/bits"
)

// combination says how the two sides' minima make a lower bound.
type combination uint8

const (
	mean combination = iota
	forwardAlone
	larger
	meetInMiddle
)

// stopRule decides when U is proved to be within W of the optimum. Bounds are
// doubled, so that a mean is whole, and their rounding is folded into thresholds
// that change only with U.
type stopRule struct {
	combination combination
	bound       Bound
	w, divisor  int64
	cheapest    int64

	weighted   int64 // stop once twice the algorithm's bound exceeds this
	unweighted int64 // with ALB, also once twice the bound at W = 1 exceeds this

	// XBAE* also stops once one side's lowest priority exceeds its threshold in alone.
	alone      [2]int64
	oneSided   bool
	lambda     int64
	backAtEnds [2]int64 // each side's h′ at its target
}

func newStopRule(params Params, divisor, cheapest Cost, backAtEnds [2]int64) stopRule {
	rule := stopRule{
		bound: params.Bound, w: int64(params.W), divisor: int64(divisor), cheapest: int64(cheapest),
		alone: [2]int64{math.MaxInt64, math.MaxInt64}, oneSided: params.Algorithm == XBAE,
		lambda: int64(params.Lambda.Forward), backAtEnds: backAtEnds,
	}
	switch params.Algorithm {
	case WBAE, XBAE:
	case WA:
		rule.combination = forwardAlone
	case WBiA, WBS:
		rule.combination = larger
	case WMM:
		rule.combination = meetInMiddle
	}
	return rule
}

// aimAt sets the thresholds for U = best. With k = ⌈U / (ι·W)⌉, the test
// U ≤ ⌈LB / (ι·W)⌉·ι·W is LB > (k − 1)·ι·W, and ALB's is L > (k − 1)·ι.
func (r *stopRule) aimAt(best int64) {
	scaled, step := best*int64(One), r.divisor*r.w
	k := (scaled + step - 1) / step
	r.weighted, r.unweighted = 2*(k-1)*step, 2*(k-1)*r.divisor*int64(One)
	if r.bound == Plain {
		r.weighted = 2*scaled - 1
	}
	if !r.oneSided {
		return
	}
	// A side proves the bound alone if p + λ·e > (W + λ)·(k − 1)·ι, or when plain, ≥ (W + λ)·U / W.
	threshold := (r.w + r.lambda) * (k - 1) * r.divisor
	if r.bound == Plain {
		high, low := bits.Mul64(uint64(r.w+r.lambda), uint64(scaled))
		quotient, remainder := bits.Div64(high, low, uint64(r.w))
		threshold = int64(quotient+min(remainder, 1)) - 1
	}
	for d, e := range r.backAtEnds {
		r.alone[d] = threshold - r.lambda*e
	}
}

// reached takes each side's lowest priority and its watch.
func (r *stopRule) reached(f, b int64, fWatch, bWatch *watch) bool {
	if fWatch == nil {
		return r.twiceBound(f, b, nil, nil) > r.weighted || f > r.alone[forward] || b > r.alone[backward]
	}
	if r.twiceBound(f, b, &fWatch.open, &bWatch.open) > r.weighted {
		return true
	}
	fSafe, bSafe := &fWatch.safe, &bWatch.safe
	return fSafe.priority != nil &&
		r.twiceBound(fSafe.priority.lowest(), bSafe.priority.lowest(), fSafe, bSafe) > r.unweighted
}

func (r *stopRule) twiceBound(f, b int64, fMinima, bMinima *minima) int64 {
	switch r.combination {
	case mean:
		return f + b
	case forwardAlone:
		return 2 * f
	case larger:
		return 2 * max(f, b)
	default:
		gap := fMinima.g.lowest() + bMinima.g.lowest() + r.cheapest*int64(One)
		return 2 * max(min(f, b), fMinima.f.lowest(), bMinima.f.lowest(), gap)
	}
}
