package tpe

import (
	"fmt"
	"math"
	"slices"

	"github.com/c-bata/goptuna"
)

// Dimension is a number in [0, 1], or if it has Choices, the index of one.
type Dimension struct {
	Name    string
	Choices []string
	// Overhang widens the interval from which a number is drawn, at both ends. A draw
	// beyond a face of the cube lands on it.
	Overhang float64
}

func (d Dimension) isCategory() bool { return d.Choices != nil }

func (d Dimension) interval() (low, high float64) { return -d.Overhang, 1 + d.Overhang }

func clamp(x float64) float64 { return min(max(x, 0), 1) }

func (d Dimension) drawUniform(random generator) float64 {
	if d.isCategory() {
		return math.Floor(random.between(0, float64(len(d.Choices))))
	}
	return clamp(random.between(d.interval()))
}

// Distributions returns a space in goptuna's terms, which have no common type.
func Distributions(space []Dimension) map[string]any {
	distributions := make(map[string]any, len(space))
	for _, d := range space {
		distributions[d.Name] = goptuna.UniformDistribution{Low: 0, High: 1}
		if d.isCategory() {
			distributions[d.Name] = goptuna.CategoricalDistribution{Choices: d.Choices}
		}
	}
	return distributions
}

// Params returns a point as goptuna holds it.
func Params(space []Dimension, point []float64) map[string]float64 {
	params := make(map[string]float64, len(space))
	for i, d := range space {
		params[d.Name] = point[i]
	}
	return params
}

// Suggest returns the point that a trial's samplers give it.
func Suggest(space []Dimension, trial *goptuna.Trial) (point []float64, err error) {
	point = make([]float64, len(space))
	for i, d := range space {
		if d.isCategory() {
			var word string
			word, err = trial.SuggestCategorical(d.Name, d.Choices)
			point[i] = float64(slices.Index(d.Choices, word))
		} else {
			point[i], err = trial.SuggestFloat(d.Name, 0, 1)
		}
		if err != nil {
			return nil, fmt.Errorf("sampling %s: %w", d.Name, err)
		}
		if math.IsNaN(point[i]) {
			return nil, fmt.Errorf("the sampler gave NaN for %s; it must give a number from 0 to 1", d.Name)
		}
	}
	return point, nil
}
