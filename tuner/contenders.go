package tuner

import (
	"context"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/selection"
)

func (t *planner) addContenders(ctx context.Context, c *Comparison) (err error) {
	cell := c.Cell()
	policies := func(a solver.Algorithm) []studies.Policy {
		if a == solver.XBAE {
			return t.xbaePoliciesIn(ctx, cell.As(kind.XBAE))
		}
		return t.policiesIn(ctx, cell)
	}
	c.Contenders, err = t.source.Contenders(ctx, cell, t.Algorithms, t.Values, policies)
	for _, contender := range c.Contenders {
		policy := contender.Policy
		if !selection.LooksUp(policy) {
			if !hasTunedValues(contender) {
				continue
			}
			policy = studies.Tuned // which has lent it a runner's own values
		}
		basis := t.source.Basis(ctx, policy, c.StudyOf(contender))
		if len(basis) == 0 {
			basis = t.source.Basis(ctx, policy, c.Cell())
		}
		if len(basis) > 1 || t.Table != "" && policy.IsTuned() {
			c.sources = append(c.sources, basis...)
		}
		if len(basis) > 1 && !c.interpolated {
			c.interpolated = true
			t.source.Sayf("note: %s takes values between those of W = %s and %s, and its scores are not stored",
				c.Cell(), basis[0].W, basis[1].W)
		}
	}
	return err
}

// hasTunedValues reports whether a study chose any of a contender's values.
func hasTunedValues(c studies.Contender) bool {
	return c.Policy.IsTuned() || c.Own != kind.Own{}
}

// xbaePolicy picks the one policy that is meant for XBAE*. A lone λ is meant for it
// if WBAE* does not run, or if its other values are given too.
func (t *planner) xbaePolicy() studies.Policy {
	switch {
	case slices.Contains(t.Policies, studies.Tuned):
	case slices.Contains(t.Policies, studies.Builtin):
		return studies.Builtin
	case len(t.Policies) == 1 && (!t.runs(solver.WBAE) || len(t.Values) > 0):
		return t.Policies[0]
	}
	return studies.Tuned
}

// xbaePoliciesIn returns that policy, and those of the other labels that have tuned XBAE* in the cell.
func (t *planner) xbaePoliciesIn(ctx context.Context, cell table.Cell) []studies.Policy {
	policies := []studies.Policy{t.xbaePolicy()}
	for _, policy := range t.Policies {
		if namesLabel(policy) && t.labelHas(ctx, policy, cell) {
			policies = append(policies, policy)
		}
	}
	return distinct(policies)
}

func namesLabel(policy studies.Policy) bool { return policy.IsTuned() && policy != studies.Tuned }

// labelHas reports whether another label's policy has values in a cell, and adds it to lacking if not.
func (t *planner) labelHas(ctx context.Context, policy studies.Policy, cell table.Cell) bool {
	has := len(t.source.Basis(ctx, policy, cell)) > 0
	if !has {
		t.lacking = append(t.lacking, policy.StudyIn(cell))
	}
	return has
}

// checkRivalLabels fails if another label has values in none of the cells, and otherwise names those that it lacks.
func (t *planner) checkRivalLabels(ctx context.Context, all []Comparison) error {
	for _, policy := range t.Policies {
		runs := func(c Comparison) bool {
			return slices.ContainsFunc(c.Contenders, func(c studies.Contender) bool { return c.Policy == policy })
		}
		if namesLabel(policy) && len(all) > 0 && !slices.ContainsFunc(all, runs) {
			return fmt.Errorf("%s: %w", t.source.Name(), t.source.Lacks(ctx, policy.StudyIn(all[0].Cell())))
		}
	}
	if len(t.lacking) > 0 {
		t.source.Sayf("note: these have no tuned values, and are left out: %s", sheet.FormatList(t.lacking))
	}
	return nil
}

// policiesIn leaves out a λ* that a cell lacks: another label's, the published one unless it is
// all that was asked for, and the tuned one where that word is needed for XBAE*.
func (t *planner) policiesIn(ctx context.Context, cell table.Cell) []studies.Policy {
	policies := t.Policies
	if policies == nil {
		policies = selection.UsualPolicies()
	}
	return slices.DeleteFunc(slices.Clone(policies), func(policy studies.Policy) bool {
		if namesLabel(policy) {
			return !t.labelHas(ctx, policy, cell)
		}
		mayLack := policy == studies.Tuned && t.tunedXBAE ||
			policy == studies.Published && len(policies) > 1
		if !mayLack {
			return false
		}
		found := len(t.source.Basis(ctx, policy, cell)) > 0
		switch {
		case !found && policy == studies.Tuned:
			t.source.Sayf("note: %s has no λ* for %s, so xbae is not compared with it; "+
				"`lambdatune tune` without --algorithm finds one", t.source.Name(), cell)
		case !found && t.Policies != nil:
			t.source.Sayf("note: the paper has no λ* for %s", table.Cell{Row: cell.Row, W: cell.W})
		}
		return !found
	})
}
