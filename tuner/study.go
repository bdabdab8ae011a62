package tuner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Protocol says how a study spends its trials.
type Protocol string

const (
	// Fast tries the fixed policies first, and drops trials that will not win.
	Fast Protocol = "fast"
	// Paper is the published protocol: every trial runs on all instances.
	Paper Protocol = "paper"
)

// DefaultTrials is the paper's number of trials.
const DefaultTrials = 50

// MaxTrials is the most trials of a study.
const MaxTrials = 10_000

// Range is the closed interval in which λ is sought.
type Range struct{ Min, Max solver.Decimal }

// Runner is a solver outside this program.
type Runner interface {
	// Run solves one instance and returns the figure to minimise, which is not negative.
	Run(ctx context.Context, call Call) (float64, error)
	// String names the solver. Stored results are found by this name.
	String() string
}

// Call is one request to a Runner. Trial and Position count from 0.
type Call struct {
	Trial, Position int
	Seed            int64
	Instance        instances.Instance
	W               solver.Decimal
	Lambda          solver.Lambda
	PerDirection    bool
}

// Study says what to tune. Set, Heuristic and W are required.
type Study struct {
	Set       *instances.Set
	Heuristic string
	W         solver.Decimal
	// PerDirection tunes a λ for each direction. It first runs the study for a
	// single λ, and starts from its result.
	PerDirection bool

	// Trials is the total to reach, with those stored before; 0 means DefaultTrials.
	Trials int
	// Protocol is Fast if empty.
	Protocol Protocol
	// Seed moves the sampler and the order of the instances. The command's default is 1.
	Seed int64
	// Range is [0, W] if nil.
	Range *Range
	// Runner, if not nil, takes the place of the embedded solver.
	Runner Runner

	// TestSet is checked to share no instance with Set. Its name is stored
	// as the default for `lambdatune test`. It may be nil.
	TestSet *instances.Set
	// Flags are the command-line flags with which the sets were read, for the record.
	Flags []string
}

// Cell returns the cell that s tunes.
func (s Study) Cell() table.Cell { return cellOf(s.Set, s.Heuristic, s.W, s.PerDirection) }

func cellOf(set *instances.Set, heuristic string, w solver.Decimal, perDirection bool) table.Cell {
	return table.Cell{Row: table.Row{Domain: string(set.Domain), Size: set.Size, Heuristic: heuristic}, W: w, PerDirection: perDirection}
}

func (s Study) withDefaults() Study {
	s.Trials, s.Protocol, s.Range = cmp.Or(s.Trials, DefaultTrials), cmp.Or(s.Protocol, Fast), cmp.Or(s.Range, &Range{Max: s.W})
	return s
}

// Validate reports the first thing that would keep s from running.
func (s Study) Validate() error {
	s = s.withDefaults()
	if err := checkSet(s.Set, s.Heuristic, s.Runner == nil); err != nil {
		return err
	}
	if err := (solver.Params{W: s.W, Lambda: solver.Lambda{Forward: s.Range.Min, Backward: s.Range.Max}}).Validate(); err != nil {
		return err
	}
	switch {
	case s.Range.Min > s.Range.Max:
		return fmt.Errorf("the range of λ, from %s to %s, is empty; lower its minimum", s.Range.Min, s.Range.Max)
	case s.Trials < 1 || s.Trials > MaxTrials:
		return fmt.Errorf("%d trials are not possible; use 1 to %d", s.Trials, MaxTrials)
	case s.Protocol != Fast && s.Protocol != Paper:
		return fmt.Errorf("unknown protocol %q; choose fast or paper", s.Protocol)
	case s.TestSet != nil:
		return s.TestSet.CheckHeldOut(s.Set.Name, s.Set.Identities())
	}
	return nil
}

// FinishedIn reports whether one of the stored studies is s with all its trials.
// It fails if one is of the same cell, with another set-up.
func (s Study) FinishedIn(stored []studies.Study) (finished bool, err error) {
	wanted := s.withDefaults().plan().Study
	for i := range stored {
		if stored[i].Row != wanted.Row || stored[i].W != wanted.W || stored[i].PerDirection && !s.PerDirection {
			continue
		}
		if err := stored[i].Conflict(&wanted); err != nil {
			return false, err
		}
		finished = finished || stored[i].Cell == wanted.Cell && len(stored[i].Trials) >= wanted.Wanted
	}
	return finished, nil
}

func checkSet(set *instances.Set, heuristic string, embedded bool) error {
	if set == nil || len(set.Instances) == 0 {
		return errors.New("the instance set is empty; give at least one instance")
	}
	for _, label := range []string{string(set.Domain), heuristic} {
		if label == "" || label != strings.TrimSpace(label) || strings.ContainsFunc(label, unicode.IsControl) || strings.ToValidUTF8(label, "") != label {
			return fmt.Errorf("%q cannot name a domain or heuristic; use printable text with no space at its ends", label)
		}
	}
	for i := 0; embedded && i < len(set.Instances); i++ {
		if _, err := set.Instances[i].Task(heuristic); err != nil {
			return err
		}
	}
	return nil
}

// plan returns s, which has its defaults, as the database keeps it.
func (s Study) plan() studies.Plan {
	plan := studies.Plan{Instances: storable(s.Set), Study: studies.Study{
		Cell:      s.Cell(),
		Setup:     studies.Setup{Protocol: string(s.Protocol), Seed: s.Seed, Min: s.Range.Min, Max: s.Range.Max, Fingerprint: s.Set.Fingerprint()},
		TuningSet: string(s.Set.Name), Flags: s.Flags, Program: Version, Wanted: s.Trials,
	}}
	if s.Runner != nil {
		plan.Runner = s.Runner.String()
	}
	if s.TestSet != nil && s.TestSet.Name != instances.Test { // the default must not displace a stored choice
		plan.TestSet = string(s.TestSet.Name)
	}
	return plan
}

func storable(set *instances.Set) []studies.Instance {
	all := make([]studies.Instance, len(set.Instances))
	for i, instance := range set.Instances {
		all[i] = studies.Instance{
			Domain: string(set.Domain), Size: set.Size,
			Content: instance.Content(), Identity: instance.Identity(), Name: instance.String(),
		}
	}
	return all
}
