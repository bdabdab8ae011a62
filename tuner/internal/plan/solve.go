package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/selection"
)

// SolvePolicy gives λ unless the user names a policy or a table.
const SolvePolicy studies.Policy = "1/W^2"

// Solve says which searches to run, as the flags of `lambdatune solve` do.
type Solve struct {
	Cells      selection.Cells
	Source     *selection.Source
	Instances  instances.Spec
	Algorithms []solver.Algorithm
	Policies   []studies.Policy
	// Backward, if not empty, gives the backward search another λ.
	Backward studies.Policy
	// Values overrides further values, by name.
	Values map[string]string
	// Params has what all searches share: the bound, the limit, and whether to find paths.
	Params solver.Params
}

// Batches returns a batch per row, W, algorithm and policy.
func (p Solve) Batches(ctx context.Context) (batches []tuner.Batch, err error) {
	rows, err := p.Cells.Rows(cmp.Or(p.Instances, instances.Test))
	if err != nil {
		return nil, err
	}
	policies := p.policies()
	p.Source.SharesOwn = slices.Contains(policies, studies.Tuned)
	for _, row := range rows {
		for _, w := range p.Cells.WeightsOrAll() {
			cell := p.Cells.In(row, w)
			contenders, err := p.Source.Contenders(ctx, cell, p.Algorithms, p.Values,
				func(solver.Algorithm) []studies.Policy { return policies })
			if err != nil {
				return nil, err
			}
			for _, c := range contenders {
				if p.Backward != "" {
					backward, err := p.Source.Entry(ctx, p.Backward, cell)
					if err != nil {
						return nil, fmt.Errorf("--lambda-backward, read as %w", err)
					}
					c.Lambda.Backward = backward.Lambda.Backward
				}
				params := c.Values().Params(c.Algorithm, w)
				params.Bound, params.Limit, params.Path = p.Params.Bound, p.Params.Limit, p.Params.Path
				batches = append(batches, tuner.Batch{
					Set: row.Set, Heuristic: row.Heuristic, Params: params, Own: c.Own,
					PerDirection: cell.PerDirection || p.Backward != "",
				})
			}
		}
	}
	return batches, nil
}

// policies also warns of flags that they leave with no effect.
func (p Solve) policies() []studies.Policy {
	fromTable := p.Source.Table != "" || p.Cells.Family() != table.Cell{}
	interpolates := p.Source.Interpolation == selection.Interpolate
	switch {
	case p.Policies == nil && (fromTable || interpolates):
		return []studies.Policy{studies.Tuned}
	case p.Policies == nil:
		return []studies.Policy{SolvePolicy}
	}
	used := append(slices.Clip(p.Policies), p.Backward)
	if fromTable && !slices.Contains(used, studies.Tuned) {
		p.Source.Sayf("warning: --table, --label and --per-direction apply to --lambda tuned alone")
	}
	if interpolates && !slices.ContainsFunc(used, selection.LooksUp) {
		p.Source.Sayf("warning: --interpolate applies to --lambda tuned, published and builtin alone")
	}
	return p.Policies
}
