package kind

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
)

// Values is one setting of all that a study may tune. A kind leaves what it does not tune zero.
type Values struct {
	Lambda solver.Lambda
	Shape  solver.Shape
}

// Params returns the search that the values give at w, with an algorithm that takes them.
func (v Values) Params(algorithm solver.Algorithm, w solver.Decimal) solver.Params {
	return solver.Params{Algorithm: algorithm, W: w, Lambda: v.Lambda, Shape: v.Shape}
}

// Region is where a study looks: at one W, with λ from Min to Max.
type Region struct{ W, Min, Max solver.Decimal }

func (r Region) nearest(lambda solver.Decimal) solver.Decimal { return min(max(lambda, r.Min), r.Max) }

// Parameter is one thing that a study tunes: a number with four decimals, or one
// of a few words.
type Parameter struct {
	// Name is that of its column; Symbol is for readers.
	Name, Symbol string
	// Choices are the words of a category, and nil for a number.
	Choices []string
	// Overhang is how far beyond each end of its range a sampler should draw, as a
	// share of the range, so that some draws land on the end itself.
	Overhang float64

	// A category is held as the index of its word.
	get func(Values) solver.Decimal
	set func(*Values, solver.Decimal)
	// ends gives a number's range, in the direction of the sampler's axis.
	ends func(Region, Values) (from, to solver.Decimal)
	// favoursStart shows a sampler the square root: the best values are mostly near from.
	favoursStart bool
	// unblended says that a value between two good ones need not be good. Its range must not depend on W.
	unblended bool
}

// Flag returns the name of the parameter's command-line flag.
func (p Parameter) Flag() string { return strings.ReplaceAll(p.Name, "_", "-") }

// IsLambda reports whether p is λ, in one direction or both.
func (p Parameter) IsLambda() bool { return strings.HasPrefix(p.Name, "lambda") }

// Number returns p's value, or for a category the index of its word.
func (p Parameter) Number(v Values) float64 {
	if p.Choices != nil {
		return float64(p.get(v))
	}
	return p.get(v).Float()
}

// Text returns p's value exactly.
func (p Parameter) Text(v Values) string {
	if p.Choices != nil {
		return p.Choices[p.get(v)]
	}
	return p.get(v).Padded()
}

// Parse sets p's value from text. It does not check the range.
func (p Parameter) Parse(v *Values, text string) error {
	if p.Choices == nil {
		number, err := solver.ParseDecimal(text)
		p.set(v, number)
		return err
	}
	index := slices.Index(p.Choices, strings.ToLower(text))
	if index < 0 {
		return fmt.Errorf("%q is not a %s; choose one of %s", text, p.Name, strings.Join(p.Choices, ", "))
	}
	p.set(v, solver.Decimal(index))
	return nil
}

// Range returns the lowest and highest value of a number, given those before it in v.
func (p Parameter) Range(r Region, v Values) (low, high solver.Decimal) {
	from, to := p.ends(r, v)
	return min(from, to), max(from, to)
}

// place returns how far along its range a number lies, unless the range is one value.
func (p Parameter) place(r Region, v Values) (share float64, known bool) {
	from, to := p.ends(r, v)
	if from == to {
		return 0, false
	}
	return min(max(float64(p.get(v)-from)/float64(to-from), 0), 1), true
}

// Cube maps a kind's values to the unit cube that a sampler sees, and back. Every
// point of the cube is permitted. A category's coordinate is the index of its word.
type Cube struct {
	Kind   Kind
	Region Region
	// Uniform makes every axis linear.
	Uniform bool
}

// Point returns where v lies. An axis whose range is one value gives 0.
func (c Cube) Point(v Values) []float64 {
	var point []float64
	for _, p := range c.Kind.declared().parameters {
		if p.Choices != nil {
			point = append(point, p.Number(v))
			continue
		}
		u, _ := p.place(c.Region, v)
		if p.favoursStart && !c.Uniform {
			u = math.Sqrt(u)
		}
		point = append(point, u)
	}
	return point
}

// Values returns the values nearest to a point.
func (c Cube) Values(point []float64) (v Values) {
	for i, p := range c.Kind.declared().parameters {
		if p.Choices != nil {
			p.set(&v, solver.Decimal(point[i]))
			continue
		}
		u := min(max(point[i], 0), 1)
		if p.favoursStart && !c.Uniform {
			u *= u
		}
		from, to := p.ends(c.Region, v)
		p.set(&v, from+solver.Decimal(math.Round(u*float64(to-from))))
	}
	return v
}
