package tuner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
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

// AnsweringRunner is a Runner that tells more than one figure. Answer is called in place of Run.
type AnsweringRunner interface {
	Runner
	Answer(ctx context.Context, call Call) (Answer, error)
	// TakesLimit reports whether it is told [Call.Limit], so that searches can be stopped without a cap.
	TakesLimit() bool
}

// inModeOf returns r in the mode of a study's runner, given by its stored name, if r has modes.
func inModeOf(r Runner, stored string) Runner {
	if command, hasModes := r.(interface{ InModeOf(stored string) Runner }); hasModes {
		return command.InModeOf(stored)
	}
	return r
}

// Answer is what a runner tells of one search.
type Answer struct {
	// Status is [solver.Solved], [solver.Stopped] at the call's limit, or [studies.RejectedSearch].
	// Empty means solved, unless the objective has reached a [Call.Bound].
	Status solver.Status
	// Measures has those that the runner reports, each from 0 to 1e15. A solved search needs the objective.
	Measures map[kind.Measure]float64
}

func takesLimit(runner Runner) bool {
	answering, ok := runner.(AnsweringRunner)
	return ok && answering.TakesLimit()
}

// ErrTimeOut marks a run that took too long. It rejects a trial if another is
// complete, and is otherwise a failure like any other.
var ErrTimeOut = evaluate.ErrTimeOut

// TimedRunner is a Runner that says after how long a run ends in [ErrTimeOut]. A trial
// that was rejected under a shorter time-out is tried again.
type TimedRunner interface {
	Runner
	Timeout() time.Duration
}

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
	// Bound is for a CappedRunner that takes no Limit, in the unit of its figure: whole, unless it is
	// the cap or in seconds. A figure at or above it means that the run was stopped.
	Bound float64
	// Configuration is a positive number that stands for the cell and the values, in every run alike.
	Configuration int
	// Objective is the measure that is minimised.
	Objective kind.Measure
	// Limit is the value of the objective at which the search may stop, or 0 if it must run to its end.
	Limit float64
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
	case params.Limit > 0 && most == 0 && !takesLimit(runner):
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
	label        string
}

func (o outside) Cap() float64 {
	if takesLimit(o.runner) {
		return cmp.Or(o.cap, evaluate.Unlimited)
	}
	return o.cap
}

// Key has the objective, since that decides what the runner's figure is stored as.
func (o outside) Key() string {
	if o.objective != "" {
		return fmt.Sprintf("%s (seed %d, %s)", o.runner, o.seed, o.objective)
	}
	return fmt.Sprintf("%s (seed %d)", o.runner, o.seed)
}

func (o outside) Solve(ctx context.Context, _ *pool.Worker, job evaluate.Job) (studies.Search, error) {
	call, began := o.call(job), time.Now()
	answer, err := o.ask(ctx, call)
	search := studies.Search{Cost: math.NaN(), Seconds: time.Since(began).Seconds()}
	if err != nil {
		return search, err
	}
	if err := answer.fill(&search, call); err != nil {
		return studies.Search{}, fmt.Errorf("%s, on %q, %w", o.runner, job.Instance(), err)
	}
	return search, nil
}

func (o outside) call(job evaluate.Job) Call {
	setting := job.Setting
	call := Call{
		Trial: job.Configuration, Position: job.Position, Seed: o.seed, Instance: job.Instance(),
		Algorithm: setting.Algorithm, W: setting.W, Lambda: setting.Lambda, Shape: setting.Shape, Own: setting.Own,
		PerDirection: o.perDirection, Objective: cmp.Or(o.objective, kind.Expansions),
	}
	id := fnv.New32a()
	fmt.Fprintf(id, "%q %q %q %q %q %q",
		job.Set.Domain, job.Set.Size, setting.Heuristic, o.label, call.Objective, call.Flags())
	call.Configuration = int(id.Sum32()%math.MaxInt32) + 1 // it fits a C int

	limit := job.Limit
	if o.objective != kind.Seconds {
		limit = max(math.Ceil(limit), 1)
	}
	if limit = min(limit, o.Cap()); limit < 1<<62 {
		call.Limit = limit
	}
	if !takesLimit(o.runner) {
		call.Bound = call.Limit
	}
	return call
}

func (o outside) ask(ctx context.Context, call Call) (Answer, error) {
	if answering, ok := o.runner.(AnsweringRunner); ok {
		return answering.Answer(ctx, call)
	}
	value, err := o.runner.Run(ctx, call)
	if math.IsInf(value, 1) {
		return Answer{Status: studies.RejectedSearch}, err
	}
	return Answer{Measures: map[kind.Measure]float64{call.Objective: value}}, err
}

// fill puts the answer to a call into a search. A count that is not reported stays 0.
func (a Answer) fill(search *studies.Search, call Call) error {
	search.Status = cmp.Or(a.Status, solver.Solved)
	if a.Status == studies.RejectedSearch {
		return nil
	}
	value, reported := a.Measures[call.Objective]
	atBound := a.Status == "" && call.Bound > 0 && value >= call.Bound
	for measure, figure := range a.Measures {
		if atBound && measure == call.Objective {
			figure, search.Status = call.Bound, solver.Stopped
		}
		if !(figure >= 0 && figure <= 1e15) {
			return fmt.Errorf("gave %v as its %s; it must give a number from 0 to 1e15, or Inf", figure, measure)
		}
		if measure == kind.Cost || slices.Contains(kind.Objectives(), measure) {
			*search = search.WithMeasure(measure, figure)
		}
	}
	switch {
	case search.Status == solver.Solved && reported:
		return nil
	case search.Status == solver.Solved:
		return fmt.Errorf("did not give its %s; an answer must have the objective", call.Objective)
	case search.Status != solver.Stopped:
		return fmt.Errorf("gave the status %q; it must be solved, stopped or rejected", a.Status)
	case call.Limit == 0 || reported && value < call.Limit && call.Objective != kind.Seconds: // times are rounded
		return errors.New("stopped without having reached a limit of ours; to give up, it must answer rejected")
	}
	*search = search.WithMeasure(call.Objective, call.Limit)
	search.Cost = math.NaN()
	return nil
}
