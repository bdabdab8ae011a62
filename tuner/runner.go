package tuner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// Runner is a solver outside this program.
type Runner interface {
	// Run solves one instance and returns the figure to minimise, which is not
	// negative. +Inf rejects the values: a trial is dropped, and the study goes on.
	Run(ctx context.Context, call Call) (float64, error)
	// String names the solver. Stored results are found by this name.
	String() string
}

// CappedRunner is a Runner that can stop at a bound, as with irace's capping.
type CappedRunner interface {
	Runner
	// Cap returns the highest [Call.Bound], or 0 if it takes none after all.
	Cap() float64
}

// ErrTimeOut marks a run that took too long. It rejects a trial if another is
// complete, and is otherwise a failure like any other.
var ErrTimeOut = evaluate.ErrTimeOut

func capOf(runner Runner) float64 {
	if capped, ok := runner.(CappedRunner); ok {
		return capped.Cap()
	}
	return 0
}

// Call is one request to a Runner. Trial and Position count from 0.
type Call struct {
	Trial, Position int
	Seed            int64
	Instance        instances.Instance
	W               solver.Decimal
	Lambda          solver.Lambda
	PerDirection    bool
	// Algorithm is the one to run; empty means WBAE*.
	Algorithm solver.Algorithm
	// Shape is zero unless the algorithm is XBAE*.
	Shape solver.Shape
	// Own has the values of the runner's own parameters.
	Own kind.Own
	// Bound is for a CappedRunner, in the unit of its figure: whole, unless it is the
	// cap. A figure at or above it means that the run was stopped.
	Bound float64
}

// Flags returns the values to search with, as command-line flags.
func (c Call) Flags() []string {
	k, _ := kind.Of(c.Algorithm, c.PerDirection)
	values := kind.Values{Lambda: c.Lambda, Shape: c.Shape, Own: c.Own}
	return append([]string{"--weight", c.W.String()}, k.Arguments(values)...)
}

// checkOutside refuses a search that no call can ask of the runner, if there is one.
func checkOutside(runner Runner, most float64, params solver.Params) error {
	params = params.Standard()
	_, takesValues := kind.Of(params.Algorithm, false)
	switch {
	case runner == nil:
	case !takesValues:
		return fmt.Errorf("a runner is told values, not algorithms, so it cannot run %s; choose wbae or xbae",
			params.Algorithm)
	case params.Bound != solver.GCD || params.Path:
		return errors.New("a runner has its own stop rule and prints no path; leave out --bound and --path")
	case params.Limit > 0 && most == 0:
		return errors.New(
			"a runner can be stopped only through its bound; give --runner-cap, or leave out --max-expansions")
	}
	return nil
}

// outside is a Runner as an [evaluate.Solver].
type outside struct {
	runner       Runner
	seed         int64
	cap          float64
	objective    kind.Measure
	perDirection bool
}

func (o outside) Cap() float64 { return o.cap }

// Key has the objective, since that decides what the runner's figure is stored as.
func (o outside) Key() string {
	if o.objective != "" {
		return fmt.Sprintf("%s (seed %d, %s)", o.runner, o.seed, o.objective)
	}
	return fmt.Sprintf("%s (seed %d)", o.runner, o.seed)
}

func (o outside) Solve(ctx context.Context, _ *pool.Worker, job evaluate.Job) (studies.Search, error) {
	setting := job.Setting
	call := Call{
		Trial: job.Configuration, Position: job.Position, Seed: o.seed, Instance: job.Instance(),
		Algorithm: setting.Algorithm, W: setting.W, Lambda: setting.Lambda, Shape: setting.Shape, Own: setting.Own,
		PerDirection: o.perDirection, Bound: min(max(math.Ceil(job.Limit), 1), o.cap),
	}
	began := time.Now()
	value, err := o.runner.Run(ctx, call)
	result := studies.Search{Status: solver.Solved, Cost: math.NaN(), Seconds: time.Since(began).Seconds()}
	switch {
	case err != nil:
	case math.IsInf(value, 1):
		result.Status, value = studies.RejectedSearch, 0
	case call.Bound > 0 && value >= call.Bound:
		result.Status, value = solver.Stopped, call.Bound
	case !(value >= 0 && value <= 1e15):
		err = fmt.Errorf("%s gave %v for %q; it must give a number from 0 to 1e15, or Inf",
			o.runner, value, job.Instance())
	}
	return result.WithMeasure(o.objective, value), err
}
