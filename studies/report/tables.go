package report

import (
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// The paper's nine W fit the page side by side; further ones go into a table below.
const weightsPerTable = 9

// pageTable is a sheet, or some of its columns, laid out to fit the page.
type pageTable struct {
	Title string
	Head  []pageField
	Rows  [][]pageField
}

type pageField struct {
	Text string
	// OfWeight says that it stands in the column of a W.
	OfWeight bool
}

// What follows a figure, be it an interval, a remark or the other direction's range, gets a line of its own.
var secondLine = strings.NewReplacer(" [", "\n[", " (", "\n(")

func pageTables(s sheet.Sheet) []pageTable {
	var names, weights []int
	for i, column := range s.Columns {
		if strings.HasPrefix(column, "W=") {
			weights = append(weights, i)
		} else {
			names = append(names, i)
		}
	}
	parts := slices.Collect(slices.Chunk(weights, weightsPerTable))
	if len(parts) == 0 {
		parts = [][]int{nil}
	}
	var tables []pageTable
	for _, part := range parts {
		t := pageTable{Title: s.Title, Rows: make([][]pageField, len(s.Rows))}
		for place, column := range slices.Concat(names, part) {
			ofWeight := place >= len(names)
			t.Head = append(t.Head, pageField{s.Columns[column], ofWeight})
			for i, row := range s.Rows {
				t.Rows[i] = append(t.Rows[i], fieldOf(row[column].String(), ofWeight))
			}
		}
		tables = append(tables, t)
	}
	return tables
}

func fieldOf(text string, ofWeight bool) pageField {
	if ofWeight {
		if text = secondLine.Replace(text); strings.Contains(text, "–") {
			text = strings.Replace(text, "/", "/\n", 1)
		}
	}
	return pageField{text, ofWeight}
}
