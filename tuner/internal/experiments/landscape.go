package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/tuner"
)

// survey says which landscape to record: so many generated instances, at the
// openers and at so many steps of λ on a square-root scale.
type survey struct {
	domain           domains.Name
	size, heuristic  string
	w                solver.Decimal
	instances, steps int
}

var surveys = []survey{
	{"pancake", "18", "gap-2", 5 * solver.One, 2000, 40},
	{"pancake", "14", "gap-2", 2 * solver.One, 2000, 40},
	{"pancake", "18", "gap-1", solver.Round(1.5), 2000, 40},
	{"hanoi", "8", "pdb-6+2", solver.Round(1.5), 2000, 40},
	{"hanoi", "8", "pdb-5+3", 5 * solver.One, 2000, 40},
	{"stp", "3x4", "md", 5 * solver.One, 2000, 24},
	{"mazes", "", "octile", 10 * solver.One, 200, 16},
}

const (
	// The race's constants were chosen on the instances of seed 5.
	surveySeed = 71
	// A search is recorded as taking at most this many expansions.
	surveyLimit = 100_000
	// A λ that takes hopelessFactor times the least so far on the first instances
	// would be most of the bill. It is searched on those alone, and they repeat.
	pilotInstances, hopelessFactor = 25, 3
)

func (s survey) String() string {
	return fmt.Sprintf("%s%s-%s-w%s-%dx%d", s.domain, s.size, s.heuristic, s.w, s.instances, s.steps)
}

func (s survey) grid() []solver.Decimal {
	grid := []solver.Decimal{s.w.InverseSquare(), s.w.Inverse(), solver.One}
	for step := range s.steps + 1 {
		grid = append(grid, s.w*solver.Decimal(step*step)/solver.Decimal(s.steps*s.steps))
	}
	slices.Sort(grid)
	return slices.Compact(grid)
}

func (s survey) search(ctx context.Context, set *instances.Set, lambda solver.Decimal) (expansions []float64, err error) {
	params := solver.Params{W: s.w, Lambda: solver.Both(lambda), Limit: surveyLimit}
	solutions, err := tuner.Solve(ctx, []tuner.Batch{{Set: set, Heuristic: s.heuristic, Params: params}}, tuner.Options{Jobs: 1})
	if err != nil {
		return nil, err
	}
	for _, solution := range solutions[0] {
		expansions = append(expansions, float64(solution.Expansions))
	}
	return expansions, nil
}

// landscape holds the expansions at each λ of a grid, by instance.
type landscape struct {
	Grid       []solver.Decimal
	Expansions [][]float64
}

// at returns the expansions at the grid's nearest λ. Only 0 itself counts as 0,
// where the landscape jumps.
func (l landscape) at(lambda solver.Decimal) []float64 {
	above, exact := slices.BinarySearch(l.Grid, lambda)
	if !exact && above > 1 && lambda-l.Grid[above-1] < l.Grid[above]-lambda {
		return l.Expansions[above-1]
	}
	return l.Expansions[above]
}

// part returns the landscape of count instances, from first on and wrapping around.
func (l landscape) part(first, count int) landscape {
	part := landscape{Grid: l.Grid}
	for _, row := range l.Expansions {
		part.Expansions = append(part.Expansions, slices.Concat(row, row)[first%len(row):][:count])
	}
	return part
}

// record searches a survey's landscape, unless an earlier run has kept it.
func (l *lab) record(ctx context.Context, s survey, seed int) (landscape, error) {
	return kept(l, fmt.Sprintf("landscape-%s-seed%d", s, seed), func() (landscape, error) {
		l.progressf("recording %s", s)
		return s.record(ctx, seed)
	})
}

func (s survey) record(ctx context.Context, seed int) (recorded landscape, err error) {
	set, err := (&instances.Loader{Size: s.size}).Load(s.domain, instances.Spec(fmt.Sprintf("random:%d:%d", s.instances, seed)))
	if err != nil {
		return recorded, err
	}
	recorded = landscape{Grid: s.grid()}
	pilot, least := *set, math.Inf(1)
	pilot.Instances = set.Instances[:pilotInstances]
	for _, lambda := range recorded.Grid {
		row, err := s.search(ctx, &pilot, lambda)
		if err != nil {
			return recorded, err
		}
		if least = min(least, floats.Sum(row)); floats.Sum(row) > hopelessFactor*least {
			row = slices.Repeat(row, s.instances/pilotInstances)
		} else if row, err = s.search(ctx, set, lambda); err != nil {
			return recorded, err
		}
		recorded.Expansions = append(recorded.Expansions, row)
	}
	return recorded, nil
}

// replayed is a puzzle whose searches are read from a landscape.
type replayed struct {
	landscape
	number int
}

func (r replayed) String() string                   { return fmt.Sprint("instance ", r.number) }
func (r replayed) Task(string) (solver.Task, error) { return r, nil }
func (r replayed) Check(int) error                  { return nil }

func (r replayed) Search(_ context.Context, _ *solver.Workspace, params solver.Params) (solver.Solution[string], error) {
	result := solver.Result{Status: solver.Solved, Expansions: int64(r.at(params.Lambda.Forward)[r.number])}
	if params.Limit > 0 && result.Expansions > params.Limit {
		result = solver.Result{Status: solver.Stopped, Expansions: params.Limit}
	}
	return solver.Solution[string]{Result: result}, nil
}

// set returns count of the landscape's instances; pick gives the number of each in turn.
func (l landscape) set(count int, pick func(position int) int) *instances.Set {
	puzzles := make([]replayed, count)
	for i := range puzzles {
		puzzles[i] = replayed{l, pick(i)}
	}
	return instances.NewSet("replayed", "landscape", puzzles)
}
