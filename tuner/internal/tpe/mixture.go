package tpe

import (
	"cmp"
	"math"
	"slices"

	goptunatpe "github.com/c-bata/goptuna/tpe"
)

// mixture is a Parzen estimator: a kernel around each observation, and a uniform
// prior that weighs as much as an average one. A kernel spans all dimensions, so
// values that were good together are drawn together.
type mixture struct {
	space   []Dimension
	kernels []kernel
	// total is the weight of the kernels and the prior.
	total float64
	// prior is the uniform density.
	prior float64
}

type kernel struct {
	centre []float64
	// widths has a standard deviation for each number, and for each category the
	// chance that it is drawn anew.
	widths []float64
	weight float64
	// height is the weighted density of the numbers at the centre.
	height float64
}

func newMixture(space []Dimension, observations []observation, weights []float64, narrowest float64) mixture {
	m := mixture{space: space, kernels: make([]kernel, len(observations)), total: 1, prior: 1}
	widths := make([]float64, len(observations)*len(space))
	for k, o := range observations {
		m.kernels[k] = kernel{centre: o.point, widths: widths[k*len(space):], weight: weights[k], height: weights[k]}
		m.total += weights[k]
	}
	for i, d := range space {
		if d.isCategory() {
			m.fitCategory(i)
		} else {
			m.fitNumber(i, narrowest)
		}
	}
	return m
}

func (m *mixture) fitCategory(i int) {
	choices := float64(len(m.space[i].Choices))
	m.prior /= choices
	for _, k := range m.kernels {
		k.widths[i] = choices / (choices + float64(len(m.kernels)))
	}
}

// fitNumber makes each kernel as wide as the larger gap to its neighbours.
func (m *mixture) fitNumber(i int, narrowest float64) {
	low, high := m.space[i].interval()
	m.prior /= high - low
	if len(m.kernels) == 0 {
		return
	}
	// goptuna's estimator is right only for sorted input.
	type place struct {
		centre float64
		kernel int
	}
	sorted, centres := make([]place, len(m.kernels)), make([]float64, len(m.kernels))
	for k := range sorted {
		sorted[k] = place{m.kernels[k].centre[i], k}
	}
	slices.SortFunc(sorted, func(a, b place) int {
		if a.centre == b.centre {
			return a.kernel - b.kernel
		}
		return cmp.Compare(a.centre, b.centre)
	})
	for n, p := range sorted {
		centres[n] = p.centre
	}
	// A lone kernel has no neighbours but the ends.
	params := goptunatpe.ParzenEstimatorParams{Weights: evenly, ConsiderEndpoints: len(centres) == 1}
	gaps := goptunatpe.NewParzenEstimator(centres, low, high, params).Sigmas
	for n, p := range sorted {
		k := &m.kernels[p.kernel]
		sigma := max(gaps[n], narrowest)
		scale := sigma * math.Sqrt2
		inside := (math.Erf((high-centres[n])/scale) - math.Erf((low-centres[n])/scale)) / 2
		k.widths[i] = sigma
		k.height /= scale * math.SqrtPi * inside
	}
}

// density is positive everywhere in the space, thanks to the prior.
func (m *mixture) density(point []float64) float64 {
	sum := m.prior
	for _, k := range m.kernels {
		height, squares := k.height, 0.0
		for i, d := range m.space {
			if !d.isCategory() {
				z := (point[i] - k.centre[i]) / k.widths[i]
				squares += z * z
				continue
			}
			chance := k.widths[i] / float64(len(d.Choices))
			if point[i] == k.centre[i] {
				chance += 1 - k.widths[i]
			}
			height *= chance
		}
		sum += height * math.Exp(-squares/2)
	}
	return sum / m.total
}

// draw returns a point from the mixture, with its kernels widened by a factor.
func (m *mixture) draw(random generator, widening float64) []float64 {
	lot := random.between(0, m.total)
	for _, k := range m.kernels {
		lot -= k.weight
		if lot >= 0 {
			continue
		}
		point := slices.Clone(k.centre)
		for i, d := range m.space {
			if width := k.widths[i] * widening; !d.isCategory() {
				low, high := d.interval()
				point[i] = clamp(random.normal(k.centre[i], width, low, high))
			} else if random.between(0, 1) < width {
				point[i] = d.drawUniform(random)
			}
		}
		return point
	}
	return drawUniform(m.space, random)
}

func drawUniform(space []Dimension, random generator) []float64 {
	point := make([]float64, len(space))
	for i, d := range space {
		point[i] = d.drawUniform(random)
	}
	return point
}
