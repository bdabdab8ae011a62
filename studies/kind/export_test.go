package kind

import (
	"slices"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
)

// AddToXBAE gives XBAE* a further number from 0 to 1 until the test ends, as a later version might.
func AddToXBAE(t *testing.T, name string, usual solver.Decimal) {
	before := xbae.parameters
	xbae.parameters = append(slices.Clip(before), Parameter{
		Name: name, Symbol: name, usual: always(usual),
		ends: func(Region, Values) (from, to solver.Decimal) { return 0, solver.One },
		set:  func(v *Values, d solver.Decimal) { v.Own = v.Own.with(name, d.Padded()) },
		get: func(v Values) solver.Decimal {
			d, _ := solver.ParseDecimal(v.Own.Get(name)) // one that is not set is 0
			return d
		},
	})
	extended.Clear()
	t.Cleanup(func() {
		xbae.parameters = before
		extended.Clear()
	})
}
