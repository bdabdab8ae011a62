package tuner

import (
	"cmp"
	"slices"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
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

// Study says what to tune. Set, Heuristic and W are required.
type Study struct {
	Set       *instances.Set
	Heuristic string
	W         solver.Decimal
	// PerDirection tunes a λ for each direction. It first runs the study for a
	// single λ, and starts from its result.
	PerDirection bool
	// Tunes is the algorithm whose values are tuned; empty means WBAE*.
	Tunes solver.Algorithm
	// Label tells this study from others of its cell. It changes no trial.
	Label string

	// Trials is the total to reach, with those stored before; 0 means the usual
	// number for the kind of study, which for λ is DefaultTrials.
	Trials int
	// Protocol is Fast if empty.
	Protocol Protocol
	// Seed moves the sampler and the order of the instances. The command's default is 1.
	Seed int64
	// Range is [0, W] if nil.
	Range *Range
	// Runner, if not nil, takes the place of the embedded solver.
	Runner Runner

	// Confirm, if not nil, settles the result on fresh instances after the trials.
	Confirm *Confirm

	// TestSet is checked to share no instance with Set. Its name is stored
	// as the default for `lambdatune test`. It may be nil.
	TestSet *instances.Set
	// Flags are the command-line flags with which the sets were read, for the record.
	Flags []string
}

// Cell returns the cell that s tunes.
func (s Study) Cell() table.Cell {
	return familyCell(s.Set, s.Heuristic, s.W, s.Tunes, s.PerDirection, s.Label)
}

func cellOf(set *instances.Set, heuristic string, w solver.Decimal) table.Cell {
	return table.Cell{Row: table.Row{Domain: string(set.Domain), Size: set.Size, Heuristic: heuristic}, W: w}
}

func familyCell(set *instances.Set, heuristic string, w solver.Decimal, tunes solver.Algorithm, perDirection bool, label string) table.Cell {
	cell := cellOf(set, heuristic, w)
	cell.Tunes, cell.PerDirection, cell.Label = tunes, perDirection, label
	return cell.As(cell.Kind())
}

// among returns the stored study of s's cell, or nil.
func (s Study) among(stored []studies.Study) *studies.Study {
	cell := s.Cell()
	if i := slices.IndexFunc(stored, func(other studies.Study) bool { return other.Cell == cell }); i >= 0 {
		return &stored[i]
	}
	return nil
}

// as returns the study of another kind with the same set-up.
func (s Study) as(k kind.Kind) Study {
	cell := s.Cell().As(k)
	s.Tunes, s.PerDirection = cell.Tunes, cell.PerDirection
	return s
}

// stages returns the studies that s needs, in order, and last s itself.
func (s Study) stages() []Study {
	if base, ok := s.Cell().Kind().Base(); ok {
		before := s.as(base)
		before.Confirm = nil
		return append(before.stages(), s)
	}
	return []Study{s}
}

func (s Study) withDefaults() Study {
	k, _ := kind.Of(s.Tunes, s.PerDirection) // Validate checks it
	s.Trials, s.Protocol, s.Range = cmp.Or(s.Trials, k.Trials()), cmp.Or(s.Protocol, Fast), cmp.Or(s.Range, &Range{Max: s.W})
	return s
}

// FinishedIn reports whether one of the stored studies is s with all its trials, and any confirmation.
// It fails if one is of the same cell, with trials and another set-up.
func (s Study) FinishedIn(stored []studies.Study) (finished bool, err error) {
	for _, stage := range s.withDefaults().stages() {
		wanted := stage.plan().Study
		finished = false
		for i := range stored {
			if stored[i].Cell != wanted.Cell || len(stored[i].Trials) == 0 {
				continue
			}
			if err := stored[i].Conflict(&wanted); err != nil {
				return false, err
			}
			finished = finished || len(stored[i].Trials) >= wanted.Wanted && stage.isConfirmedIn(&stored[i])
		}
	}
	return finished, nil
}

// plan returns s, which has its defaults, as the database keeps it.
func (s Study) plan() studies.Plan {
	plan := studies.Plan{Instances: storable(s.Set), Study: studies.Study{
		Cell:      s.Cell(),
		Setup:     studies.Setup{Protocol: string(s.Protocol), Seed: s.Seed, Min: s.Range.Min, Max: s.Range.Max, Fingerprint: s.Set.Fingerprint()},
		TuningSet: string(s.Set.Name), Flags: s.Flags, Program: Version, Wanted: s.Trials,
	}}
	if s.Runner != nil {
		plan.Runner, plan.RunnerCap = s.Runner.String(), capOf(s.Runner)
	}
	if s.TestSet != nil && s.TestSet.Name != instances.Test { // the default must not displace a stored choice
		plan.TestSet, plan.TestFingerprint = string(s.TestSet.Name), s.TestSet.Fingerprint()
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
