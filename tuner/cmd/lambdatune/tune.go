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
	about: `Finds λ*, the best λ, for each cell (a domain, a heuristic and a W), and prints a table of them. Each
cell gets a study, in which every trial tries one value. All searches are stored, so the same command resumes
an interrupted run, and a higher --trials continues a finished one. --algorithm xbae tunes four more values
with λ, for fewer expansions.`,
	example: "lambdatune tune --domain hanoi,pancake --heuristic pdb-10+2,gap-1 -w 1.5,2",
	define: func(flags *pflag.FlagSet) action {
		var t tuneFlags
		t.define(flags)
		t.defineTimeLimit(flags,
			"stop after this long, like 20m, sharing the time between the cells; run again to go on")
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
	s.chosen.defineAlgorithm(flags, "wbae tunes λ alone; xbae also tunes gamma, omega, share and turn")
	flags.Var(one(&s.Study.Trials, "int", within(1, tuner.MaxTrials)), "trials",
		fmt.Sprintf("trials for each study, counting those already stored (default: %d, and %d for xbae)",
			kind.Single.Trials(), kind.XBAE.Trials()))
	flags.Var(choice(&s.Study.Protocol, tuner.Fast, tuner.Quick, tuner.Paper), "protocol",
		"fast drops losing trials early; quick, for hard problems, also leaves out the hardest instances; "+
			"paper runs every trial on every instance (default: fast)")
	flags.Var(choice(&s.Study.Objective, kind.Objectives()...), "objective",
		"what to minimise; generated nodes stand for memory (default: expansions)")
	flags.Var(one(&s.Study.Budget, "work", parseWork), "budget",
		"the expansions, or other objective, that each study may spend, like 200M; implies --protocol quick "+
			"(default: chosen by how hard its instances are)")
	flags.Var(one(&s.Study.MaxCostRatio, "ratio", parseCostRatio), "max-cost-ratio",
		"accept only values whose paths cost at most this many times the optimum in total, like 1.05 (default: W)")
	flags.BoolVar(&s.chosen.PerDirection, "per-direction", false,
		"tune a forward and a backward λ, starting from the best single one")
	s.chosen.defineLabel(flags, "name the studies, to keep several for one cell")
	flags.StringVar((*string)(&s.Lowest), "lambda-min", "0",
		"the lowest λ to try: a `number`, 1/W^2 or 1/W (default: 0)")
	flags.StringVar((*string)(&s.Highest), "lambda-max", "W", "the highest λ to try: a `number`, 1/W^2, 1/W or W")
	flags.StringArrayVar(&s.Study.Try, "try", nil,
		"add a trial with these `values`, like lambda=0.05,turn=gain; those left out are the best trial's; "+
			"may be repeated")
	flags.Var(one(&s.StartFrom, "builtin|file", parseWord[string]), "start-from",
		"first try the values of the nearest cells in the shipped table, an exported one or a database")
	s.split.define(flags, "the random seed of the sampler, of the order of the instances and of --split")
	flags.Var(one(&s.TestInstances, "set", parseWord[instances.Spec]), "test-instances",
		"the instances to keep out of tuning, and to test on later (default: test)")
	s.sets.define(flags, &s.chosen, "tuning; xbae takes more instances where they are cheap")
	flags.BoolVar(&s.Confirm, "confirm", false,
		"rerun the best trials on fresh instances, until the winner is known to be within 1% of the best of them")
	flags.Var(one(&s.ConfirmBudget, "times", parseMultiple), "confirm-budget",
		"--confirm, spending at most this many times what the trials did "+
			"(default: from 0.3 for hard cells to 100 for easy ones)")
	flags.Var(one(&s.FreshInstances, "set", parseWord[instances.Spec]), "confirm-instances",
		"--confirm on these instances (default: drawn like the tuning set, or half of your own file)")
	s.runner.define(flags, &s.sets)
	flags.StringArrayVar(&s.parameters, "parameter", nil,
		"also tune one of the solver's own parameters, as `name=range`: tie=low,high or width=1..1000:log or "+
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
