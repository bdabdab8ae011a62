// Package quick is the protocol for hard problems. Trials run in stages: the first has
// a few instances under a small cap, and each later one has more. A stage runs the
// leader, then its closest rivals, then new proposals. What comes next depends on the
// stored trials alone, and a budget only says where to stop. The package neither
// searches nor stores. docs/how-it-works/protocols.md gives the reasons for its rules.
package quick

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// Setup is what a study's course depends on, beside its trials.
type Setup struct {
	Cube kind.Cube
	// Order lists the instances' positions in the order in which stages take them in.
	// A place is an index into it.
	Order []int
	// Openers are tried before the sampler is asked.
	Openers []kind.Values
	// SolverCap is the highest limit that a search takes, or 0 if it cannot be stopped.
	SolverCap float64
	// Unit is what an expansion adds to the objective.
	Unit float64
	// Embedded says that the solver is ours, so that a small objective means little time.
	Embedded bool
}

// Study is the state of a study, as its trials give it.
type Study struct {
	Setup
	rules

	trials int
	spent  float64
	// tried lists the different values, oldest first, and known has their results.
	tried    []kind.Values
	known    map[kind.Values]results
	rejected map[kind.Values]bool
	// leading has the results with which the leader took the lead.
	leader  kind.Values
	leading results
	stage   stage
	// overLimit is the stage of the first trial whose paths were too long, and overLimitFound its
	// results. They set the scale of the work until there is a leader.
	overLimit      stage
	overLimitFound results
}

// stage is the first size instances of the order, each search under a cap.
type stage struct {
	number, size int
	cap          float64
	// ran are the values of its trials. Of the study's own, so many were rivals and proposals.
	ran               []kind.Values
	rivals, proposals int
}

// New returns a study with no trials yet.
func New(setup Setup) *Study {
	return &Study{
		Setup: setup, rules: rulesFor(setup.Cube.Kind),
		known: map[kind.Values]results{}, rejected: map[kind.Values]bool{},
	}
}

// Follow takes in the trials that have been stored since it was last called.
func (s *Study) Follow(trials []studies.Trial) error {
	for _, trial := range trials[s.trials:] {
		found, err := parseResults(trial.Results)
		if err != nil {
			return fmt.Errorf("trial %d: %w", trial.Number, err)
		}
		s.add(trial, found)
	}
	return nil
}

func (s *Study) add(trial studies.Trial, found results) {
	values, leads := trial.Values(), trial.Partial.Instances > 0
	known, again := s.known[values]
	switch opens := trial.Stage > s.stage.number; {
	case opens && leads:
		s.stage = stage{number: trial.Stage, size: len(found), cap: cmp.Or(trial.Cap, math.Inf(1))}
	case opens || trial.Source != "":
	case again:
		s.stage.rivals++
	case !slices.Contains(s.Openers, values):
		s.stage.proposals++
	}
	// Values that cannot open a stage are as good as rejected.
	s.rejected[values] = trial.State == studies.Rejected || trial.Stage > s.stage.number
	if leads {
		s.leader, s.leading = values, found
	}
	if trial.Cause == studies.OverCostLimit && s.overLimit.size == 0 {
		s.overLimit, s.overLimitFound = stage{size: len(found), cap: cmp.Or(trial.Cap, math.Inf(1))}, found
	}
	if !again {
		s.tried = append(s.tried, values)
	}
	for place, r := range found {
		known = known.with(place, r)
	}
	s.known[values], s.stage.ran = known, append(s.stage.ran, values)
	s.trials, s.spent = s.trials+1, s.spent+trial.Expansions
}

// HasLeader reports whether any trial has taken the lead. Until then, steps come from a Pilot.
func (s *Study) HasLeader() bool { return s.stage.number > 0 }

// Step is what a trial is to do.
type Step struct {
	// Values is nil if the sampler is to propose them.
	Values *kind.Values
	stage  stage
	// opens says that the trial begins its stage, and so has no leader to race.
	opens bool
	// piloted is what a pilot has learnt of the values.
	piloted results
}

