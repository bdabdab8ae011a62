package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/optima"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

// Under the protocol quick, an instance is too hard if the winner needs so many times the cap of its last stage.
const tooHard = 4

// Sweep is a valid sweep to run.
type Sweep struct {
	// Study has the points to measure as its Sweep.
	Study *studies.Study
	Set   *instances.Set
	// Solver is nil for ours.
	Solver evaluate.Solver
	// Cap is the multiple of the winner's total at which a point is given up. It may be +Inf.
	Cap float64
}

// Run measures and stores the points of the sweeps, and fills them in. A sweep that
// cannot be measured loses its points, and the error then wraps [evaluate.ErrIncomplete].
func Run(ctx context.Context, session *evaluate.Session, sweeps []Sweep) error {
	runs, shared := make([]*run, len(sweeps)), optima.Shared{}
	for i, s := range sweeps {
		r := &run{Sweep: s, evaluator: session.Evaluator(s.Solver, s.Study.Objective)}
		searches := (len(s.Study.Sweep) + 1) * len(s.Set.Instances)
		r.progress = session.Progress.Add(s.Study.Cell.String(), searches, s.Study.Cell)
		// Only a study that ran on the whole set has paid for all its optima.
		if best, _ := s.Study.Best(); s.Study.MaxCostRatio > 0 && best.State == studies.Complete {
			r.optima = shared.For(session, optima.Request{
				Set: s.Set, Row: s.Study.Row, Source: optima.Source{Stated: true, Searched: true},
				Runner: s.Solver, Objective: s.Study.Objective,
			})
		}
		runs[i] = r
	}
	err := session.Workers.Run(ctx, len(runs), func(ctx context.Context, worker *pool.Worker, i int) error {
		if err := runs[i].measureAll(ctx, worker); err != nil {
			return fmt.Errorf("%s: %w", sweeps[i].Study.Cell, err)
		}
		return nil
	})
	if err := session.Finish(ctx, err); err != nil {
		return err
	}
	for _, r := range runs {
		if r.shortfall != "" {
			err = errors.Join(err,
				fmt.Errorf("the sweep of %s is %w: %s", r.Study.Cell, evaluate.ErrIncomplete, r.shortfall))
		}
	}
	return err
}

// run is one sweep while it runs.
type run struct {
	Sweep
	evaluator *evaluate.Evaluator
	progress  *progress.Part
	// optima is nil unless the paths are to be measured.
	optima *optima.Costs
	// positions are those of the instances that the winner solves, and winner has its results on them.
	positions []int
	winner    []evaluate.Result
	// shortfall says what more memory or time would add.
	shortfall string
}

func (r *run) measureAll(ctx context.Context, worker *pool.Worker) error {
	defer r.progress.Start()()
	db, size := r.evaluator.DB, len(r.Set.Instances)
	if err := r.evaluator.Use(ctx, r.Set); err != nil {
		return err
	}
	if err := db.SaveSweep(ctx, r.Study, r.Study.Sweep...); err != nil {
		return err
	}
	if err := r.measureWinner(ctx, worker); err != nil {
		return err
	}
	if len(r.positions) == 0 {
		r.Study.Sweep = nil
		r.shortfall = "the tuned values solve no instance now; allow the memory and time that they were tuned with"
	}
	for i := range r.Study.Sweep {
		point := &r.Study.Sweep[i]
		if err := r.measure(ctx, worker, point); err != nil {
			return err
		}
		if err := db.SaveSweep(ctx, r.Study, *point); err != nil {
			return err
		}
		r.progress.Reach((i+2)*size, "", "")
	}
	return nil
}

func (r *run) cache(ctx context.Context, values kind.Values) (*evaluate.Cache, error) {
	contender := studies.Contender{Algorithm: r.Study.Kind().Algorithm()}.With(values)
	return r.evaluator.Cache(ctx, contender.Setting(r.Study.Cell, solver.GCD), len(r.Study.Trials))
}

// measureWinner finds the instances to sweep on. Unless the study is a quick one, they are all, and stored.
func (r *run) measureWinner(ctx context.Context, worker *pool.Worker) error {
	winner, _ := r.Study.Winner()
	best, _ := r.Study.Best()
	limit := cmp.Or(tooHard*best.Cap, evaluate.Unlimited)
	cache, err := r.cache(ctx, winner.Values())
	if err != nil {
		return err
	}
	results := make([]evaluate.Result, len(r.Set.Instances))
	err = worker.Share(ctx, len(results), func(ctx context.Context, worker *pool.Worker, i int) (err error) {
		defer r.progress.Advance(1, "")
		if results[i], err = cache.Get(ctx, worker, i, limit); errors.Is(err, evaluate.ErrTimeOut) {
			return nil
		}
		return err
	})
	for position, result := range results {
		// A search that was stored under a higher limit counts as one that was not.
		if result.Status == solver.Solved && result.Value < limit {
			r.positions, r.winner = append(r.positions, position), append(r.winner, result)
		}
	}
	return err
}

