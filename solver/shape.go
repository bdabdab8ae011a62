package solver

import (
	"cmp"
	"fmt"
	"slices"
)

// Turn names the rule by which XBAE* chooses the side that moves.
type Turn string

// The rules. Each gives both sides a figure, and the side with the lower one,
// weighted by Shape.Share, moves. The zero Turn means Fixed.
const (
	Fixed  Turn = "fixed"  // its expansions
	Gain   Turn = "gain"   // its expansions over the rise of its lowest priority
	Fewest Turn = "fewest" // its open entries at its lowest priority
)

// Turns returns the rules.
func Turns() []Turn { return []Turn{Fixed, Gain, Fewest} }

// Shape is the four values by which XBAE* widens WBAE*. Its priority is
//
//	min(W·(g + h), γ·g + ω·h) + λ·(g − h′)
//
// docs/how-it-works/xbae.md has the rules and the proof of the bound.
type Shape struct {
	// Gamma is γ, within [GammaRange]; lower is greedier. Omega is ω, within [OmegaRange].
	Gamma, Omega Decimal
	// Share is the forward side's weight in the turn rule, from 0 to 1.
	Share Decimal
	Turn  Turn
}

// WBAEShape returns the Shape with which XBAE* orders and takes turns as WBAE* does.
func WBAEShape(w Decimal) Shape { return Shape{Gamma: One, Omega: w, Share: One / 2, Turn: Fixed} }

// GammaRange returns the γ that keep the bound at a valid W and λ: W·(γ + λ) ≥ W + λ, and γ ≤ W.
func GammaRange(w, lambda Decimal) (low, high Decimal) {
	return ((w+lambda)*One+w-1)/w - lambda, w
}

// OmegaRange returns the ω that keep the bound at W and γ: W ≤ ω ≤ 2W − γ.
func OmegaRange(w, gamma Decimal) (low, high Decimal) { return w, 2*w - gamma }

// Standard returns p with its defaults spelled out, so that equal searches have equal Params.
func (p Params) Standard() Params {
	p.Algorithm, p.Bound = cmp.Or(p.Algorithm, WBAE), cmp.Or(p.Bound, GCD)
	if p.Algorithm == XBAE {
		p.Shape = cmp.Or(p.Shape, WBAEShape(p.W))
		p.Shape.Turn = cmp.Or(p.Shape.Turn, Fixed)
	}
	return p
}

// validateShape requires a valid W and λ.
func (p Params) validateShape() error {
	shape, lambda := p.Standard().Shape, p.Lambda.Forward
	lowGamma, highGamma := GammaRange(p.W, lambda)
	lowOmega, highOmega := OmegaRange(p.W, shape.Gamma)
	switch {
	case p.Algorithm != XBAE && shape != Shape{}:
		return fmt.Errorf("γ, ω, the share and the turn are for xbae, not %s; leave them out", p.Standard().Algorithm)
	case p.Algorithm != XBAE:
		return nil
	case p.Bound == ALB:
		return fmt.Errorf("the bound alb is not proved for xbae; choose %s or %s", GCD, Plain)
	case p.Lambda.Backward != lambda:
		return fmt.Errorf("xbae takes one λ, not %s; give both directions the same", p.Lambda)
	case shape.Gamma < lowGamma || shape.Gamma > highGamma:
		return fmt.Errorf("γ = %s is out of range; at W = %s and λ = %s, gamma must be from %s to %s",
			shape.Gamma, p.W, lambda, lowGamma, highGamma)
	case shape.Omega < lowOmega || shape.Omega > highOmega:
		return fmt.Errorf("ω = %s is out of range; at W = %s, λ = %s and γ = %s, omega must be from %s to %s",
			shape.Omega, p.W, lambda, shape.Gamma, lowOmega, highOmega)
	case shape.Share < 0 || shape.Share > One:
		return fmt.Errorf("the share %s is out of range; it must be from 0 to 1", shape.Share)
	case !slices.Contains(Turns(), shape.Turn):
		return fmt.Errorf("unknown turn %q; choose fixed, gain or fewest", shape.Turn)
	}
	return nil
}
