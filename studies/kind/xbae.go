package kind

import (
	"slices"

	"github.com/lambdatune/lambdatune/solver"
)

// The sampler's axes for γ and ω both start at W. That for γ runs down to the lowest
// that is permitted, and that for ω up to the highest.
var xbae = declaration{
	algorithm: solver.XBAE, trials: 140,
	title: "tuned XBAE*", qualifier: "xbae", flags: []string{"--algorithm", "xbae"},
	parameters: []Parameter{{
		Name: lambda.Name, Symbol: lambda.Symbol, ends: lambdaEnds, favoursStart: true, Overhang: overhang,
		required: true, usual: lambda.usual, get: lambda.get, set: lambda.set,
	}, {
		Name: "gamma", Symbol: "γ", Overhang: overhang, required: true, usual: always(solver.One),
		get: func(v Values) solver.Decimal { return v.Shape.Gamma },
		set: func(v *Values, d solver.Decimal) { v.Shape.Gamma = d },
		ends: func(r Region, v Values) (from, to solver.Decimal) {
			to, from = solver.GammaRange(r.W, v.Lambda.Forward)
			return from, to
		},
	}, {
		Name: "omega", Symbol: "ω", Overhang: overhang, required: true,
		usual: func(w solver.Decimal) solver.Decimal { return w },
		get:   func(v Values) solver.Decimal { return v.Shape.Omega },
		set:   func(v *Values, d solver.Decimal) { v.Shape.Omega = d },
		ends:  func(r Region, v Values) (from, to solver.Decimal) { return solver.OmegaRange(r.W, v.Shape.Gamma) },
	}, {
		// A share means another thing under each turn rule, and where either side does well alone, an
		// even one does not.
		Name: "share", Symbol: "share", Overhang: overhang,
		unblended: true, required: true, usual: always(solver.One / 2),
		get:  func(v Values) solver.Decimal { return v.Shape.Share },
		set:  func(v *Values, d solver.Decimal) { v.Shape.Share = d },
		ends: func(Region, Values) (from, to solver.Decimal) { return 0, solver.One },
	}, {
		Name: "turn", Symbol: "turn", Choices: []string{
			string(solver.Fixed), string(solver.Gain), string(solver.Fewest),
		},
		required: true, usual: always(0),
		get: func(v Values) solver.Decimal {
			return solver.Decimal(max(slices.Index(solver.Turns(), v.Shape.Turn), 0))
		},
		set: func(v *Values, d solver.Decimal) { v.Shape.Turn = solver.Turns()[d] },
	}},
	openers: xbaeOpeners,
}

// xbaeOpeners are the known algorithms, and the corner with the lowest γ and the highest ω.
// The first three are unlike each other, so that one of them is mostly cheap.
func xbaeOpeners(r Region, _ Values) []Values {
	const half = solver.One / 2
	known := func(lambda, omega, share solver.Decimal) Values {
		shape := solver.Shape{Gamma: solver.One, Omega: omega, Share: share, Turn: solver.Fixed}
		return Values{Lambda: solver.Both(r.nearest(lambda)), Shape: shape}
	}
	corner := func(lambda solver.Decimal, turn solver.Turn) Values {
		lambda = r.nearest(lambda)
		gamma, _ := solver.GammaRange(r.W, lambda)
		_, omega := solver.OmegaRange(r.W, gamma)
		return Values{
			Lambda: solver.Both(lambda), Shape: solver.Shape{Gamma: gamma, Omega: omega, Share: half, Turn: turn},
		}
	}
	turning := func(v Values, turn solver.Turn) Values {
		v.Shape.Turn = turn
		return v
	}
	usual, pwXDOmega := r.W.InverseSquare(), 2*r.W-solver.One
	return []Values{
		corner(usual/4, solver.Fewest), known(usual, r.W, half), known(0, r.W, half), // WBAE* and WBiA*
		corner(usual/4, solver.Fixed), corner(usual/4, solver.Gain), known(usual, pwXDOmega, half),
		turning(known(0, r.W, half), solver.Gain), turning(known(0, r.W, half), solver.Fewest),
		known(0, pwXDOmega, solver.One), known(0, r.W, solver.One), // pwXD and WA*
		known(r.W.Inverse(), r.W, half), known(solver.One, r.W, half), known(r.W, r.W, half),
	}
}