// Given returns the step for values from outside the study's own course.
func (s *Study) Given(values kind.Values) Step {
	if s.rejected[s.leader] {
		return Step{Values: &values, stage: s.nextStage(), opens: true}
	}
	return Step{Values: &values, stage: s.stage}
}

// Next returns the study's own next step.
func (s *Study) Next() Step {
	advance := Step{Values: new(s.leader), stage: s.nextStage(), opens: true}
	if s.stage.size < min(s.raceSize, len(s.Order)) && !s.rejected[s.leader] {
		return advance
	}
	if untried := s.Untried(); len(untried) > 0 {
		return s.Given(untried[0])
	}
	// A sampler that has run out of new values repeats old ones, which count as rivals.
	proposed := s.stage.proposals + max(s.stage.rivals-s.rivals, 0)
	if s.stage.rivals < s.rivals && proposed == 0 || s.rejected[s.leader] {
		if rival, ok := s.closestRival(); ok {
			return s.Given(rival)
		}
	}
	switch {
	case s.rejected[s.leader]:
		return Step{stage: s.nextStage(), opens: true}
	case proposed < s.proposals || s.isLastStage():
		return Step{stage: s.stage}
	}
	return advance
}

// Untried returns the openers that have had no trial.
func (s *Study) Untried() []kind.Values {
	return slices.DeleteFunc(slices.Clone(s.Openers), func(v kind.Values) bool { return slices.Contains(s.tried, v) })
}

func (s *Study) highestCap() float64 { return cmp.Or(s.SolverCap, math.Inf(1)) }

// isLastStage reports whether the stage has all instances, and a higher cap would let no more in.
func (s *Study) isLastStage() bool {
	hard, beyond := s.unsolved()
	return s.stage.size == len(s.Order) && (s.stage.cap >= s.highestCap() || beyond > 0 && hard == beyond)
}

// unsolved counts the stage's instances that the leader has not solved, and those of them that are beyond reach.
func (s *Study) unsolved() (hard, beyond int) {
	for place := range s.stage.size {
		if !s.known[s.leader].at(place).solvedWithin(s.stage.cap) {
			hard++
			if slices.ContainsFunc(s.tried, func(v kind.Values) bool { return s.known[v].at(place) == beyondReach }) {
				beyond++
			}
		}
	}
	return hard, beyond
}

// nextStage takes in more instances, or once it has all, raises the cap.
func (s *Study) nextStage() stage {
	now := s.stage
	next := stage{number: now.number + 1, size: min(int(math.Ceil(growth*float64(now.size))), len(s.Order))}
	if now.size < s.raceSize {
		next.size = min(2*now.size, s.raceSize, len(s.Order))
	}
	next.cap = max(capFactor*s.leaderMedian(), s.Unit)
	switch hard, _ := s.unsolved(); {
	case now.size == len(s.Order) && hard == 0:
		next.cap = math.Inf(1)
	case now.size == len(s.Order):
		next.cap = 4 * now.cap
	case hard > 0 && next.cap > now.cap && next.cap < 2*now.cap:
		next.cap = now.cap // the searches that it stopped would start again for little
	}
	next.cap = min(next.cap, s.highestCap())
	return next
}

// leaderCosts returns the leader's results in its stage, by place, as they count under the cap.
func (s *Study) leaderCosts() []float64 {
	costs := make([]float64, s.stage.size)
	for place := range costs {
		costs[place] = s.known[s.leader].at(place).capped(s.stage.cap)
	}
	return costs
}

// leaderMedian returns the median of the leaderCosts. A solver that cannot be stopped has shown
// what lies beyond the cap, so a cap that easy instances have set too low catches up at once.
func (s *Study) leaderMedian() float64 {
	costs := s.leaderCosts()
	for place := range costs {
		if r := s.known[s.leader].at(place); r.solved && s.SolverCap == 0 {
			costs[place] = r.cost
		}
	}
	slices.Sort(costs)
	return costs[len(costs)/2]
}

