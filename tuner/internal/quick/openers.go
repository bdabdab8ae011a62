package quick

import (
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// Openers returns the values that a study tries first, given those of its kind.
//
// Five values cannot be found from a few instances: what wins there is mostly luck. But
// good values of XBAE* nearly always have the highest ω, a low γ and the turn rule
// fewest, which leaves mainly λ open. So its openers lie along that edge of the cube.
func Openers(cube kind.Cube, usual []kind.Values) []kind.Values {
	if cube.Kind.Plain() != kind.XBAE {
		return usual
	}
	w, edge := cube.Region.W, kind.Cube{Kind: kind.XBAE, Region: cube.Region}
	inverseSquare := edge.Point(kind.Values{Lambda: solver.Both(w.InverseSquare())})[0]
	turn := func(rule solver.Turn) float64 { return float64(slices.Index(solver.Turns(), rule)) }
	fewest, fixed, lowest, halfway, highest := turn(solver.Fewest), turn(solver.Fixed), 1.0, 0.5, 1.0
	var openers []kind.Values
	add := func(v kind.Values) {
		v.Own = usual[0].Own
		if !slices.Contains(openers, v) {
			openers = append(openers, v)
		}
	}
	for _, point := range [][]float64{ // √λ, γ, ω, share, turn
		{0.5, lowest, highest, 0.5, fewest},
		{0.95, halfway, highest, 0.5, fewest},
		{0.15, halfway, highest, 0.5, fewest},
		{0.15, lowest, highest, 0.5, fewest},
		{inverseSquare, lowest, highest, 0.5, fewest},
		{0.95, lowest, highest, 0.5, fewest},
		{0.1, lowest, 0.8, 0.25, fixed},
		{0.55, halfway, highest, 0.5, fewest},
	} {
		add(edge.Values(point))
	}
	// WBAE* and pwXD stay, for problems that are unlike those that the edge was found on.
	within := func(lambda solver.Decimal) solver.Lambda {
		return solver.Both(min(max(lambda, cube.Region.Min), cube.Region.Max))
	}
	pwXD := solver.Shape{Gamma: solver.One, Omega: 2*w - solver.One, Share: solver.One, Turn: solver.Fixed}
	add(kind.Values{Lambda: within(w.InverseSquare()), Shape: solver.WBAEShape(w)})
	add(kind.Values{Lambda: within(0), Shape: pwXD})
	return openers
}
