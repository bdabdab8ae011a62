package tuner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/c-bata/goptuna"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/borrow"
	"github.com/lambdatune/lambdatune/tuner/internal/tuning"
)

// Protocol says how a study spends its trials.
type Protocol string

const (
	// Fast tries the fixed policies first, and drops trials that will not win.
	Fast Protocol = "fast"
	// Paper is the published protocol: every trial runs on all instances.
	Paper Protocol = "paper"
	// Quick is for hard problems. It starts with few and easy instances, moves on to more
	// and harder ones as leaders emerge, and ends with its Budget.
	Quick Protocol = "quick"
)

// DefaultTrials is the paper's number of trials.
const DefaultTrials = 50

// quickTrials times the usual number of trials is the default limit under Quick, which runs many values twice.
const quickTrials = 3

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
	// number for the kind of study, which for λ is DefaultTrials. Under Quick it is an upper limit.
	Trials int
	// Protocol is Fast if empty.
	Protocol Protocol
	// Budget is the work that the study may spend, in the unit of its objective. It implies
	// Quick, where 0 means the budget that the study was given before, or else a default in
	// proportion to what 100 instances cost.
	Budget float64
	// Seed moves the sampler and the order of the instances. The command's default is 1.
	Seed int64
	// Range is [0, W] if nil.
	Range *Range
	// Runner, if not nil, takes the place of the embedded solver.
	Runner Runner
	// Parameters are the Runner's own, which are tuned beside ours. See [kind.Declare].
	Parameters kind.Declared
	// Objective is the measure to minimise; empty means expansions.
	Objective kind.Measure
	// MaxCostRatio, unless 0, is the most that the winner's paths may cost over the optimum, in total
	// over Set, or under Quick over the instances used. A Runner must then report costs.
	MaxCostRatio float64

	// Try adds a trial for each list of values like "lambda=0.05,turn=gain", unless the study has been
	// given those before. Values left out are the best trial's, or their defaults. They add to Trials.
	Try []string
	// Start, if not nil, has tuned values of other cells. The study opens with those of the nearest,
	// and stores them. One that has begun keeps its own, with a warning to Options.Progress.
	Start table.Table

	// Sampler and RelativeSampler propose the trials that follow the openers, as in any
	// goptuna study. Our TPE proposes whatever they leave open. Each study needs its
	// own RelativeSampler. docs/how-it-works/protocols.md says what a sampler sees.
	Sampler         goptuna.Sampler
	RelativeSampler goptuna.RelativeSampler

	// Confirm, if not nil, settles the result on fresh instances after the trials.
	Confirm *Confirm

	// TestSet is checked to share no instance with Set. Its name is stored
	// as the default for `lambdatune test`. It may be nil.
	TestSet *instances.Set
	// Flags are the command-line flags with which the sets were read, for the record.
	Flags []string
}

// Confirm asks that a study's finalists run on fresh instances, until the winner is
// within 1% of the best of them at 95% confidence, or the budget is spent. The
// instances must be of the tuning set's distribution; [Sets.AddConfirm] finds such.
type Confirm struct {
	// Set has the fresh instances, in a random order. It is nil if they are drawn.
	Set *instances.Set
	// Draw returns the first count fresh instances, or all if there are fewer. They
	// share none with the tuning or the test set. Several studies may call it at once.
	Draw func(count int) (*instances.Set, error)
	// Budget is in multiples of what the trials spent; 0 means a default that is
	// larger for cheaper studies, and keeps within any Budget of the study.
	Budget float64
}

// Cell returns the cell that s tunes.
func (s Study) Cell() table.Cell {
	return familyCell(s.Set, s.Heuristic, s.W, s.Tunes, s.PerDirection, s.Label)
}

func cellOf(set *instances.Set, heuristic string, w solver.Decimal) table.Cell {
	return table.Cell{Row: table.Row{Domain: string(set.Domain), Size: set.Size, Heuristic: heuristic}, W: w}
}

func familyCell(
	set *instances.Set, heuristic string, w solver.Decimal, tunes solver.Algorithm, perDirection bool, label string,
) table.Cell {
	cell := cellOf(set, heuristic, w)
	cell.Tunes, cell.PerDirection, cell.Label = tunes, perDirection, label
	return cell.As(cell.Kind())
}

// find returns the stored study of a cell, or nil.
func find(stored []studies.Study, cell table.Cell) *studies.Study {
	for i := range stored {
		if stored[i].Cell == cell {
			return &stored[i]
		}
	}
	return nil
}

