package report

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/studies/internal/wording"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// The paper's nine W fit the page side by side; further ones go into a table below.
const weightsPerTable = 9

// pageTable is a sheet, or some of its columns, laid out to fit the page.
type pageTable struct {
	Title string
	Head  []pageField
	Rows  [][]pageField
	// Stacked says that remarks stand below their figures, for want of room beside them.
	Stacked bool
}

type pageField struct {
	// Remark is what follows a figure, such as its interval.
	Text, Remark string
	// Typed is a typeset name as the commands print it.
	Typed string
	// OfWeight says that it stands in the column of a W, and Best that no figure there is lower.
	OfWeight, Best bool
}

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
		t := pageTable{Title: s.Title, Rows: make([][]pageField, len(s.Rows)), Stacked: len(weights) > 4}
		for place, column := range slices.Concat(names, part) {
			ofWeight := place >= len(names)
			t.Head = append(t.Head, pageField{Text: s.Columns[column], OfWeight: ofWeight})
			for i, row := range s.Rows {
				t.Rows[i] = append(t.Rows[i], fieldOf(row[column].String(), ofWeight))
			}
		}
		tables = append(tables, t)
	}
	return tables
}

func fieldOf(text string, ofWeight bool) pageField {
	field := pageField{Text: text, OfWeight: ofWeight}
	if !ofWeight {
		return field
	}
	if at := strings.IndexAny(text, "[("); at > 0 && text[at-1] == ' ' {
		field.Text, field.Remark = text[:at-1], text[at:]
	}
	if strings.Contains(text, "–") { // the other direction's range gets a line of its own
		field.Text = strings.Replace(field.Text, "/", "/\n", 1)
	}
	return field
}

// testTables is pageTables for a test's sheet. It typesets names and figures, and marks the best.
func testTables(test testSection, s sheet.Sheet) []pageTable {
	names := map[string]string{}
	for _, score := range test.scores {
		names[score.Contender.String()] = contenderName(score.Contender)
	}
	tie := strings.NewReplacer("~", "≈") // a small ~ looks like a minus
	s.Title = tie.Replace(s.Title)
	tables := pageTables(s)
	for _, t := range tables {
		for column, head := range t.Head {
			if head.OfWeight && s.Subject != sheet.Ratios {
				t.markBest(column)
			}
		}
		for _, row := range t.Rows {
			if name, ok := names[row[0].Text]; ok {
				row[0].Text, row[0].Typed = name, row[0].Text
			}
			for i := range row[1:] {
				row[i+1].Text = withCommas(tie.Replace(row[i+1].Text))
			}
		}
	}
	return tables
}

// markBest goes by the figures as they are printed, so that equal ones look alike. A lower bound is no figure.
func (t pageTable) markBest(column int) {
	figures, least := map[float64][]*pageField{}, math.Inf(1)
	for _, row := range t.Rows {
		if x, err := strconv.ParseFloat(row[column].Text, 64); err == nil {
			figures[x], least = append(figures[x], &row[column]), min(least, x)
		}
	}
	for _, field := range figures[least] {
		field.Best = len(t.Rows) > 1
	}
}

var wholeNumber = regexp.MustCompile(`^(>?)(\d{4,18})$`)

func withCommas(text string) string {
	parts := wholeNumber.FindStringSubmatch(text)
	if parts == nil {
		return text
	}
	n, _ := strconv.Atoi(parts[2]) // 18 digits fit
	return parts[1] + wording.Thousands(n)
}
