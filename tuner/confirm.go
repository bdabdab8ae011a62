package tuner

import (
	"errors"
	"fmt"
	"math"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies"
)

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
	// larger for cheaper studies.
	Budget float64
}

// The default budget is cheapBudget expansions, where a search counts for
// searchOverhead more, but from leastBudget to mostBudget times what the trials spent.
const (
	cheapBudget, searchOverhead = 50e6, 500
	leastBudget, mostBudget     = 0.3, 100
	// An outside solver's costs say nothing of its time.
	runnerBudget = 2
)

func (c *Confirm) validate(s Study) error {
	switch {
	case c == nil:
		return nil
	case !(c.Budget >= 0) || math.IsInf(c.Budget, 0):
		return fmt.Errorf("%g is no budget; give a multiple of what the trials spend", c.Budget)
	case (c.Set == nil) == (c.Draw == nil):
		return errors.New("a confirmation needs fresh instances; give it either a Set or a Draw")
	case c.Set == nil:
		return nil
	case c.Set.Domain != s.Set.Domain || c.Set.Size != s.Set.Size:
		return fmt.Errorf("the fresh instances of %s are not of the tuning set's domain and size; give a set that is", c.Set.Name)
	}
	for _, other := range []*instances.Set{s.Set, s.TestSet} {
		if other != nil && other.CheckHeldOut(c.Set.Name, c.Set.Identities()) != nil {
			return fmt.Errorf("the fresh instances of %q overlap with the set %q; confirm on instances that are neither tuned nor tested on", c.Set.Name, other.Name)
		}
	}
	return checkSet(c.Set, s.Heuristic, s.Runner == nil)
}

func (c *Confirm) first(count int) (*instances.Set, error) {
	if c.Set == nil {
		return c.Draw(count)
	}
	part := *c.Set
	part.Instances = part.Instances[:min(count, len(part.Instances))]
	return &part, nil
}

func (c *Confirm) fingerprint() string {
	if c.Set == nil {
		return ""
	}
	return c.Set.Fingerprint()
}

// budgetFor returns the budget of s's confirmation, given its trials.
func (s Study) budgetFor(stored *studies.Study) float64 {
	if s.Confirm.Budget > 0 {
		return s.Confirm.Budget
	}
	if s.Runner != nil {
		return runnerBudget
	}
	work := stored.Spent()
	for _, trial := range stored.Trials {
		work += float64(searchOverhead * trial.Instances)
	}
	return min(max(math.Round(10*cheapBudget/work)/10, leastBudget), mostBudget)
}

// isConfirmedIn reports whether a stored study has all the confirmation that s asks for.
func (s Study) isConfirmedIn(stored *studies.Study) bool {
	c := stored.Confirmation
	return s.Confirm == nil || c.Ended() && c.Trials == len(stored.Trials) && c.Fingerprint == s.Confirm.fingerprint() &&
		(c.Outcome != studies.BudgetSpent || c.Budget >= s.budgetFor(stored))
}
