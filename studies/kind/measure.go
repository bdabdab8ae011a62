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

// Objective returns m as structs that are compared hold it, with Expansions as the zero
// Measure. It fails if m cannot be minimised.
func (m Measure) Objective() (Measure, error) {
	switch {
	case m == "" || m == Expansions:
		return "", nil
	case !slices.Contains(Objectives(), m):
		return "", fmt.Errorf("%q is not an objective; choose one of %v", string(m), Objectives())
	}
	return m, nil
}
