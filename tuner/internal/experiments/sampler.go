package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"syscall"
	"time"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
)

// sampler measures how near the sampler gets to a known optimum, and what it costs.
func (l *lab) sampler(ctx context.Context) (sheets []sheet.Sheet, err error) {
	for _, part := range []func(context.Context) (sheet.Sheet, error){l.misses, l.againstOptuna, l.longStudy} {
		results, err := part(ctx)
		if err != nil {
			return sheets, err
		}
		sheets = append(sheets, results)
	}
	return sheets, nil
}

// distanceTo is a Runner whose cost is |λ − a|.
type distanceTo float64

func (a distanceTo) String() string { return fmt.Sprint("distance to ", float64(a)) }

func (a distanceTo) Run(_ context.Context, call tuner.Call) (float64, error) {
	return math.Abs(float64(call.Lambda.Forward)/float64(solver.One) - float64(a)), nil
}

// miss tunes λ in [0, 1] by the paper's protocol, in a new database, and returns |λ* − a|.
func (l *lab) miss(ctx context.Context, a distanceTo, trials int, seed int64) (float64, error) {
	set, err := new(instances.Loader).Load(domains.Pancake, "random:1:1")
	if err != nil {
		return 0, err
	}
	study := tuner.Study{Set: set, Heuristic: "gap", W: solver.One, Protocol: tuner.Paper, Trials: trials, Seed: seed, Runner: a}
	summaries, err := l.tuneInTurn(ctx, study)
	if err != nil {
		return 0, err
	}
	best, _ := summaries[0].Studies[0].Best()
	return best.Value, nil
}

func (l *lab) misses(ctx context.Context) (sheet.Sheet, error) {
	const targets = 150
	results := sheet.Sheet{Title: "|λ* − a| on |λ − a| over [0, 1], by the paper's protocol", Columns: []string{"values of a", "trials", "median", "90th percentile", "worst"}}
	l.progressf("one dimension")
	random, misses := rand.New(rand.NewPCG(1, 0)), make([]float64, targets)
	for i := range misses {
		var err error
		if misses[i], err = l.miss(ctx, distanceTo(random.Float64()), tuner.DefaultTrials, int64(i+1)); err != nil {
			return results, err
		}
	}
	results.Add(sheet.Int(targets), sheet.Int(tuner.DefaultTrials),
		sheet.Fixed(quantile(0.5, misses), 5), sheet.Fixed(quantile(0.9, misses), 5), sheet.Fixed(slices.Max(misses), 5))
	return results, nil
}

func (l *lab) longStudy(ctx context.Context) (sheet.Sheet, error) {
	const trials = 5000
	results := sheet.Sheet{Title: "A long study whose searches cost nothing", Columns: []string{"trials", "CPU-seconds"}}
	l.progressf("%d trials", trials)
	before, errBefore := ownCPU()
	_, err := l.miss(ctx, 0.3, trials, 1)
	after, errAfter := ownCPU()
	results.Add(sheet.Int(trials), sheet.Fixed((after-before).Seconds(), 1))
	return results, errors.Join(errBefore, err, errAfter)
}

func ownCPU() (time.Duration, error) {
	var used syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_SELF, &used)
	return time.Duration(used.Utime.Nano() + used.Stime.Nano()), err
}
