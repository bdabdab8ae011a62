package selection

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
)

// StartFrom returns the tuned values of a shipped table, an exported one or a database. There is at least one.
func StartFrom(ctx context.Context, name string) (table.Table, error) {
	source := Source{Table: name}
	if !isShipped(studies.Policy(name)) {
		info, err := os.Stat(name)
		if err != nil {
			return nil, fmt.Errorf("--start-from: %w; name a database, an exported CSV or JSON file, or builtin", err)
		}
		if info.Mode().IsRegular() && studies.IsSQLite(name) { // a pipe can be read only once
			source = Source{DB: name}
		}
	}
	values, err := source.Load(ctx)
	switch {
	case err != nil:
		return nil, fmt.Errorf("--start-from: %w", err)
	case len(values) == 0:
		return nil, fmt.Errorf("--start-from: %s has no tuned values yet; name another, or leave it out", source.Name())
	}
	return values, nil
}

// withWaysOn adds to an error about a shipped table how to get values for a row, if it
// is the size that the table lacks. Hanoi's heuristic implies its size.
func withWaysOn(err error, shipped table.Table, row table.Row) error {
	size := cmp.Or(row.Size, domains.Name(row.Domain).SizeFor(row.Heuristic))
	hasSize := func(e table.Entry) bool { return e.Domain == row.Domain && (e.Size == size || e.Size == "") }
	hasDomain := func(e table.Entry) bool { return e.Domain == row.Domain }
	if err == nil || size == "" || slices.ContainsFunc(shipped, hasSize) || !slices.ContainsFunc(shipped, hasDomain) {
		return err
	}
	return fmt.Errorf("%w; values are shipped for the paper's sizes alone, so tune this one: "+
		"`lambdatune tune --protocol quick` opens with them and costs little, "+
		"--start-from builtin does so under any protocol, and --try adds values of your own", err)
}

// withWaysOn is the function of that name for a selection, if the source is a shipped table.
func (s *Source) withWaysOn(err error, chosen Cells) error {
	f, _ := chosen.Among(s.loaded) // err is that error, if there is one
	if !isShipped(studies.Policy(s.Table)) || len(f.Domains) != 1 {
		return err
	}
	row := table.Row{Domain: f.Domains[0], Size: cmp.Or(f.Sizes...), Heuristic: cmp.Or(f.Heuristics...)}
	return withWaysOn(err, s.loaded, row)
}
