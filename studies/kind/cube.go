package kind

import (
	"math"

	"github.com/lambdatune/lambdatune/solver"
)

// Cube maps a kind's values to the unit cube that a sampler sees, and back. Every
// point of the cube is permitted. A category's coordinate is the index of its word.
type Cube struct {
	Kind   Kind
	Region Region
	// Uniform makes the axis of λ linear.
	Uniform bool
}

// Point returns where v lies. An axis whose range is one value gives 0.
func (c Cube) Point(v Values) []float64 {
	parameters := c.Kind.declared().parameters
	point := make([]float64, len(parameters))
	for i, p := range parameters {
		switch {
		case p.Choices != nil:
			point[i] = p.Number(v)
		case p.interval != nil:
			point[i] = p.interval.place(p.Number(v))
		default:
			point[i], _ = p.place(c.Region, v)
			if p.favoursStart && !c.Uniform {
				point[i] = math.Sqrt(point[i])
			}
		}
	}
	return point
}

// Values returns the values nearest to a point.
func (c Cube) Values(point []float64) (v Values) {
	for i, p := range c.Kind.declared().parameters {
		switch u := min(max(point[i], 0), 1); {
		case p.Choices != nil:
			p.set(&v, solver.Decimal(point[i]))
		case p.interval != nil:
			p.setNumber(&v, p.interval.at(u))
		default:
			if p.favoursStart && !c.Uniform {
				u *= u
			}
			from, to := p.ends(c.Region, v)
			p.set(&v, from+solver.Decimal(math.Round(u*float64(to-from))))
		}
	}
	return v
}
