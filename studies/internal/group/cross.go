package group

import (
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Cross fills a cross table as [sheet.Sheet.Put] does, without searching its rows and columns for each cell.
type Cross struct {
	sheet         *sheet.Sheet
	rows, columns map[string]int
}

// NewCross takes a sheet that has all its columns, and no rows.
func NewCross(s *sheet.Sheet) Cross {
	c := Cross{s, map[string]int{}, map[string]int{}}
	for i, name := range s.Columns {
		c.columns[name] = i
	}
	return c
}

// Put sets the named column of the row that starts with labels, which is added if need be.
func (c Cross) Put(labels []sheet.Value, column string, value sheet.Value) {
	key := fmt.Sprintf("%q", labels)
	if _, seen := c.rows[key]; !seen {
		c.rows[key] = len(c.sheet.Rows)
		c.sheet.Add(slices.Concat(labels, make([]sheet.Value, len(c.sheet.Columns)-len(labels)))...)
	}
	c.sheet.Rows[c.rows[key]][c.columns[column]] = value
}
