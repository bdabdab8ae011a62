package studies

import (
	"fmt"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Policy says where WBAE*'s λ comes from: a table, a rule in W, or a number. It is
// a word of `--lambda`, as typed.
type Policy string

// The policies that look λ up in a table.
const (
	Tuned     Policy = "tuned"     // λ*, which the other contenders are compared with
	Published Policy = "published" // the paper's λ*
	Builtin   Policy = "builtin"   // the λ* that lambdatune ships
)

const labelMark = Tuned + ":"

// TunedUnder returns the policy that takes the tuned values of another label's study, like "tuned:seed-2".
func TunedUnder(label string) Policy { return labelMark + Policy(label) }

// IsTuned reports whether p is [Tuned], or one of [TunedUnder].
func (p Policy) IsTuned() bool { return p == Tuned || strings.HasPrefix(string(p), string(labelMark)) }

// StudyIn returns a test's cell with the label whose tuned values p takes.
func (p Policy) StudyIn(cell table.Cell) table.Cell {
	if label, names := strings.CutPrefix(string(p), string(labelMark)); names {
		cell.Label = label
	}
	return cell
}

// FixedPolicies returns the five rules that λ* is measured against, from the lowest λ to the highest.
func FixedPolicies() []Policy { return []Policy{"0", "1/W^2", "1/W", "1", "W"} }

// At returns the λ that a rule or a number gives at w. The rules are "1/W^2", "1/W" and "W".
func (p Policy) At(w solver.Decimal) (solver.Decimal, error) {
	if err := (solver.Params{W: w}).Validate(); err != nil {
		return 0, err
	}
	switch strings.ToUpper(string(p)) {
	case "1/W^2", "1/W²":
		return w.InverseSquare(), nil
	case "1/W":
		return w.Inverse(), nil
	case "W":
		return w, nil
	}
	lambda, err := solver.ParseDecimal(string(p))
	if err != nil {
		return 0, fmt.Errorf("%w, or one of the words 1/W^2, 1/W and W", err)
	}
	return lambda, solver.Params{W: w, Lambda: solver.Both(lambda)}.Validate()
}
