package tuner

import (
	"fmt"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
)

// FixedPolicy returns the λ that a word gives at a W of at least 1. The words are
// "1/W^2", "1/W", "W" and numbers.
func FixedPolicy(word string, w solver.Decimal) (solver.Decimal, error) {
	switch strings.ToUpper(word) {
	case "1/W^2", "1/W²":
		return w.InverseSquare(), nil
	case "1/W":
		return w.Inverse(), nil
	case "W":
		return w, nil
	}
	lambda, err := solver.ParseDecimal(word)
	if err != nil {
		return 0, fmt.Errorf("%w, or one of the words 1/W^2, 1/W and W", err)
	}
	return lambda, solver.Params{W: w, Lambda: solver.Both(lambda)}.Validate()
}