func (s Study) kind() kind.Kind {
	k, _ := kind.Of(s.Tunes, s.PerDirection) // Validate checks it
	return k.With(s.Parameters)
}

func (s Study) withDefaults() Study {
	protocol, trials := Fast, s.kind().Trials()
	if s.Budget > 0 || s.Protocol == Quick {
		protocol, trials = Quick, quickTrials*trials
	}
	s.Trials, s.Protocol = cmp.Or(s.Trials, trials), cmp.Or(s.Protocol, protocol)
	s.Range = cmp.Or(s.Range, &Range{Max: s.W})
	return s
}

// FinishedIn reports whether one of the stored studies is s with all its trials, and any confirmation.
// It fails if one is of the same cell, with trials and another set-up, or if s.Try is not permitted in it.
func (s Study) FinishedIn(stored []studies.Study) (finished bool, err error) {
	for _, stage := range s.resuming(stored).stages() {
		finished = false
		begun := false
		for i := range stored {
			if stored[i].Cell != stage.Wanted.Cell || len(stored[i].Trials) == 0 {
				continue
			}
			if err := stored[i].Conflict(&stage.Wanted); err != nil {
				return false, err
			}
			here, err := stage.IsFinishedIn(&stored[i])
			if err != nil {
				return false, err
			}
			begun, finished = true, finished || here
		}
		if !begun {
			if _, err := stage.IsFinishedIn(&stage.Wanted); err != nil {
				return false, err
			}
		}
	}
	return finished, nil
}

// stages returns the study that s starts from, if any, and then s itself.
func (s Study) stages() []tuning.Study {
	s = s.withDefaults()
	base, ok := s.kind().Base()
	if !ok {
		return []tuning.Study{s.toRun()}
	}
	before, cell := s, s.Cell().As(base)
	before.Tunes, before.PerDirection = cell.Tunes, cell.PerDirection
	before.Confirm, before.Sampler, before.RelativeSampler, before.Try = nil, nil, nil, nil
	return append(before.stages(), s.toRun())
}

// toRun returns s, which has its defaults, as it is run and stored.
func (s Study) toRun() tuning.Study {
	objective, _ := s.Objective.AsObjective() // Validate checks it
	wanted := studies.Study{
		Cell: s.Cell(), TuningSet: string(s.Set.Name), Flags: s.Flags,
		Program: Version, Wanted: s.Trials, Budget: s.Budget,
		Setup: studies.Setup{
			Protocol: string(s.Protocol), Seed: s.Seed, Min: s.Range.Min,
			Max: s.Range.Max, Fingerprint: s.Set.Fingerprint(),
			RunnerCap: capOf(s.Runner), Parameters: s.Parameters, Objective: objective, Sampler: s.samplerName(),
			MaxCostRatio: s.MaxCostRatio,
		},
	}
	if s.TestSet != nil && s.TestSet.Name != instances.Test { // the default must not displace a stored choice
		wanted.TestSet, wanted.TestFingerprint = string(s.TestSet.Name), s.TestSet.Fingerprint()
	}
	wanted.Start = borrow.Start(s.Start, &wanted)
	tries, _ := s.tries() // Validate checks them
	run := tuning.Study{
		Wanted: wanted, Set: s.Set, Confirm: (*tuning.Confirm)(s.Confirm),
		Sampler: s.Sampler, RelativeSampler: s.RelativeSampler, Try: tries, Source: s.Start,
	}
	if s.Runner != nil {
		run.Wanted.Runner = s.Runner.String()
		run.Solver = outside{s.Runner, s.Seed, capOf(s.Runner), objective, s.PerDirection, s.Label}
		if timed, ok := s.Runner.(TimedRunner); ok {
			run.Timeout = timed.Timeout()
		}
	}
	return run
}

// tries needs s to have its defaults.
func (s Study) tries() ([]tuning.Try, error) {
	return tuning.ParseTries(s.Try, s.kind(), kind.Region{W: s.W, Min: s.Range.Min, Max: s.Range.Max})
}

// samplerName gives the types of the samplers that are not ours, like "cmaes.Sampler".
func (s Study) samplerName() string {
	var names []string
	if s.RelativeSampler != nil {
		names = append(names, fmt.Sprintf("%T", s.RelativeSampler))
	}
	if s.Sampler != nil {
		names = append(names, fmt.Sprintf("%T", s.Sampler))
	}
	return strings.ReplaceAll(strings.Join(slices.Compact(names), "+"), "*", "")
}
