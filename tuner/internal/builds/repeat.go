package builds

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

const (
	// sampleSize is how many stored searches of a set are run again.
	sampleSize = 3
	// secondOpinions is how often a search that has given another result must give that again, to count as changed.
	secondOpinions = 3
)

// Source is a set whose stored searches can be run again, with the solver that ran them.
type Source struct {
	Solver    evaluate.Solver
	Objective kind.Measure
	Set       *instances.Set
}

// finding is what running stored searches again has shown. The zero value means that there were none.
type finding struct {
	// agrees says that they gave the stored results, and varies that the runner does not repeat itself.
	agrees, varies bool
	// timed says that they vary only because they are times, which tells nothing of the runner's other results.
	timed bool
	// difference describes a search that now gives another result.
	difference string
}

type storedSearch struct {
	evaluate.Job
	result studies.Search
}

// sample returns a few cheap searches of a build, with different values, and on different instances if it can.
func (s Source) sample(ctx context.Context, db *studies.DB, cell table.Cell, build string) ([]storedSearch, error) {
	positions := map[string]int{}
	for position, instance := range s.Set.Instances {
		positions[instance.Content()] = position
	}
	var candidates, chosen []storedSearch
	most := cmp.Or(s.Solver.Cap(), evaluate.Unlimited)
	visit := func(content string, setting studies.Setting, result studies.Search) {
		position, inSet := positions[content]
		canBeAsked := cell.PerDirection || setting.Lambda.Forward == setting.Lambda.Backward
		if inSet && canBeAsked && result.Measure(s.Objective) < most {
			job := evaluate.Job{Setting: setting, Set: s.Set, Position: position, Objective: s.Objective, Limit: most}
			candidates = append(candidates, storedSearch{job, result})
		}
	}
	err := db.EachEndedSearch(ctx, cell, Of(s.Solver, build).Key(), visit)
	for _, strict := range []bool{true, false} {
		for _, next := range candidates {
			resembles := func(other storedSearch) bool {
				sameValues, sameInstance := other.Setting == next.Setting, other.Position == next.Position
				return sameValues && sameInstance || strict && (sameValues || sameInstance)
			}
			// Any build solves a trivial instance for nothing.
			isTrivial := next.result.Status == solver.Solved && next.result.Measure(s.Objective) == 0
			if len(chosen) < sampleSize && (!strict || !isTrivial) && !slices.ContainsFunc(chosen, resembles) {
				chosen = append(chosen, next)
			}
		}
	}
	return chosen, err
}

// repeat runs a sample of a build's searches again, and stores nothing.
func (u Use) repeat(ctx context.Context, db *studies.DB, worker *pool.Worker, build string) (finding, error) {
	var found finding
	for _, source := range u.Sources {
		if source.Objective == kind.Seconds {
			return finding{varies: true, timed: true}, nil
		}
		sample, err := source.sample(ctx, db, u.Cell, build)
		if err != nil {
			return found, err
		}
		for _, stored := range sample {
			switch next, err := source.compare(ctx, worker, stored); {
			case errors.Is(err, evaluate.ErrTimeOut): // a lower time-out or a busy machine is no other result
			case err != nil:
				return found, failure{err}
			case !next.agrees:
				return next, nil
			default:
				found = next
			}
		}
	}
	return found, nil
}

// failure is the runner's error in a search that it once finished.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

func (s Source) compare(ctx context.Context, worker *pool.Worker, stored storedSearch) (finding, error) {
	now, err := s.Solver.Solve(ctx, worker, stored.Job)
	if err != nil || s.same(now, stored.result) {
		return finding{agrees: true}, err
	}
	for range secondOpinions {
		again, err := s.Solver.Solve(ctx, worker, stored.Job)
		if err != nil || !s.same(again, now) {
			return finding{varies: true}, err
		}
	}
	return finding{difference: fmt.Sprintf("a search of %q gave %s, and now gives %s",
		stored.Instance(), s.describe(stored.result), s.describe(now))}, nil
}

func (s Source) same(a, b studies.Search) bool {
	return a.Status == b.Status && (a.Status != solver.Solved || a.Measure(s.Objective) == b.Measure(s.Objective))
}

func (s Source) describe(result studies.Search) string {
	if result.Status != solver.Solved {
		return fmt.Sprintf("%q", result.Status)
	}
	return strconv.FormatFloat(result.Measure(s.Objective), 'f', -1, 64)
}
