package main

import (
	"context"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// contender is one of the searches that the appendix compares.
type contender string

const (
	lambdaStar      contender = "λ*"
	lambdaPair      contender = "λ per direction"
	xbaeStar        contender = "XBAE*"
	publishedLambda contender = "published λ*"
	papersBest      contender = "paper's best"
	pwXD            contender = "forward pwXD"
)

// testedCell is what the paper's database holds of one cell's test set.
type testedCell struct {
	table.Cell
	// identities tell which instances the cell shares with others.
	identities []string
	work       map[contender]work
	best       paper.Result
}

// testedCells reads the stored searches of each cell that has a λ*. It runs none.
func (l *lab) testedCells(ctx context.Context, tuned table.Table) (cells []testedCell, err error) {
	db, err := studies.Open(ctx, l.paperDB(), studies.ReadWrite) // only Intern gives the instances' numbers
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
		source, err := storedWork(ctx, db, set, row.Heuristic)
		if err != nil {
			return nil, err
		}
		for _, e := range single.Select(table.Filter{Domains: []string{row.Domain}, Heuristics: []string{row.Heuristic}}) {
			cell := testedCell{Cell: e.Cell, identities: set.Identities()}
			if err := cell.read(source, tuned); err != nil {
				return nil, err
			}
			cells = append(cells, cell)
		}
	}
	return cells, nil
}

func (c *testedCell) read(source workSource, tuned table.Table) (err error) {
	c.work = map[contender]work{}
	for name, k := range map[contender]kind.Kind{lambdaStar: kind.Single, lambdaPair: kind.PerDirection, xbaeStar: kind.XBAE} {
		if c.work[name], err = source.entry(tuned, c.As(k)); err != nil {
			return err
		}
	}
	if c.work[publishedLambda], err = source.entry(table.Published(), c.Cell); err != nil {
		return err
	}
	if c.work[pwXD], err = source(forwardPWXD(c.W)); err != nil {
		return err
	}
	c.work[papersBest], c.best, err = source.papersBest(c.Cell)
	return err
}

// storedWork is a workSource that knows a search once db has it for every instance of set.
func storedWork(ctx context.Context, db *studies.DB, set *instances.Set, heuristic string) (workSource, error) {
	var wanted []studies.Instance
	for _, i := range set.Instances {
		wanted = append(wanted, studies.Instance{Domain: string(set.Domain), Size: set.Size, Content: i.Content(), Identity: i.Identity(), Name: i.String()})
	}
	ids, err := db.Intern(ctx, wanted)
	return func(p solver.Params) (done work, err error) {
		p = p.Standard()
		stored, err := db.Searches(ctx, studies.Setting{Heuristic: heuristic, Algorithm: p.Algorithm, Bound: p.Bound, W: p.W, Lambda: p.Lambda, Shape: p.Shape})
		for _, id := range ids {
			search, ok := stored[id]
			if !ok {
				return work{}, err
			}
			done.add(search.Status, search.Expansions, search.Cost)
		}
		return done, err
	}, err
}
