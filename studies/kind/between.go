package kind

import (
	"math"

	"github.com/lambdatune/lambdatune/solver"
)

// Tuned is the values that were found at one W.
type Tuned struct {
	W solver.Decimal
	Values
}

// Between returns values for a w strictly between two tuned ones. λ lies on the
// straight line, and at most at w. For γ and ω, their places within their
// ranges do, so they are always permitted. The share, the turn and a user's parameters
// are those of the nearer W.
func (k Kind) Between(below, above Tuned, w solver.Decimal) (v Values) {
	span := above.W - below.W
	toAbove := float64(w-below.W) / float64(span)
	v.Own = below.Own
	if toAbove > 0.5 {
		v.Own = above.Own
	}
	for _, p := range k.Plain().declared().parameters {
		switch a, b := p.get(below.Values), p.get(above.Values); {
		case p.IsLambda():
			p.set(&v, min(w, (a*(above.W-w)+b*(w-below.W)+span/2)/span))
		case (p.Choices != nil || p.unblended) && toAbove <= 0.5:
			p.set(&v, a)
		case p.Choices != nil || p.unblended:
			p.set(&v, b)
		default:
			// A range of one value says nothing about the place.
			low, lowKnown := p.place(Region{W: below.W}, below.Values)
			high, highKnown := p.place(Region{W: above.W}, above.Values)
			if !lowKnown {
				low = high
			} else if !highKnown {
				high = low
			}
			from, to := p.ends(Region{W: w}, v)
			p.set(&v, from+solver.Decimal(math.Round((low+(high-low)*toAbove)*float64(to-from))))
		}
	}
	return v
}
