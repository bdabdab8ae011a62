package table

import (
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Lookup returns the entry of a cell. The cell's size and heuristic may be left
// empty where only one row has its W. The error lists what the table does have.
func (t Table) Lookup(cell Cell) (Entry, error) {
	row, err := t.row(cell)
	if err != nil {
		return Entry{}, err
	}
	if i := slices.IndexFunc(row, func(e Entry) bool { return e.W == cell.W }); i >= 0 {
		return row[i], nil
	}
	return Entry{}, fmt.Errorf("%s has no %s for W = %s, only for W = %s",
		row[0].Row, cell.Kind().Title(), cell.W, sheet.FormatList(row.Weights()))
}

// Interpolate returns a cell's λ*, or if its W was not tuned, the value on the
// straight line between the nearest W on either side. The result is at most W.
func (t Table) Interpolate(cell Cell) (solver.Lambda, error) {
	values, err := t.InterpolateValues(cell)
	return values.Lambda, err
}

// InterpolateValues is Interpolate for all the values of the cell's kind. They are
// always permitted at the cell's W; see [kind.Kind.Between].
func (t Table) InterpolateValues(cell Cell) (kind.Values, error) {
	row, err := t.row(cell)
	if err != nil {
		return kind.Values{}, err
	}
	next := slices.IndexFunc(row, func(e Entry) bool { return e.W >= cell.W })
	if next >= 0 && row[next].W == cell.W {
		return row[next].Values(), nil
	}
	if next <= 0 {
		return kind.Values{}, fmt.Errorf("the weight W = %s does not lie between two tuned values of %s: W = %s",
			cell.W, row[0].Row, sheet.FormatList(row.Weights()))
	}
	below, above := row[next-1], row[next]
	if !slices.Equal(kind.FurtherColumns(below.Kind()), kind.FurtherColumns(above.Kind())) {
		return kind.Values{},
			fmt.Errorf("%s has other parameters at W = %s than at W = %s, so no values lie between them; "+
				"tune W = %s itself", below.Row, below.W, above.W, cell.W)
	}
	return cell.Kind().Between(kind.Tuned{W: below.W, Values: below.Values()},
		kind.Tuned{W: above.W, Values: above.Values()}, cell.W), nil
}

// row returns the entries of cell's row, by ascending W.
func (t Table) row(cell Cell) (Table, error) {
	given := func(value string) []string {
		return slices.DeleteFunc([]string{value}, func(v string) bool { return v == "" })
	}
	filter, what := cell.Family(), cell.Kind().Title()
	if cell.Label != "" {
		what += fmt.Sprintf(" with the label %q", cell.Label)
	}
	sameKind := t.Select(filter)
	filter.Domains, filter.Heuristics = given(cell.Domain), given(cell.Heuristic)
	found := sameKind.Select(filter)
	// An entry with no size is from a table that does not record sizes.
	found = slices.DeleteFunc(found, func(e Entry) bool {
		return cell.Size != "" && e.Size != "" && e.Size != cell.Size
	})
	atW := slices.DeleteFunc(slices.Clone(found), func(e Entry) bool { return e.W != cell.W })
	if len(atW) > 0 && len(found.Rows()) > 1 {
		found = atW
	}
	switch rows := found.Rows(); {
	case len(sameKind) == 0:
		return nil, fmt.Errorf("the table has no %s at all", what)
	case len(rows) == 0:
		return nil, fmt.Errorf("the table has no %s for %s, only for %s",
			what, cell.Row, sheet.FormatList(sameKind.Rows()))
	case len(rows) > 1 && len(atW) == 0:
		return nil, fmt.Errorf("no row has %s for W = %s, and to interpolate, a heuristic, a size or a graph must be "+
			"named: %s", what, cell.W, sheet.FormatList(rows))
	case len(rows) > 1:
		return nil, fmt.Errorf("several rows match, so a heuristic, a size or a graph must be named: %s",
			sheet.FormatList(rows))
	}
	slices.SortFunc(found, func(a, b Entry) int { return int(a.W - b.W) })
	return found, nil
}
