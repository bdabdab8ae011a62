package kind

import "github.com/lambdatune/lambdatune/solver"

func lambdaEnds(r Region, _ Values) (from, to solver.Decimal) { return r.Min, r.Max }

var lambda = Parameter{
	Name: "lambda", Symbol: "λ", ends: lambdaEnds, favoursStart: true,
	required: true, usual: solver.Decimal.InverseSquare,
	get: func(v Values) solver.Decimal { return v.Lambda.Forward },
	set: func(v *Values, d solver.Decimal) { v.Lambda = solver.Both(d) },
}

var single = declaration{
	algorithm: solver.WBAE, title: "λ*", trials: 50,
	parameters: []Parameter{lambda},
	// The landscape jumps at the fixed policies, and a continuous sampler would never hit one.
	openers: func(r Region, _ Values) (openers []Values) {
		for _, policy := range []solver.Decimal{r.W.InverseSquare(), 0, r.W.Inverse(), solver.One, r.W} {
			openers = append(openers, Values{Lambda: solver.Both(r.nearest(policy))})
		}
		return openers
	},
}

// The best pair often has one value on an edge.
var perDirection = declaration{
	algorithm: solver.WBAE, perDirection: true, base: Single, trials: 50,
	title: "per-direction λ*", qualifier: "per direction", flags: []string{"--per-direction"},
	parameters: []Parameter{{
		Name: "lambda", Symbol: "forward λ", ends: lambdaEnds, Overhang: overhang, required: true, usual: lambda.usual,
		get: lambda.get,
		set: func(v *Values, d solver.Decimal) { v.Lambda.Forward = d },
	}, {
		Name: "lambda_backward", Symbol: "backward λ", ends: lambdaEnds,
		Overhang: overhang, required: true, usual: lambda.usual,
		get: func(v Values) solver.Decimal { return v.Lambda.Backward },
		set: func(v *Values, d solver.Decimal) { v.Lambda.Backward = d },
	}},
	openers: func(r Region, start Values) []Values {
		start.Lambda.Forward, start.Lambda.Backward = r.nearest(start.Lambda.Forward), r.nearest(start.Lambda.Backward)
		openers, best := []Values{start}, start.Lambda.Forward
		for _, pair := range [][2]solver.Decimal{{best, r.Max}, {best, r.Min}, {r.Min, r.Max}} {
			openers = append(openers,
				Values{Lambda: solver.Lambda{Forward: pair[0], Backward: pair[1]}},
				Values{Lambda: solver.Lambda{Forward: pair[1], Backward: pair[0]}})
		}
		return openers
	},
}
