package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/plan"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
	"github.com/lambdatune/lambdatune/tuner/internal/verdict"
	"github.com/lambdatune/lambdatune/tuner/internal/words"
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
		t.defineTimeLimit(flags,
			"end after this long, like 20m, with the time shared between the cells; running again goes on")
		t.db.defineWritable(flags)
		t.resources.define(flags, &t.sets)
		t.out.defineShown(flags, cppHeader)
		return t.run
	},
}

// studyFlags is the flags that say what to tune.
type studyFlags struct {
	plan.Tune
	chosen cellFlags
	sets   setFlags
	split  splitFlags
	runner runnerFlags
	// parameters declares the runner's own, each as NAME=RANGE.
	parameters []string
}

func (s *studyFlags) define(flags *pflag.FlagSet) {
	s.chosen.define(flags)
	s.chosen.defineAlgorithm(flags, "what to tune: wbae's λ, or xbae's λ, gamma, omega, share and turn")
	flags.Var(one(&s.Study.Trials, "int", within(1, tuner.MaxTrials)), "trials",
		fmt.Sprintf("trials per study in total, with those already stored (default: %d, and %d for xbae)",
			kind.Single.Trials(), kind.XBAE.Trials()))
	flags.Var(choice(&s.Study.Protocol, tuner.Fast, tuner.Quick, tuner.Paper), "protocol",
		"fast drops losing trials early; quick is for hard problems, and leaves the hardest instances out; "+
			"paper runs each trial on all instances (default: fast)")
	flags.Var(choice(&s.Study.Objective, kind.Objectives()...), "objective",
		"what to minimise; generated nodes stand for memory (default: expansions)")
	flags.Var(one(&s.Study.Budget, "work", parseWork), "budget",
		"what each study may spend of its objective, like 200M; implies --protocol quick "+
			"(default: by the cost of its set)")
	flags.Var(one(&s.Study.MaxCostRatio, "ratio", parseCostRatio), "max-cost-ratio",
		"the most that the winner's paths may cost over the optimum, in total, like 1.05 (default: no limit but W)")
	flags.BoolVar(&s.chosen.PerDirection, "per-direction", false,
		"tune a forward and a backward λ, starting from the best single one")
	s.chosen.defineLabel(flags, "a name that tells this study from others of its cell")
	flags.StringVar((*string)(&s.Lowest), "lambda-min", "0", "the lowest λ to try: a `number`, 1/W^2 or 1/W")
	flags.StringVar((*string)(&s.Highest), "lambda-max", "W", "the highest λ to try: a `number`, 1/W^2, 1/W or W")
	flags.StringArrayVar(&s.Study.Try, "try", nil,
		"add a trial with these `values`, like lambda=0.05,turn=gain; the others are the best trial's; may be repeated")
	flags.Var(one(&s.StartFrom, "builtin|file", parseWord[string]), "start-from",
		"open with the values of the nearest cells of a table or a database")
	s.split.define(flags, "moves the sampler, the order of the instances and --split")
	flags.Var(one(&s.TestInstances, "set", parseWord[instances.Spec]), "test-instances",
		"the set to keep apart, and to test on later (default: test)")
	s.sets.define(flags, &s.chosen, "tuning, for xbae enlarged where that is cheap")
	flags.BoolVar(&s.Confirm, "confirm", false,
		"after the trials, run the finalists on fresh instances until the winner is within 1% of the best of them")
	flags.Var(one(&s.ConfirmBudget, "times", parseMultiple), "confirm-budget",
		"confirm, with at most so many times what the trials spent "+
			"(default: 0.3 for dear cells, up to 100 for cheap ones)")
	flags.Var(one(&s.FreshInstances, "set", parseWord[instances.Spec]), "confirm-instances",
		"confirm, on this set (default: drawn like the tuning set, or half of your own file)")
	s.runner.define(flags, &s.sets)
	flags.StringArrayVar(&s.parameters, "parameter", nil,
		"tune a parameter of --runner too, given as `name=range`: tie=low,high, width=1..1000:log or "+
			"decay=0.1..0.9; may be repeated")
	s.runner.defineUnchanged(flags)
}

// plan returns what the parsed flags ask of the database at path.
func (s *studyFlags) plan(c console, path string) (p plan.Tune, err error) {
	p = s.Tune
	if p.Study.Protocol, err = plan.Protocol(p.Study); err != nil {
		return p, err
	}
	p.DB, p.Sets, p.Instances, p.Study.Seed = path, s.sets.tell(c), s.sets.spec, s.split.seed
	if s.split.share != 0 {
		if p.TestInstances != "" {
			return p, usage.Errorf("--split makes the test set; leave out --test-instances")
		}
		if p.Instances, p.TestInstances, err = s.split.parts(p.Instances); err != nil {
			return p, err
		}
	}
	if p.Study.Runner, err = s.runner.open(&s.sets); err != nil {
		return p, err
	}
	if p.Study.Parameters, err = plan.Parameters(s.parameters, p.Study.Runner); err != nil {
		return p, err
	}
	p.Cells, err = s.chosen.cells()
	return p, err
}

type tuneFlags struct {
	studyFlags
	timeLimit time.Duration
	db        database
	resources resources
	out       output
}

func (t *tuneFlags) defineTimeLimit(flags *pflag.FlagSet, help string) {
	flags.Var(one(&t.timeLimit, "duration", parseTimeLimit), "time-limit", help)
	flags.Lookup("time-limit").DefValue = ""
}

func (t *tuneFlags) run(ctx context.Context, c console) error {
	defer t.runner.close()
	began := time.Now()
	err := cmp.Or(t.resources.check(), t.out.prepareFor(&t.sets, t.db.path))
	if err != nil {
		return err
	}
	asked, err := t.plan(c, t.db.path)
	if err != nil {
		return err
	}
	wanted, late, err := asked.StudiesBy(ctx, t.resources.options(), began, t.timeLimit)
	if err != nil {
		return err
	}
	var summary tuner.Summary
	err = t.resources.with(c, func(options tuner.Options) error {
		options.RunnerUnchanged = t.runner.unchanged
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
		err = errors.Join(err,
			fmt.Errorf("the time was up before %s had a tuning set; run again to go on", words.Join(late, "; ")))
	}
	err = errors.Join(err, t.out.writeTable(c, studies.Table(summary.Studies)))
	verdict.Advise(summary, c.notef)
	printSummary(c, summary, time.Since(began))
	return err
}

func printSummary(c console, summary tuner.Summary, elapsed time.Duration) {
	c.conclude(fmt.Sprintf("%s, %s, peak memory %s.",
		verdict.Work(summary), elapsed.Round(10*time.Millisecond), machine.Bytes(machine.PeakMemory())))
}
