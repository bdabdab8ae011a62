package main

import (
	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

// resources is the flags that limit a run.
type resources struct {
	jobs   int
	memory *machine.Bytes
}

func (r *resources) define(flags *pflag.FlagSet, loaded *setFlags) {
	flags.Var(one(&r.jobs, "int", within(1, tuner.MaxJobs)), "jobs",
		"how many searches run at once (default: one for each CPU that it may use)")
	r.memory = loaded.defineMemory(flags)
}

func (s *setFlags) defineMemory(flags *pflag.FlagSet) *machine.Bytes {
	memory := (*machine.Bytes)(&s.Memory)
	flags.Var(memory, "memory",
		"the most memory to use, like 8GiB (default: 80% of what the machine, cgroup or Slurm job allows, "+
			"within any ulimit)")
	flags.Lookup("memory").DefValue = ""
	return memory
}

// with runs work, and shows its progress meanwhile.
func (r *resources) with(c console, work func(tuner.Options) error) error {
	if err := r.check(); err != nil {
		return err
	}
	if limit := machine.TightestUlimit(); int64(*r.memory) > limit.Budget() {
		c.notef("%s leaves a memory budget of %s, not the %s of --memory.",
			limit.Name, machine.Bytes(limit.Budget()), *r.memory)
	}
	show, stop := showProgress(c)
	defer stop()
	options := r.options()
	options.Progress = show
	return work(options)
}

func (r *resources) check() error {
	if least := machine.Bytes(64 << 20); *r.memory != 0 && *r.memory < least {
		return usage.Errorf("--memory is too small to run in; give at least %s", least)
	}
	return nil
}

func (r *resources) options() tuner.Options {
	return tuner.Options{Jobs: r.jobs, Memory: int64(*r.memory)}
}
