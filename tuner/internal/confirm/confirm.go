// Package confirm runs a study's finalists on fresh instances, until one of them is
// known to be within 1% of the best or the means run out. What it asks for next
// depends on nothing but the results so far, so a run can be replayed from stored
// searches. docs/how-it-works/protocols.md gives the reasons for its rules.
package confirm

import (
	"math"
	"slices"
)

const (
	// Goal is the ratio to the best finalist that the winner is to be within.
	Goal = 1.01
	// FirstRound is the number of instances that all finalists begin with. Later
	// rounds take half as many again as there were.
	FirstRound = 16
	// AlikeAfter is the number of instances on which values must match to count as one.
	AlikeAfter = 64
	// A round that the budget would cut to less than this share is not begun.
	leastRound = 0.2
	// A rival's search stops at this many times the leader's largest.
	capFactor = 3
	// The tuning set's evidence counts for this much, since the best trial was chosen on it.
	tuningWeight = 0.5
)

// Finalist is what the trials say of one set of values.
type Finalist struct {
	// Mean is its mean cost, or an estimate.
	Mean float64
	// Deficit is what it cost more than the best trial, on the instances that it ran.
	Deficit float64
}

// Search is one finalist on the fresh instance at Position. It may stop at Limit.
type Search struct {
	Position int
	Limit    float64
	// Cost is the result: below Limit if the search ended by itself.
	Cost float64
}

// Contest is a confirmation to run. The first finalist is the best trial.
type Contest struct {
	Finalists []Finalist
	// Budget is the cost to spend. The last round may pass it by chance.
	Budget float64
	// Stops says that a search can be stopped at a limit.
	Stops bool
	// Provide readies the first count fresh instances, and returns how many there are of them.
	Provide func(count int) (int, error)
	// Run fills in the costs of one finalist's searches.
	Run func(finalist int, searches []Search) error
	// Report, if not nil, hears how things stand after each round.
	Report func(Standing) error
}

// End says why a contest is over.
type End int

// The ends. A contest that goes on has none.
const (
	Settled End = iota + 1
	BudgetSpent
	InstancesSpent
)

// Standing is what is known after a round.
type Standing struct {
	End    End
	Leader int
	Spent  float64
	// Results has the finalists that do not search alike, the leader too.
	Results []Result
}

// Result sets the leader against one finalist, on the instances that both have run.
type Result struct {
	Finalist, Instances int
	// Ratio is the leader's cost over the finalist's, and High its upper bound.
	Ratio, High float64
}

// UpperBound returns the bound on the leader's cost over the best finalist's.
func (s Standing) UpperBound() float64 {
	highest := 1.0
	for _, r := range s.Results {
		highest = max(highest, r.High)
	}
	return highest
}

// candidate is a finalist with its searches so far, by position.
type candidate struct {
	Finalist
	number   int
	searches []Search
}

func (c *candidate) costs() []float64 {
	costs := make([]float64, len(c.searches))
	for i, s := range c.searches {
		costs[i] = s.Cost
	}
	return costs
}

func (c *candidate) total() (total float64) {
	for _, s := range c.searches {
		total += s.Cost
	}
	return total
}

func (c *candidate) score() float64 { return c.total() + float64(tuningWeight*c.Deficit) }

func (c *candidate) mean() float64 {
	if len(c.searches) == 0 {
		return c.Mean
	}
	return c.total() / float64(len(c.searches))
}

func (s Search) stopped() bool { return s.Cost >= s.Limit }

// state is a contest while it runs. The leader has run the most instances, each to its end.
type state struct {
	Contest
	candidates []*candidate
	leader     *candidate
	spent      float64
}

// Settle runs the contest to its end.
func (c Contest) Settle() (Standing, error) {
	st := &state{Contest: c}
	for number, finalist := range c.Finalists {
		st.candidates = append(st.candidates, &candidate{Finalist: finalist, number: number})
	}
	st.leader = st.candidates[0]
	for {
		standing := st.standing()
		if standing.UpperBound() <= Goal {
			standing.End = Settled
			return standing, nil
		}
		targets, end, err := st.plan(standing)
		standing.End = end
		if err != nil || end != 0 {
			return standing, err
		}
		if c.Report != nil {
			if err := c.Report(standing); err != nil {
				return standing, err
			}
		}
		if err := st.runRound(targets); err != nil {
			return standing, err
		}
	}
}

