package plan

import (
	"maps"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

// Search is the choices that solve and test share, some of which do not go together.
type Search struct {
	Cells      table.Filter
	Algorithms []solver.Algorithm
	// Values overrides further values, by name.
	Values map[string]string
	Bounds []solver.Bound
	// Runner is the outside solver, or nil.
	Runner tuner.Runner
}

// Check refuses a choice that the runner or one of the algorithms cannot follow.
func (s Search) Check() error {
	takesNoValues := func(a solver.Algorithm) bool { return a != solver.WBAE && a != solver.XBAE }
	runsXBAE := slices.Contains(s.Algorithms, solver.XBAE)
	usualBound := slices.Equal(s.Bounds, []solver.Bound{solver.GCD})
	switch {
	case s.Runner != nil && (slices.ContainsFunc(s.Algorithms, takesNoValues) || !usualBound):
		return usage.Errorf("--runner is told values alone, and has its own stop rule; " +
			"leave out --bound, and any --algorithm but wbae and xbae")
	case !runsXBAE && len(s.Values) > 0:
		name := slices.Min(slices.Collect(maps.Keys(s.Values)))
		return usage.Errorf("--%s is one of xbae's values; add --algorithm xbae, or leave it out", name)
	case !runsXBAE:
	case slices.Contains(s.Bounds, solver.ALB):
		return usage.Errorf("--bound alb is not proved for xbae; choose gcd or plain")
	case s.Cells.PerDirection:
		return usage.Errorf("xbae takes one λ for both directions; leave out --per-direction")
	}
	return nil
}
