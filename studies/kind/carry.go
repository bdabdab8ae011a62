package kind

import (
	"math"

	"github.com/lambdatune/lambdatune/solver"
)

// Carry returns values that were tuned elsewhere as a study of a region may try them. λ, the share,
// the turn and a user's parameters stay as they are, as far as their ranges allow; one that is
// missing has its default. γ and ω keep their places within their ranges.
func (k Kind) Carry(tuned Tuned, r Region) Values {
	v := k.Defaults(r.W)
	for _, p := range k.declared().parameters {
		switch {
		case p.interval != nil:
			x, err := parseNumber(tuned.Own.Get(p.Name))
			if p.interval.whole {
				x = math.Round(x)
			}
			if err == nil {
				p.setNumber(&v, min(max(x, p.interval.low), p.interval.high))
			}
		case p.IsLambda():
			p.set(&v, r.nearest(p.get(tuned.Values)))
		case p.Choices != nil || p.unblended:
			p.set(&v, p.get(tuned.Values))
		default:
			place, _ := p.place(Region{W: tuned.W}, tuned.Values)
			from, to := p.ends(r, v)
			p.set(&v, from+solver.Decimal(math.Round(place*float64(to-from))))
		}
	}
	return v
}
