package main

import (
	"context"

	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// contender is one of the searches that are compared in a cell.
type contender string

const (
	lambdaStar      contender = "λ*"
	perDirection    contender = "λ per direction"
	xbaeStar        contender = "XBAE*"
	publishedLambda contender = "published λ*"
	papersBest      contender = "paper's best"
	pwXD            contender = "forward pwXD"
)

// searches are a contender's on each instance of a test set, or empty if not all have run.
type searches struct {
	expansions, costs []float64
	// stopped says that some did not end, so that expansions are lower bounds.
	stopped bool
}

func (s searches) ran() bool     { return len(s.expansions) > 0 }
func (s searches) solved() bool  { return s.ran() && !s.stopped }
func (s searches) mean() float64 { return stat.Mean(s.expansions, nil) }

// testedCell is what the database holds of one cell's test set.
type testedCell struct {
	table.Cell
	of map[contender]searches
	// best says which algorithm papersBest is.
	best paper.Result
}

// testedCells reads the stored searches of each cell that has a λ*. It runs none.
func (a *appendix) testedCells(ctx context.Context, tuned table.Table) (cells []testedCell, err error) {
	db, err := studies.Open(ctx, a.db(), studies.ReadWrite) // only Intern gives the instances' numbers
	if err != nil {
		return nil, err
	}
	defer func() { _ = db.Close() }() // no search was queued
	var loader instances.Loader
	single := tuned.Select(table.Filter{})
	for _, row := range single.Rows() {
		set, err := loader.Load(domains.Name(row.Domain), instances.Test)
		if err != nil {
			return nil, err
		}
		stored, err := storedSearches(ctx, db, set, row.Heuristic)
		if err != nil {
			return nil, err
		}
		for _, e := range single.Select(inRow(row)) {
			cell, err := readCell(stored, e.Cell, tuned)
			if err != nil {
				return nil, err
			}
			cells = append(cells, cell)
		}
	}
	return cells, nil
}

// lookup finds the searches on one set, with one heuristic.
type lookup func(solver.Params) (searches, error)

func storedSearches(ctx context.Context, db *studies.DB, set *instances.Set, heuristic string) (lookup, error) {
	var wanted []studies.Instance
	for _, i := range set.Instances {
		wanted = append(wanted, studies.Instance{
			Domain: string(set.Domain), Size: set.Size, Content: i.Content(), Identity: i.Identity(), Name: i.String(),
		})
	}
	ids, err := db.Intern(ctx, wanted)
	return func(p solver.Params) (all searches, err error) {
		p = p.Standard()
		stored, err := db.Searches(ctx, studies.Setting{
			Heuristic: heuristic, Algorithm: p.Algorithm, Bound: p.Bound, W: p.W, Lambda: p.Lambda, Shape: p.Shape,
		})
		for _, id := range ids {
			search, ok := stored[id]
			if !ok {
				return searches{}, err
			}
			all.expansions, all.costs = append(all.expansions, search.Expansions), append(all.costs, search.Cost)
			all.stopped = all.stopped || search.Status != solver.Solved
		}
		return all, err
	}, err
}

func readCell(stored lookup, cell table.Cell, tuned table.Table) (c testedCell, err error) {
	c = testedCell{Cell: cell, of: map[contender]searches{}}
	wanted := map[contender]solver.Params{pwXD: forwardPWXD(c.W)}
	want := func(name contender, from table.Table, k kind.Kind) {
		if e, err := from.Lookup(cell.As(k)); err == nil {
			wanted[name] = e.Values().Params(k.Algorithm(), e.W)
		}
	}
	want(lambdaStar, tuned, kind.Single)
	want(perDirection, tuned, kind.PerDirection)
	want(xbaeStar, tuned, kind.XBAE)
	want(publishedLambda, table.Published(), kind.Single)
	for name, params := range wanted {
		if c.of[name], err = stored(params); err != nil {
			return c, err
		}
	}
	c.of[papersBest], c.best, err = bestOfThePaper(stored, cell)
	return c, err
}

// bestOfThePaper takes, of the algorithms that the paper prints as best in a cell, the one
// that does best here. There is none until all of them have solved the set.
func bestOfThePaper(stored lookup, cell table.Cell) (best searches, which paper.Result, err error) {
	for _, printed := range paper.Best(cell) {
		params, err := printed.Params()
		if err != nil {
			return searches{}, paper.Result{}, err
		}
		found, err := stored(params)
		if err != nil || !found.solved() {
			return searches{}, paper.Result{}, err
		}
		if !best.ran() || found.mean() < best.mean() {
			best, which = found, printed
		}
	}
	return best, which, nil
}
