package kind

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
)

// Region is where a study looks: at one W, with λ from Min to Max.
type Region struct{ W, Min, Max solver.Decimal }

func (r Region) nearest(lambda solver.Decimal) solver.Decimal { return min(max(lambda, r.Min), r.Max) }

// The best values often lie at an end of their range.
const overhang = 0.1

// Parameter is one thing that a study tunes: a number, or one of a few words.
type Parameter struct {
	// Name is that of its column; Symbol is for readers.
	Name, Symbol string
	// Choices are the words of a category, and nil for a number.
	Choices []string
	// Overhang is how far beyond each end of its range a sampler should draw, as a
	// share of the range, so that some draws land on the end itself.
	Overhang float64

	// isOwn says that a user has declared it. Such a number has an interval, and none of the functions below.
	isOwn    bool
	interval *interval

	// A category is held as the index of its word.
	get func(Values) solver.Decimal
	set func(*Values, solver.Decimal)
	// usual is the default at a W. That of an optional parameter must not depend on W.
	usual func(w solver.Decimal) solver.Decimal
	// ends gives a number's range, in the direction of the sampler's axis.
	ends func(Region, Values) (from, to solver.Decimal)
	// required says that every stored row has it. Leave it false in a new parameter.
	required bool
	// favoursStart shows a sampler the square root: the best values are mostly near from.
	favoursStart bool
	// unblended says that a value between two good ones need not be good. Its range must not depend on W.
	unblended bool
}

func always(value solver.Decimal) func(solver.Decimal) solver.Decimal {
	return func(solver.Decimal) solver.Decimal { return value }
}

// Flag returns the name of the parameter's command-line flag.
func (p Parameter) Flag() string {
	if p.isOwn {
		return p.Name
	}
	return strings.ReplaceAll(p.Name, "_", "-")
}

// IsLambda reports whether p is λ, in one direction or both.
func (p Parameter) IsLambda() bool { return isLambda(p.Name) }

func isLambda(name string) bool { return name == "lambda" || name == "lambda_backward" }

// IsOwn reports whether a user has declared p.
func (p Parameter) IsOwn() bool { return p.isOwn }

// IsOptional reports whether a stored row may lack p, which then has its default. A user's
// parameter never is: what their solver does without it is not known.
func (p Parameter) IsOptional() bool { return !p.required && !p.isOwn }

// SetDefault gives p its default at w.
func (p Parameter) SetDefault(v *Values, w solver.Decimal) {
	if p.interval != nil {
		p.setNumber(v, p.interval.middle())
	} else {
		p.set(v, p.usual(w))
	}
}

// Number returns p's value, or for a category the index of its word.
func (p Parameter) Number(v Values) float64 {
	switch {
	case p.Choices != nil:
		return float64(p.get(v))
	case p.interval != nil:
		x, _ := parseNumber(v.Own.Get(p.Name)) // like any value that is not set, a missing one is 0
		return x
	}
	return p.get(v).Float()
}

// Text returns p's value exactly.
func (p Parameter) Text(v Values) string {
	switch {
	case p.Choices != nil:
		return p.Choices[p.get(v)]
	case p.interval != nil:
		return v.Own.Get(p.Name)
	}
	return p.get(v).Padded()
}

// Parse sets p's value from text. It does not check the range.
func (p Parameter) Parse(v *Values, text string) error {
	switch {
	case p.Choices != nil:
		index := p.choice(text)
		if index < 0 {
			return fmt.Errorf("%q is not a %s; choose one of %s", text, p.Name, strings.Join(p.Choices, ", "))
		}
		p.set(v, solver.Decimal(index))
		return nil
	case p.interval != nil:
		x, err := parseNumber(text)
		if err == nil && p.interval.whole && x != math.Trunc(x) {
			err = fmt.Errorf("%s takes whole numbers, not %s", p.Name, text)
		}
		p.setNumber(v, x)
		return err
	}
	number, err := solver.ParseDecimal(text)
	p.set(v, number)
	return err
}

// choice returns the index of a word, or -1. A spreadsheet may have changed its case, or how its number is spelled.
func (p Parameter) choice(text string) int {
	x, err := parseNumber(text)
	return slices.IndexFunc(p.Choices, func(word string) bool {
		y, wordErr := parseNumber(word)
		return strings.EqualFold(word, text) || err == nil && wordErr == nil && x == y
	})
}

// Range returns the lowest and highest value of a number, given those before it in v.
func (p Parameter) Range(r Region, v Values) (low, high solver.Decimal) {
	if p.interval != nil {
		return solver.Round(p.interval.low), solver.Round(p.interval.high)
	}
	from, to := p.ends(r, v)
	return min(from, to), max(from, to)
}

// FloatRange is Range for any number, also one with more than four decimals.
func (p Parameter) FloatRange(r Region, v Values) (low, high float64) {
	if p.interval != nil {
		return p.interval.low, p.interval.high
	}
	from, to := p.Range(r, v)
	return from.Float(), to.Float()
}

// IsWhole reports whether p takes whole numbers alone.
func (p Parameter) IsWhole() bool { return p.interval != nil && p.interval.whole }

// IsLog reports whether p is sought on a log scale.
func (p Parameter) IsLog() bool { return p.interval != nil && p.interval.log }

// place returns how far along its range a number of ours lies, unless the range is one value.
func (p Parameter) place(r Region, v Values) (share float64, known bool) {
	from, to := p.ends(r, v)
	if from == to {
		return 0, false
	}
	return min(max(float64(p.get(v)-from)/float64(to-from), 0), 1), true
}