// isLeftOut reports whether an instance is too hard to be worth running under a cap.
func (s *Study) isLeftOut(place int, most float64) bool {
	failed := 0
	for _, values := range s.tried {
		switch r := s.known[values].at(place); {
		case r.solvedWithin(most):
			return false
		case r == beyondReach:
			failed += failures
		case r.cost >= most:
			failed++
		}
	}
	return failed >= failures
}

// closestRival returns the values that are likeliest to beat the leader, of those that
// are not next to any that have run in this stage.
func (s *Study) closestRival() (rival kind.Values, ok bool) {
	var taken [][]float64
	for _, values := range s.stage.ran {
		taken = append(taken, s.Cube.Point(values))
	}
	least := 1.0 // one that trails by more has lost
	for _, values := range s.tried {
		gap := s.gap(s.known[values])
		if s.rejected[values] || gap >= least {
			continue
		}
		point := s.Cube.Point(values)
		near := func(a, b float64) bool { return math.Abs(a-b) < s.apart }
		if !slices.ContainsFunc(taken, func(other []float64) bool { return slices.EqualFunc(point, other, near) }) {
			rival, least, ok = values, gap, true
		}
	}
	return rival, ok
}

// gap says how surely a rival trails the leader: the logarithm of their ratio, times the
// root of the number of instances that show it.
func (s *Study) gap(rival results) float64 {
	var own, theirs, count float64
	for place, r := range rival {
		// A lower bound tells which is better only if it is above the other's cost.
		l := s.known[s.leader].at(place)
		if r.solved && (l.solved || l.cost > r.cost) || l.solved && r.cost > l.cost {
			own, theirs, count = own+min(r.cost, s.stage.cap), theirs+min(l.cost, s.stage.cap), count+1
		}
	}
	switch {
	case own != theirs:
		return math.Log(own/theirs) * math.Sqrt(count)
	case count >= alikeAfter:
		return math.Inf(1)
	}
	return 0
}

// Solved returns the positions of the instances that the leader's mean rests on.
func (s *Study) Solved() (positions []int) {
	for place, r := range s.leading {
		if r.solvedWithin(s.stage.cap) {
			positions = append(positions, s.Order[place])
		}
	}
	return positions
}

// Spent returns what the trials have spent. A search that an earlier trial made is not paid for again.
func (s *Study) Spent() float64 { return s.spent }

// DefaultBudget is in proportion to what the leader would spend on a pass, so it
// changes as the study learns more. It is unlimited until some values have solved an instance.
func (s *Study) DefaultBudget() float64 {
	stage, known := s.stage, s.known[s.leader]
	if !s.HasLeader() {
		stage, known = s.overLimit, s.overLimitFound
	}
	if stage.size == 0 {
		return math.Inf(1)
	}
	var total float64
	for place := range stage.size {
		if r := known.at(place); r.solved {
			total += r.cost
		} else {
			total += float64(hardFactor * stage.cap)
		}
	}
	budget := s.passes * total / float64(stage.size) * passSize
	if s.Embedded {
		return max(budget, leastBudget*s.Unit)
	}
	return cmp.Or(budget, math.Inf(1)) // instances that cost nothing say nothing of the rest
}

// Needs returns how much of the budget must be left for a step to be worth beginning.
func (s *Study) Needs(step Step) float64 {
	var total float64
	for place, cost := range s.leaderCosts() {
		if !s.isLeftOut(place, s.stage.cap) {
			total += cost
		}
	}
	if !step.opens {
		return total / 4 // most trials are dropped by then
	}
	if step.stage.size == s.stage.size {
		hard, _ := s.unsolved()
		return float64(hard) * s.stage.cap
	}
	return room * total / float64(s.stage.size) * float64(step.stage.size-s.stage.size)
}
