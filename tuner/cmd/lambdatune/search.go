package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/plan"
	"github.com/lambdatune/lambdatune/tuner/internal/words"
)

// searchFlags is the flags that test and solve share.
type searchFlags struct {
	chosen     cellFlags
	sets       setFlags
	from       sourceFlags
	algorithms []solver.Algorithm
	policies   []studies.Policy
	// values holds the further values that were given, by name.
	values map[string]string
	bounds []solver.Bound
	limit  int64
	runner runnerFlags
	// outside is the solver that --runner names, or nil.
	outside   tuner.Runner
	resources resources
	out       output
}

var valueHelp = map[string]string{
	"gamma": "xbae's γ, the weight of g far from the start; lower is greedier (default: 1)",
	"omega": "xbae's ω, the weight of h far from the start; higher is greedier (default: W)",
	"share": "how much xbae favours the forward side, from 0 to 1 (default: 0.5)",
	"turn":  "xbae's rule for which side expands next (default: fixed)",
}

func (s *searchFlags) define(flags *pflag.FlagSet, defaults ...studies.Policy) {
	s.algorithms, s.bounds = []solver.Algorithm{solver.WBAE}, []solver.Bound{solver.GCD}
	flags.Var(many(&s.algorithms, solver.ParseAlgorithm), "algorithm",
		"the algorithms to run: wbae, xbae, wa (WA*), wbia, wbs, wmm")
	flags.Var(many(&s.policies, parseWord[studies.Policy]), "lambda",
		"λ for wbae and xbae: tuned, published, builtin, 1/W^2, 1/W, W or a number (default: "+
			words.Join(defaults, ",")+")")
	s.values = map[string]string{}
	for _, p := range kind.XBAE.Further() {
		flags.Var(one(new(string), cmp.Or(words.Join(p.Choices, "|"), "number"), func(text string) (string, error) {
			s.values[p.Name] = text
			return text, p.Parse(new(kind.Values), text)
		}), p.Flag(), valueHelp[p.Name])
	}
	flags.Var(one(&s.limit, "int", within[int64](0, math.MaxInt64)), "max-expansions",
		"stop each search after this many expansions (default: no limit)")
}

var allBounds = []solver.Bound{solver.GCD, solver.Plain, solver.ALB}

func (s *searchFlags) runs(algorithm solver.Algorithm) bool {
	return slices.Contains(s.algorithms, algorithm)
}

// check opens any runner, and refuses flags that do not go with it or with the algorithms.
func (s *searchFlags) check() (err error) {
	if s.outside, err = s.runner.open(&s.sets); err != nil {
		return err
	}
	return plan.Search{
		Algorithms: s.algorithms, Values: s.values, Bounds: s.bounds, Cells: s.chosen.Filter, Runner: s.outside,
	}.Check()
}
