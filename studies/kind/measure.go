package kind

import (
	"cmp"
	"fmt"
	"slices"
)

// Measure names a figure that a search yields. As a study's objective, the zero Measure means Expansions.
type Measure string

// The measures.
const (
	Expansions Measure = "expansions"
	Generated  Measure = "generated" // stands for memory
	Cost       Measure = "cost"      // of the path found
	Seconds    Measure = "seconds"
)

// Objectives returns the measures that a study can minimise.
func Objectives() []Measure { return []Measure{Expansions, Generated, Seconds} }

// String returns the measure's name, also for the zero Measure.
func (m Measure) String() string { return string(cmp.Or(m, Expansions)) }

// AsObjective returns m as studies and scores hold it: Expansions becomes the zero Measure,
// so that equal objectives compare equal. It fails if m cannot be minimised.
func (m Measure) AsObjective() (Measure, error) {
	switch {
	case m.IsExpansions():
		return "", nil
	case !slices.Contains(Objectives(), m):
		return "", fmt.Errorf("%q is not an objective; choose one of %v", string(m), Objectives())
	}
	return m, nil
}

// IsExpansions reports whether m is Expansions, in either spelling.
func (m Measure) IsExpansions() bool { return m == "" || m == Expansions }

// Noun names the measure in a sentence, as in "mean generated nodes".
func (m Measure) Noun() string {
	if m == Generated {
		return "generated nodes"
	}
	return m.String()
}

// Format writes an amount of m for people: a whole number, or three digits for less than 100 seconds.
func (m Measure) Format(x float64) string {
	if m == Seconds && x < 100 {
		return fmt.Sprintf("%.3g", x)
	}
	return fmt.Sprintf("%.0f", x)
}
