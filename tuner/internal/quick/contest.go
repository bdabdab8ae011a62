package quick

import (
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/race"
)

// Contest is a trial's race through its stage. A search that reaches the stage's cap
// counts as the cap, and the race goes on.
type Contest struct {
	Step
	race *race.Race
	// stops says that a search ends at its limit, and whole that it counts in whole numbers.
	stops, whole bool
	setSize      int
	// places are those of the instances that it runs, by step, and positions the same in the set.
	places, positions []int
	// before is what the study knew of these values, and found what this trial has seen.
	before, found results
	paid, left    float64
	overBudget    bool
}

// Contest returns the race of a step. shuffled is a random order of all places, and left
// is what the budget has left.
func (s *Study) Contest(step Step, values kind.Values, shuffled []int, left float64) *Contest {
	c := &Contest{
		Step: step, stops: s.SolverCap > 0, whole: s.Embedded && s.Unit >= 1, setSize: len(s.Order), left: left,
	}
	c.before, c.found = slices.Concat(s.known[values]), make(results, step.stage.size)
	for place, r := range step.piloted {
		c.before = c.before.with(place, r)
	}
	// New instances come first, or a rival would be dropped again on those that it has lost on.
	for _, known := range []bool{false, true} {
		for _, place := range shuffled {
			if before, most := c.before.at(place), step.stage.cap; place < step.stage.size &&
				before.settles(most) == known && (before.solvedWithin(most) || !s.isLeftOut(place, most)) {
				c.places, c.positions = append(c.places, place), append(c.positions, s.Order[place])
			}
		}
	}
	if step.opens {
		c.race = race.New(c.places, math.Inf(1), true)
		return c
	}
	toBeat := s.leaderCosts()
	if step.Values == nil && !s.isLastStage() {
		for place := range toBeat {
			toBeat[place] *= 1 - s.gain/math.Sqrt(float64(len(c.places)))
		}
	}
	c.race = race.Against(c.places, toBeat, true)
	if s.Cube.Kind.Wide() {
		c.race.PruneEarly()
	}
	return c
}

// Order returns the instances' positions by step.
func (c *Contest) Order() []int { return c.positions }

// Solved returns the positions of the instances that the trial has solved within the cap.
func (c *Contest) Solved() (positions []int) {
	for step, place := range c.places {
		if c.found[place].solvedWithin(c.stage.cap) {
			positions = append(positions, c.positions[step])
		}
	}
	return positions
}

// Done returns the number of steps recorded.
func (c *Contest) Done() int { return c.race.Done() }

// Dropped reports whether the trial has lost, or is OverBudget.
func (c *Contest) Dropped() bool { return c.race.Dropped() || c.overBudget }

// OverBudget reports whether the budget ran out before the trial had ended. Such a trial is not to be stored.
func (c *Contest) OverBudget() bool { return c.overBudget }

// Limit is [race.Race.Limit].
func (c *Contest) Limit(step int) float64 { return c.race.Limit(step) }

// Cap returns the most that the search of a step may spend, whatever the race allows.
// It is exact for the next step, and no lower than it will be for a later one.
func (c *Contest) Cap(step int) float64 {
	if c.before.at(c.places[step]).settles(c.stage.cap) {
		return c.stage.cap
	}
	return min(c.stage.cap, c.left-c.paid)
}

// Record takes the next step's result. The study pays for what it did not know before.
func (c *Contest) Record(cost float64, solved bool) {
	step := c.Done()
	place, wanted, allowed := c.places[step], min(c.Limit(step), c.stage.cap), min(c.Limit(step), c.Cap(step))
	r := result{cost, solved}
	if c.stops && cost >= allowed { // a search that ran ahead under a higher limit counts as one that did not
		r = result{cost: max(allowed, 0)}
		if c.whole {
			r.cost = math.Ceil(r.cost)
		}
	}
	if !c.before.at(place).settles(allowed) {
		c.paid += r.cost
	}
	c.found[place], c.overBudget = r, !r.settles(wanted) || c.paid > c.left
	c.race.Record(min(r.cost, c.stage.cap), r.settles(c.stage.cap))
}

// Excuse takes a next step that ran out of memory or time after so much, and reports
// whether the trial goes on. With no rival, the instance is to blame and is left out.
func (c *Contest) Excuse(cost float64) bool {
	c.paid += cost
	if !c.opens || math.IsInf(c.stage.cap, 1) {
		return false
	}
	c.found[c.places[c.Done()]] = beyondReach
	c.race.Record(c.stage.cap, true)
	return true
}

// End returns a trial as this contest has ended it, or as far as it had come when it was rejected.
func (c *Contest) End(trial studies.Trial) studies.Trial {
	trial.State, trial.Stage, trial.Results = studies.Pruned, c.stage.number, c.found.String()
	trial.Instances, trial.Expansions, trial.Value = c.Done(), trial.Expansions+c.paid, c.race.Mean()
	if leftOut := float64(c.stage.size - len(c.places)); leftOut > 0 {
		total := float64(trial.Value*float64(len(c.places))) + float64(c.stage.cap*leftOut)
		trial.Value = total / float64(c.stage.size)
	}
	if !math.IsInf(c.stage.cap, 1) {
		trial.Cap = c.stage.cap
	}
	if c.Dropped() || c.Done() < len(c.places) {
		return trial
	}
	solved, total := 0, 0.0
	for _, r := range c.found {
		if r.solvedWithin(c.stage.cap) {
			solved, total = solved+1, total+r.cost
		}
	}
	if solved > 0 {
		trial.Partial = table.Partial{Instances: solved, LeftOut: c.stage.size - solved, Mean: total / float64(solved)}
	}
	if solved == c.setSize {
		trial.State = studies.Complete
	}
	return trial
}
