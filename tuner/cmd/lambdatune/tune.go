package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

var tuneCommand = command{
	name: "tune", summary: "find λ* for each selected domain, heuristic and W", resumes: true,
	about: `Runs a study for each selected cell and prints the table of λ*. Every search is stored,
so the same command resumes an interrupted run, and a higher --trials continues a finished one.
--algorithm xbae tunes the shape and the turns of the search with λ, for fewer expansions.
--confirm settles the result on fresh instances, and says how near the best it is.`,
	example: "lambdatune tune --domain hanoi,pancake --heuristic pdb-10+2,gap-1 -w 1.5,2",
	define: func(flags *pflag.FlagSet) action {
		var t tuneFlags
		t.define(flags)
		t.defineTimeLimit(flags, "end after this long, like 20m, with the time shared between the cells; running again goes on")
		t.db.defineWritable(flags)
		t.resources.define(flags, &t.sets)
		t.out.defineShown(flags, cppHeader)
		return t.run
	},
}

type tuneFlags struct {
	studyFlags
	timeLimit time.Duration
	db        database
	resources resources
	out       output
}

func (t *tuneFlags) defineTimeLimit(flags *pflag.FlagSet, usage string) {
	flags.Var(one(&t.timeLimit, "duration", parseTimeLimit), "time-limit", usage)
	flags.Lookup("time-limit").DefValue = ""
}

func (t *tuneFlags) run(ctx context.Context, c console) error {
	began := time.Now()
	if err := cmp.Or(t.resources.check(), t.out.prepare(t.db.path, t.sets.spec, t.testSpec, t.freshSpec)); err != nil {
		return err
	}
	wanted, late, err := t.load(ctx, c, began)
	if err != nil {
		return err
	}
	var summary tuner.Summary
	err = t.resources.with(c, func(options tuner.Options) error {
		if t.timeLimit > 0 {
			options.Deadline = began.Add(t.timeLimit)
		}
		return t.db.update(ctx, func(db *studies.DB) (err error) {
			summary, err = tuner.Tune(ctx, db, wanted, options)
			return err
		})
	})
	if err != nil && !errors.Is(err, tuner.ErrIncomplete) {
		return err
	}
	if len(late) > 0 {
		err = errors.Join(err, fmt.Errorf("the time was up before %s had a tuning set; run again to go on", join(late, "; ")))
	}
	err = errors.Join(err, t.out.writeTable(c, studies.Table(summary.Studies)))
	printAdvice(c, summary)
	printSummary(c, summary, time.Since(began))
	return err
}

// load keeps to the time limit, though reading a file cannot be interrupted. Sizing
// the sets may take most of the time, but leaves some to store them.
func (t *tuneFlags) load(ctx context.Context, c console, began time.Time) ([]tuner.Study, []table.Cell, error) {
	options := t.resources.options()
	if t.timeLimit == 0 {
		return t.studies(ctx, c, t.db.path, options)
	}
	const grace = 1500 * time.Millisecond
	options.Deadline = began.Add(t.timeLimit / 4 * 3)
	var wanted []tuner.Study
	var late []table.Cell
	done := make(chan error, 1)
	go func() {
		var err error
		wanted, late, err = t.studies(ctx, c, t.db.path, options)
		done <- err
	}()
	select {
	case err := <-done:
		return wanted, late, err
	case <-time.After(time.Until(began.Add(t.timeLimit).Add(grace))):
		return nil, nil, errors.New("the time was up while the instances were read, so no cell was tuned; raise --time-limit")
	}
}

func printAdvice(c console, summary tuner.Summary) {
	for _, study := range summary.Studies {
		if limit, ok := study.Edge(); ok {
			c.notef("warning: %s: λ* lies on the edge of the range, at %s, and a better λ may lie beyond; widen --lambda-min or --lambda-max, with a --label of its own", study.Cell, limit)
		}
	}
	if doubtful := summary.Doubtful; len(doubtful) > 0 {
		const named = 3
		names := join(doubtful[:min(len(doubtful), named)], "; ")
		if len(doubtful) > named {
			names += fmt.Sprintf(" and %d more", len(doubtful)-named)
		}
		c.notef("note: the result is doubtful for %s: on other instances, another trial could be over 5%% better. Add --confirm to settle that.", names)
	}
	if summary.TimeUp {
		c.notef("note: the time limit is reached, and the values are the best so far; run the same command again to go on.")
	}
}

func printSummary(c console, summary tuner.Summary, elapsed time.Duration) {
	var trials int
	var spent, confirming float64
	for _, study := range summary.Studies {
		if trials, spent = trials+len(study.Trials), spent+study.Spent(); study.Confirmation != nil {
			confirming += study.Confirmation.Spent
		}
	}
	more := ""
	if confirming > 0 {
		more = fmt.Sprintf(", and %.0f more to confirm", confirming)
	}
	c.conclude(fmt.Sprintf("Studies: %d, with %d trials that spent %.0f expansions%s. This run: %d searches, %d expansions, %s, peak memory %s.",
		len(summary.Studies), trials, spent, more, summary.Searches, summary.Expansions, elapsed.Round(10*time.Millisecond), machine.Bytes(machine.PeakMemory())))
}