func (st *state) standing() Standing {
	s, leader := Standing{Leader: st.leader.number, Spent: st.spent}, st.leader.costs()
	for _, c := range st.candidates {
		result := Result{Finalist: c.number, Instances: len(c.searches), Ratio: 1, High: 1}
		if c != st.leader {
			// A stopped search understates a rival, which can only raise the bound.
			result.Ratio, result.High = bound(leader[:len(c.searches)], c.costs(), len(st.Finalists)-1)
		}
		s.Results = append(s.Results, result)
	}
	return s
}

// plan returns how many instances each candidate is to have after the next round. It
// runs the rivals whose bound is at least the square root of the highest, and those of
// them that lag behind first.
func (st *state) plan(standing Standing) (targets []int, end End, err error) {
	front, least := len(st.leader.searches), max(Goal, math.Sqrt(standing.UpperBound()))
	unsettled := func(r Result) bool { return r.High > Goal && r.High >= least }
	lagging := slices.ContainsFunc(standing.Results, func(r Result) bool { return unsettled(r) && r.Instances < front })
	reach := front
	if !lagging {
		if reach, err = st.Provide(max(front*3/2, FirstRound)); err != nil || reach <= front {
			return nil, InstancesSpent, err
		}
	}
	var cost float64
	for i, c := range st.candidates {
		target := len(c.searches)
		if unsettled(standing.Results[i]) || c == st.leader {
			target = min(max(target*3/2, FirstRound), reach)
		}
		targets = append(targets, target)
		cost += float64(float64(target-len(c.searches)) * c.mean())
	}
	if st.spent+cost <= st.Budget {
		return targets, 0, nil
	}
	share, grown := (st.Budget-st.spent)/cost, false
	for i, c := range st.candidates {
		targets[i] = len(c.searches) + int(share*float64(targets[i]-len(c.searches)))
		grown = grown || targets[i] > len(c.searches)
	}
	if share < leastRound || !grown {
		return nil, BudgetSpent, nil
	}
	return targets, 0, nil
}

func (st *state) runRound(targets []int) error {
	if err := st.extend(st.leader, targets[slices.Index(st.candidates, st.leader)], math.Inf(1)); err != nil {
		return err
	}
	limit := math.Inf(1)
	if st.Stops {
		limit = float64(capFactor*slices.Max(st.leader.costs())) + 1
	}
	for i, c := range st.candidates {
		if targets[i] > len(c.searches) {
			if err := st.extend(c, targets[i], limit); err != nil {
				return err
			}
		}
	}
	if err := st.chooseLeader(limit); err != nil {
		return err
	}
	st.mergeAlike()
	return nil
}

// extend brings a candidate to count instances, and repeats the searches that stopped below limit.
func (st *state) extend(c *candidate, count int, limit float64) error {
	var wanted []Search
	for position := range count {
		if position >= len(c.searches) || c.searches[position].stopped() && c.searches[position].Limit < limit {
			wanted = append(wanted, Search{Position: position, Limit: limit})
		}
	}
	if err := st.Run(c.number, wanted); err != nil {
		return err
	}
	c.searches = append(c.searches, make([]Search, count-len(c.searches))...)
	for _, s := range wanted {
		s.Cost = min(s.Cost, limit) // a stored search may know more than was asked
		c.searches[s.Position], st.spent = s, st.spent+s.Cost
	}
	return nil
}

// chooseLeader gives the lead to the lowest score at the front. One that rests on stopped
// searches must first see them through, with a growing limit.
func (st *state) chooseLeader(limit float64) error {
	for _, c := range st.candidates {
		for raised := limit; len(c.searches) == len(st.leader.searches) && c.score() < st.leader.score(); {
			if !slices.ContainsFunc(c.searches, Search.stopped) {
				st.leader = c
				break
			}
			raised *= 4
			if err := st.extend(c, len(c.searches), raised); err != nil {
				return err
			}
		}
	}
	return nil
}

func (st *state) mergeAlike() {
	same := func(a, b Search) bool { return a.Cost == b.Cost && !a.stopped() && !b.stopped() }
	kept := []*candidate{st.leader}
	for _, c := range st.candidates {
		alike := func(other *candidate) bool {
			common := min(len(c.searches), len(other.searches))
			return common >= AlikeAfter && slices.EqualFunc(c.searches[:common], other.searches[:common], same)
		}
		if c != st.leader && !slices.ContainsFunc(kept, alike) {
			kept = append(kept, c)
		}
	}
	st.candidates = slices.DeleteFunc(st.candidates, func(c *candidate) bool { return !slices.Contains(kept, c) })
}
