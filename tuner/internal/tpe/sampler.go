// Package tpe is a goptuna sampler: a multivariate tree-structured Parzen estimator.
// goptuna's own scores nearly all its candidates as NaN, takes one parameter at a
// time, and draws from the global math/rand.
package tpe

import (
	"math"
	"slices"

	"github.com/c-bata/goptuna"
)

const (
	// candidates is the number of points that are ranked for one proposal.
	candidates = 24
	// firstWidth over the number of trials is the least width of a kernel. With less,
	// more studies settle in the first dip that they find.
	firstWidth = 1.5
	// widenings is how often the kernels double in width while all candidates are skipped.
	widenings = 10
	// uniformAttempts bounds the search of the whole space for a point that is not skipped.
	uniformAttempts = 2000
)

// Sampler serves one study that minimises over Space, one trial at a time. A proposal
// depends on these fields and on the trials before it alone.
type Sampler struct {
	Space []Dimension
	// Startup is the number of trials below which draws are uniform.
	Startup int
	// Key seeds the draws of the trial with a number.
	Key func(trial int) string
	// Skip, if not nil, reports whether a point would teach nothing. Such a point is
	// proposed only if no other is found. Skip may be asked some thousands of times.
	Skip func(point []float64) bool
	// SkipPlateau also skips the points between trials that tie with the best.
	SkipPlateau bool

	history history
	// best is the place of the earliest complete trial with the lowest value, or nil.
	best    *int
	plateau plateau
}

var (
	_ goptuna.Sampler         = (*Sampler)(nil)
	_ goptuna.RelativeSampler = (*Sampler)(nil)
)

// SampleRelative proposes all parameters jointly.
func (s *Sampler) SampleRelative(
	study *goptuna.Study, trial goptuna.FrozenTrial, _ map[string]any,
) (map[string]float64, error) {
	trials, err := study.GetTrials()
	if err != nil {
		return nil, err
	}
	for i := len(s.history.all); i < trial.Number; i++ {
		s.add(observe(s.Space, &trials[i]))
	}
	return Params(s.Space, s.propose(newGenerator(s.Key(trial.Number)))), nil
}

// Sample gives one parameter of the joint proposal, for what another relative sampler leaves open.
func (s *Sampler) Sample(study *goptuna.Study, trial goptuna.FrozenTrial, name string, _ any) (float64, error) {
	params, err := s.SampleRelative(study, trial, nil)
	return params[name], err
}

func (s *Sampler) add(o observation) {
	if o.complete && (s.best == nil || o.value < s.history.all[*s.best].value) {
		s.best = new(len(s.history.all))
	}
	s.history.add(o)
}

// propose draws candidates near the best observations, and returns the one that is
// likeliest among those, relative to the others.
func (s *Sampler) propose(random generator) []float64 {
	if s.SkipPlateau && s.best != nil {
		s.plateau.update(s.history.all, *s.best)
	}
	if len(s.history.all) < s.Startup {
		return s.uniform(random)
	}
	best, others := s.history.split()
	narrowest := firstWidth / float64(max(len(best)+len(others), 1))
	good := newMixture(s.Space, best, byRank(len(best)), narrowest)
	bad := newMixture(s.Space, others, evenly(len(others)), narrowest)
	for widening := range widenings + 1 {
		var winner []float64
		var winningRatio float64
		for range candidates {
			point := good.draw(random, math.Ldexp(1, widening))
			if s.skips(point) {
				continue
			}
			if ratio := good.density(point) / bad.density(point); winner == nil || ratio > winningRatio {
				winner, winningRatio = point, ratio
			}
		}
		if winner != nil {
			return winner
		}
	}
	return s.uniform(random)
}

func (s *Sampler) uniform(random generator) (point []float64) {
	for range uniformAttempts {
		point = drawUniform(s.Space, random)
		if !s.skips(point) {
			break
		}
	}
	return point
}

func (s *Sampler) skips(point []float64) bool {
	return s.plateau.holds(point) || s.Skip != nil && s.Skip(point)
}

func evenly(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// byRank returns n weights that fall in even steps, and whose mean is 1.
func byRank(n int) []float64 {
	weights := make([]float64, n)
	for rank := range weights {
		weights[rank] = 2 * float64(n-rank) / float64(n+1)
	}
	return weights
}
