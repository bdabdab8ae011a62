package solver

// formula computes priorities, scaled by One so that they are whole.
type formula struct {
	perG, perH, perBack int64
	meetInMiddle        bool
}

func newFormula(params Params, d direction) formula {
	var lambda Decimal
	if params.Algorithm == WBAE {
		lambda = [2]Decimal{params.Lambda.Forward, params.Lambda.Backward}[d]
	}
	return formula{int64(One + lambda), int64(params.W), int64(lambda), params.Algorithm == WMM}
}

// priority is g + W·h + λ·(g − h′), or g + max(g, W·h) for WMM.
func (f *formula) priority(g, h, back int64) int64 {
	if f.meetInMiddle {
		return f.perG*g + max(f.perG*g, f.perH*h)
	}
	return f.perG*g + f.perH*h - f.perBack*back
}

type turns uint8

const (
	alternate turns = iota
	forwardOnly
	fewerOpen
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
	turns       turns
	combination combination
	bound       Bound
	w, divisor  int64
	cheapest    int64

	weighted   int64 // stop once twice the algorithm's bound exceeds this
	unweighted int64 // with ALB, also once twice the bound at W = 1 exceeds this
}

func newStopRule(params Params, divisor, cheapest Cost) stopRule {
	rule := stopRule{bound: params.Bound, w: int64(params.W), divisor: int64(divisor), cheapest: int64(cheapest)}
	switch params.Algorithm {
	case WBAE:
	case WA:
		rule.turns, rule.combination = forwardOnly, forwardAlone
	case WBiA:
		rule.combination = larger
	case WBS:
		rule.turns, rule.combination = fewerOpen, larger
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
}

// reached takes each side's lowest priority and its watch.
func (r *stopRule) reached(f, b int64, fWatch, bWatch *watch) bool {
	if fWatch == nil {
		return r.twiceBound(f, b, nil, nil) > r.weighted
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
