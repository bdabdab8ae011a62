package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/plan"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
	"github.com/lambdatune/lambdatune/tuner/slurm"
)

var slurmCommand = command{
	name: "slurm", summary: "tune on a Slurm cluster, one task per study", operands: " [-- SBATCH-OPTION...]",
	about: `Takes the flags of tune, and writes job arrays with one task per unfinished study, and a job
that then merges the tasks' databases into --db. --jobs and --memory are what each task asks
Slurm for. Run the same command again to submit only what is unfinished.`,
	example: "lambdatune slurm --domain hanoi --partition short --time 2:00:00 --jobs 4 -- --account=lab",
	define: func(flags *pflag.FlagSet) action {
		s := slurmFlags{flags: flags, shared: newFlagSet(), sbatch: newFlagSet()}
		s.studyFlags.define(s.shared)
		flags.AddFlagSet(s.shared)
		s.db.defineWritable(flags)
		s.resources.define(flags, &s.sets)
		s.defineTimeLimit(flags, "end each task after this long (default: a little before Slurm would)")
		s.out.define(flags, cppHeader)
		flags.Lookup("jobs").Usage = "CPUs for each task (default: Slurm's)"
		flags.Lookup("memory").Usage = "memory for each task, like 8GiB (default: Slurm's)"
		flags.Lookup("output").Usage = "after the merge, export the table to this file"
		flags.StringVar(&s.folder, "dir", "lambdatune-slurm",
			"a `folder` on a shared disk for scripts, logs and the tasks' databases")
		flags.BoolVar(&s.submit, "submit", false, "submit the jobs as well as writing them")
		flags.Var(one(&s.maxRunning, "int", within(1, math.MaxInt32)), "max-running",
			"the most tasks that run at once (default: no limit)")
		for _, option := range []string{"partition", "time", "mem", "cpus-per-task", "account"} {
			s.sbatch.String(option, "", "sbatch's option of this name")
		}
		flags.AddFlagSet(s.sbatch)
		return s.run
	},
}

type slurmFlags struct {
	tuneFlags
	// shared holds the flags that go to every task, sbatch those that go to Slurm.
	flags, shared, sbatch *pflag.FlagSet
	folder                string
	submit                bool
	maxRunning            int
}

// given returns the flags of a set that were given, as words.
func given(flags *pflag.FlagSet, except ...string) (words []string) {
	flags.VisitAll(func(flag *pflag.Flag) {
		if !flag.Changed || slices.Contains(except, flag.Name) {
			return
		}
		values := []string{flag.Value.String()}
		if repeated, ok := flag.Value.(pflag.SliceValue); ok {
			values = repeated.GetSlice()
		}
		for _, value := range values {
			words = append(words, "--"+flag.Name+"="+value)
		}
	})
	return words
}

func (s *slurmFlags) run(ctx context.Context, c console) error {
	if s.flags.NArg() > 0 && s.flags.ArgsLenAtDash() != 0 {
		return usage.Errorf("unexpected argument %q; put sbatch options after --", s.flags.Arg(0))
	}
	for own, slurms := range map[string]string{"jobs": "cpus-per-task", "memory": "mem"} {
		if s.flags.Changed(own) && s.flags.Changed(slurms) {
			return usage.Errorf("--%s and --%s ask Slurm for the same thing; give one of them", own, slurms)
		}
	}
	if err := s.out.prepareFor(&s.sets, s.db.path); err != nil {
		return err
	}
	job, err := s.job(ctx, c)
	if err != nil {
		return err
	}
	unfinished, err := job.Write(ctx)
	if err != nil {
		return err
	}
	c.notef("Unfinished studies: %d of %d. The scripts and logs are in %s.", unfinished, len(job.Studies), s.folder)
	if !s.submit {
		c.suggest("To submit them, add --submit, or run:", sheet.ShellLine(job.Script()))
		return nil
	}
	numbers, err := job.Submit(ctx)
	fmt.Fprint(c.out, numbers)
	return err
}

func (s *slurmFlags) job(ctx context.Context, c console) (*slurm.Job, error) {
	asked, err := s.plan(c, s.db.path)
	if err != nil {
		return nil, err
	}
	wanted, _, err := asked.Studies(ctx, tuner.Options{})
	if err != nil {
		return nil, err
	}
	warnings, err := asked.StartWarnings(ctx, wanted)
	if err != nil {
		return nil, err
	}
	for _, warning := range warnings {
		c.notef("%s", warning)
	}
	return plan.Cluster{
		Tune: asked, Folder: s.folder, Data: s.sets.Data, TimeLimit: s.timeLimit, MaxRunning: s.maxRunning,
		Flags: given(s.shared, "domain", "heuristic", "weight", "size", "label", "algorithm", "data"),
		CPUs:  s.resources.jobs, Memory: int64(*s.resources.memory),
		Options: append(given(s.sbatch), s.flags.Args()...),
		Output:  s.out.path, Format: s.out.format,
	}.Job(wanted)
}
