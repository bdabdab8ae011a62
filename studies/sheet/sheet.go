// Package sheet writes rows and columns as text, CSV, JSON, Markdown or LaTeX.
// In every format, text stays text: it cannot become a formula, markup or a macro.
package sheet

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
)

// Format names an output format.
type Format string

// The formats.
const (
	Text     Format = "text"
	CSV      Format = "csv"
	JSON     Format = "json"
	Markdown Format = "markdown"
	LaTeX    Format = "latex"
)

// ForPrograms reports whether f is read by programs, which want one record a row.
func (f Format) ForPrograms() bool { return f == CSV || f == JSON }

// Value is the content of one cell. The zero Value is empty.
type Value struct {
	text    string
	literal bool // a number or truth value, which needs no quoting
}

// String returns a cell of text.
func String[T ~string](text T) Value { return Value{text: string(text)} }

// Bool returns a cell that holds true or false.
func Bool(truth bool) Value { return Value{strconv.FormatBool(truth), true} }

// Int returns a cell that holds a whole number.
func Int[T ~int | ~int64](n T) Value { return Value{strconv.FormatInt(int64(n), 10), true} }

// Fixed returns a cell that holds x with exactly so many decimals. It is empty
// unless x is finite.
func Fixed(x float64, decimals int) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Value{}
	}
	return Value{strconv.FormatFloat(x, 'f', decimals, 64), true}
}

// Decimal returns a cell that holds a λ with all four decimals.
func Decimal(d solver.Decimal) Value { return Value{d.Padded(), true} }

// Number is Fixed with no trailing zeros and six decimals, or as many more as keep six digits of a small x.
func Number(x float64) Value {
	if math.Abs(x) < 0.1 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64) // it was just written
		return Fixed(x, -1)
	}
	v := Fixed(x, 6)
	v.text = strings.TrimSuffix(strings.TrimRight(v.text, "0"), ".")
	return v
}

// String returns the cell's content, unescaped.
func (v Value) String() string { return v.text }

// Subject says what a sheet shows, so that a program need not read its title.
type Subject string

// The subjects. A sheet that nothing selects has none.
const (
	TunedValues   Subject = "tuned values"
	Spans         Subject = "spans"         // of the λ that did about as well
	Bases         Subject = "bases"         // the instances that values rest on
	Confirmations Subject = "confirmations" // what each one showed
	Means         Subject = "means"         // of a test's objective
	Ratios        Subject = "ratios"        // of the reference's mean over each rival's
	Details       Subject = "details"       // all else that a test records
)

// Sheet is a table. Every row is as long as Columns.
type Sheet struct {
	// Title stands above the table in the formats that people read.
	Title   string
	Columns []string
	Rows    [][]Value
	Subject Subject
}

// Add appends a row.
func (s *Sheet) Add(row ...Value) { s.Rows = append(s.Rows, row) }

// Record is the fields of a row, by column.
type Record map[string]Value

// AddRecord appends a row made of parts, of which later ones override earlier ones.
// A column that none has stays empty, and a field with no column is left out.
func (s *Sheet) AddRecord(parts ...Record) {
	row := make([]Value, len(s.Columns))
	for _, part := range parts {
		for i, column := range s.Columns {
			if value, ok := part[column]; ok {
				row[i] = value
			}
		}
	}
	s.Add(row...)
}

// Omit removes a column if every row has it empty or with the usual text.
func (s *Sheet) Omit(column, usual string) {
	at := slices.Index(s.Columns, column)
	isUnusual := func(row []Value) bool { return row[at].text != "" && row[at].text != usual }
	if at < 0 || slices.ContainsFunc(s.Rows, isUnusual) {
		return
	}
	s.Columns = slices.Delete(slices.Clone(s.Columns), at, at+1)
	for i := range s.Rows {
		s.Rows[i] = slices.Delete(s.Rows[i], at, at+1)
	}
}

// Put sets one cell of a cross table: the one in the named column, which must
// exist, of the row that starts with labels, which is added if need be.
func (s *Sheet) Put(labels []Value, column string, value Value) {
	row := slices.IndexFunc(s.Rows, func(row []Value) bool { return slices.Equal(row[:len(labels)], labels) })
	if row < 0 {
		row = len(s.Rows)
		s.Add(slices.Concat(labels, make([]Value, len(s.Columns)-len(labels)))...)
	}
	s.Rows[row][slices.Index(s.Columns, column)] = value
}

// Write writes the sheets, with a blank line between them. JSON is an array of
// objects, one per row.
func Write(w io.Writer, format Format, sheets ...Sheet) error {
	write, ok := map[Format]func(*Sheet, *strings.Builder){
		Text: (*Sheet).text, CSV: (*Sheet).csv, JSON: (*Sheet).json, Markdown: (*Sheet).markdown, LaTeX: (*Sheet).latex,
	}[format]
	if !ok {
		return fmt.Errorf("unknown format %q; choose text, csv, json, markdown or latex", format)
	}
	var out strings.Builder
	for i := range sheets {
		if i > 0 {
			out.WriteString("\n")
		}
		write(&sheets[i], &out)
	}
	_, err := io.WriteString(w, out.String())
	return err
}
