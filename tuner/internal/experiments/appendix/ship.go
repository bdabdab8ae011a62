package main

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

var shippedFiles = []struct {
	kind kind.Kind
	name string
}{{kind.Single, "builtin.json"}, {kind.PerDirection, "builtin-per-direction.json"}, {kind.XBAE, "builtin-xbae.json"}}

// ship puts the confirmed cells into the table "builtin". Its other cells stay, so it
// can be renewed in parts. It must run at the root of the checkout.
func (a *appendix) ship(ctx context.Context) ([]sheet.Sheet, error) {
	all, err := studies.ReadAll(ctx, a.db())
	if err != nil {
		return nil, err
	}
	confirmed := studies.Table(slices.DeleteFunc(all, unconfirmed))
	counts := sheet.Sheet{Columns: []string{"file", "cells renewed", "cells"}}
	for _, file := range shippedFiles {
		path := filepath.Join("studies", "table", file.name)
		fresh := confirmed.Select(table.Cell{}.As(file.kind).Family())
		shipped, err := table.Load(path)
		if err != nil {
			return nil, err
		}
		shipped = renewed(shipped, fresh)
		var text bytes.Buffer
		if err := shipped.Write(&text, sheet.JSON); err != nil {
			return nil, err
		}
		if err := os.WriteFile(path, text.Bytes(), 0o666); err != nil {
			return nil, err
		}
		counts.Add(sheet.String(path), sheet.Int(len(fresh)), sheet.Int(len(shipped)))
	}
	return []sheet.Sheet{counts}, nil
}

// renewed returns fresh, with the entries of old for the cells that it lacks.
func renewed(old, fresh table.Table) table.Table {
	all := slices.Concat(fresh, old)
	slices.SortStableFunc(all, func(a, b table.Entry) int { return a.Compare(b.Cell) })
	return slices.CompactFunc(all, func(a, b table.Entry) bool { return a.Cell == b.Cell })
}
