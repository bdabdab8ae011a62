package sheet

import (
	"encoding/csv"
	"encoding/json"
	"strings"
)

// formulaStarts are the characters with which a spreadsheet starts a formula,
// and the apostrophe that stops it.
const formulaStarts = "=+-@\t\r'"

func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, " ")
	return text != "" && strings.IndexByte(formulaStarts, text[0]) >= 0
}

// Unguard undoes the apostrophe that CSV output puts before text that a
// spreadsheet would take for a formula.
func Unguard(field string) string {
	if rest, guarded := strings.CutPrefix(field, "'"); guarded && looksLikeFormula(rest) {
		return rest
	}
	return field
}

func (s *Sheet) csv(out *strings.Builder) {
	records := s.escaped(func(text string) string {
		if looksLikeFormula(text) {
			return "'" + text
		}
		return text
	})
	_ = csv.NewWriter(out).WriteAll(records) // a Builder never fails
}

func (s *Sheet) json(out *strings.Builder) {
	records := s.escaped(func(text string) string {
		if text == "" {
			return "null"
		}
		quoted, _ := json.Marshal(text) // a string always marshals
		return string(quoted)
	})
	out.WriteString("[")
	for i, record := range records[1:] {
		for column, name := range records[0] {
			record[column] = name + ": " + record[column]
		}
		if i > 0 {
			out.WriteString(",")
		}
		out.WriteString("\n  {" + strings.Join(record, ", ") + "}")
	}
	out.WriteString("\n]\n")
}

// escaped returns the header and the rows, with escape applied to all but literals.
func (s *Sheet) escaped(escape func(string) string) [][]string {
	header := make([]string, len(s.Columns))
	for i, name := range s.Columns {
		header[i] = escape(name)
	}
	records := [][]string{header}
	for _, row := range s.Rows {
		record := make([]string, len(row))
		for i, value := range row {
			record[i] = value.text
			if !value.literal || value.text == "" {
				record[i] = escape(value.text)
			}
		}
		records = append(records, record)
	}
	return records
}