func valuesOf(results []evaluate.Result) []float64 {
	values := make([]float64, len(results))
	for i, result := range results {
		values[i] = result.Value
	}
	return values
}

// measure fills in a point.
func (r *run) measure(ctx context.Context, worker *pool.Worker, point *studies.SweepPoint) error {
	count, reference := float64(len(r.positions)), valuesOf(r.winner)
	total := floats.Sum(reference)
	ceiling := r.Cap * cmp.Or(total, count*evaluate.PerExpansion(r.Study.Objective))
	results, spent, err := r.search(ctx, worker, point.Values, ceiling)

	point.Instances, point.LeftOut = len(r.positions), len(r.Set.Instances)-len(r.positions)
	point.Mean, point.Ratio = spent/count, studies.Interval{Estimate: total / spent, Low: math.NaN(), High: math.NaN()}
	if !math.IsInf(ceiling, 1) {
		point.Cap = ceiling
	}
	described := r.Study.Kind().Describe(point.Values)
	for _, result := range results {
		if result.Status == solver.Solved {
			point.Solved++
		} else if result.Status == solver.OutOfMemory && spent < ceiling {
			r.shortfall = fmt.Sprintf("at %s, a search ran out of memory %s", described, r.evaluator.Shortage())
		}
	}
	switch timedOut := errors.Is(err, evaluate.ErrTimeOut); {
	case timedOut || errors.Is(err, errRejected):
		point.Mean, point.Ratio.Estimate = math.NaN(), math.NaN()
		if timedOut {
			r.shortfall = fmt.Sprintf("at %s, a run timed out; raise --runner-timeout, and run again", described)
		}
		return nil
	case err != nil || point.Solved < point.Instances:
		return err
	}
	point.Ratio = studies.PairedRatio(reference, valuesOf(results))
	point.CostRatio, err = r.costRatio(ctx, worker, results)
	return err
}

var (
	errCapped   = errors.New("the cap is reached")
	errRejected = errors.New("the runner has rejected the values")
)

// search runs values on the instances in order, until their total reaches a ceiling. It returns the results
// before that, and the total. Spare workers search ahead, each with a limit no lower than its real one
// will be; results count strictly in order, so the outcome is that of one worker with nothing stored.
func (r *run) search(
	ctx context.Context, worker *pool.Worker, values kind.Values, ceiling float64,
) (counted []evaluate.Result, spent float64, err error) {
	cache, err := r.cache(ctx, values)
	if err != nil {
		return nil, 0, err
	}
	type outcome struct {
		evaluate.Result
		err error
	}
	var mu sync.Mutex
	var end error
	ahead := map[int]outcome{}
	err = worker.Share(ctx, len(r.positions), func(ctx context.Context, worker *pool.Worker, step int) error {
		mu.Lock()
		limit := ceiling - spent
		for earlier, o := range ahead {
			if earlier < step {
				limit -= math.Floor(o.Value)
			}
		}
		mu.Unlock()
		var o outcome
		if limit > 0 {
			o.Result, o.err = cache.Get(ctx, worker, r.positions[step], limit)
		}
		r.progress.Advance(1, "")

		mu.Lock()
		defer mu.Unlock()
		ahead[step] = o
		for o, ready := ahead[len(counted)]; ready && end == nil; o, ready = ahead[len(counted)] {
			delete(ahead, len(counted))
			switch {
			case o.err != nil:
				end = o.err
			case o.Status == studies.RejectedSearch:
				end = errRejected
			case o.Value >= ceiling-spent:
				end, spent = errCapped, ceiling
			default:
				counted, spent = append(counted, o.Result), spent+o.Value
			}
		}
		return end
	})
	if errors.Is(err, errCapped) {
		err = nil
	}
	return counted, spent, err
}

// costRatio returns the total cost of the paths over that of the optima, or 0 if that is not wanted.
func (r *run) costRatio(ctx context.Context, worker *pool.Worker, results []evaluate.Result) (float64, error) {
	if r.optima == nil {
		return 0, nil
	}
	winner, _ := r.Study.Winner()
	if err := r.optima.Find(ctx, worker, r.positions, winner.Own, func() {}); err != nil {
		return 0, err
	}
	var total, optimal float64
	for step, result := range results {
		optimum := r.optima.At(r.positions[step])
		if math.Abs(result.Cost-optimum.Cost) <= optimum.Tolerance {
			result.Cost = optimum.Cost
		}
		total, optimal = total+result.Cost, optimal+optimum.Cost
	}
	if total == optimal { // both may be 0
		return 1, nil
	}
	return total / optimal, nil
}
