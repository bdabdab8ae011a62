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

var shippedFiles = map[kind.Kind]string{
	kind.Single: "builtin.json", kind.PerDirection: "builtin-per-direction.json", kind.XBAE: "builtin-xbae.json",
}

// builtin ships the cells that the appendix has confirmed. The other cells stay, so
// the table can be renewed in parts. It must run at the root of the checkout.
func (l *lab) builtin(ctx context.Context) ([]sheet.Sheet, error) {
	all, err := studies.ReadAll(ctx, l.paperDB())
	if err != nil {
		return nil, err
	}
	confirmed := studies.Table(slices.DeleteFunc(all, func(s studies.Study) bool { return !s.Confirmation.Ended() }))
	counts := sheet.Sheet{Columns: []string{"file", "cells renewed", "cells"}}
	for _, k := range kind.All() {
		path, fresh := filepath.Join("studies", "table", shippedFiles[k]), confirmed.Select(table.Cell{}.As(k).Family())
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
