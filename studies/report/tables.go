package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/results"
	"github.com/lambdatune/lambdatune/studies/internal/typeset"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Table is a table for a paper.
type Table struct {
	// Name is unique among the Tables of a call, and safe as a file name.
	Name string
	// LaTeX is for \input. It needs the package booktabs, and is at most 7 inches wide.
	LaTeX string
	CSV   string
}

// Tables returns the tables of expansions, path costs and times of each tested domain, and those of the
// tuned values. The given W have a column of results even where they were not run.
func Tables(all []studies.Study, scores []studies.Score, weights ...solver.Decimal) ([]Table, error) {
	entries := studies.Table(all)
	shown := results.Current(entries, scores)
	var tables []Table
	count := map[string]int{}
	for _, t := range slices.Concat(
		typeset.Results(shown, weights), typeset.Values(entries), typeset.ShippedValues(shown),
	) {
		var csv strings.Builder
		if err := sheet.Write(&csv, sheet.CSV, t.CSV); err != nil {
			return nil, err
		}
		count[t.Name]++
		if count[t.Name] > 1 {
			t.Name += fmt.Sprintf("__%d", count[t.Name]) // no other name has two underscores in a row
		}
		tables = append(tables, Table{t.Name, t.LaTeX, csv.String()})
	}
	return tables, nil
}
