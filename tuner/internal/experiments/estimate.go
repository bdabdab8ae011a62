package main

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// errorsAt95 is the reach of a 95% interval, in standard errors.
const errorsAt95 = 1.96

// estimate is a ratio of totals on the same instances, with the standard error of its logarithm.
type estimate struct{ ratio, stdErr float64 }

func estimateOf(own, rival []float64) estimate {
	ratio := floats.Sum(own) / floats.Sum(rival)
	return estimate{ratio, floats.Norm(residuals(own, rival, ratio), 2) / floats.Sum(own)}
}

func residuals(own, rival []float64, ratio float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(own)), own, -ratio, rival)
}

func (e estimate) plus(errors float64) float64 { return e.ratio * math.Exp(errors*e.stdErr) }

// String gives the 95% interval too.
func (e estimate) String() string {
	return fmt.Sprintf("%.3f (%.2f–%.2f)", e.ratio, e.plus(-errorsAt95), e.plus(errorsAt95))
}

// pooled gathers ratios for their geometric mean. Cells that share instances err
// together, so an instance's pulls on the ratios are added up before they are squared.
type pooled struct {
	ratios []float64
	pulls  map[string]float64
}

func (p *pooled) add(identities []string, own, rival []float64) {
	if p.pulls == nil {
		p.pulls = map[string]float64{}
	}
	total := floats.Sum(own)
	ratio := total / floats.Sum(rival)
	p.ratios = append(p.ratios, ratio)
	for i, residual := range residuals(own, rival, ratio) {
		p.pulls[identities[i]] += residual / total
	}
}

func (p *pooled) mean() estimate {
	var squares float64
	for _, pull := range p.pulls {
		squares += pull * pull
	}
	return estimate{stat.GeometricMean(p.ratios, nil), math.Sqrt(squares) / float64(len(p.ratios))}
}

func quantile(p float64, values []float64) float64 {
	return stat.Quantile(p, stat.Empirical, slices.Sorted(slices.Values(values)), nil)
}
