package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lambdatune/lambdatune/studies/internal/latex"
)

// OneLine keeps control characters from breaking a row or steering a terminal.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// numeric reports whether a column is best aligned to the right: it holds numbers, or W heads it.
func (s *Sheet) numeric(column int) bool {
	isLiteral := func(row []Value) bool { return row[column].literal }
	return strings.HasPrefix(s.Columns[column], "W=") || slices.ContainsFunc(s.Rows, isLiteral)
}

// aligned pads the escaped cells to their column's width.
func (s *Sheet) aligned(escape func(string) string) [][]string {
	records := s.escaped(func(text string) string { return escape(OneLine(text)) })
	for column := range s.Columns {
		width, numeric := 0, s.numeric(column)
		for _, record := range records {
			width = max(width, utf8.RuneCountInString(record[column]))
		}
		for _, record := range records {
			if padding := strings.Repeat(" ", width-utf8.RuneCountInString(record[column])); numeric {
				record[column] = padding + record[column]
			} else {
				record[column] += padding
			}
		}
	}
	return records
}

// perColumn returns left or right for each column, by its alignment.
func (s *Sheet) perColumn(left, right string) []string {
	marks := slices.Repeat([]string{left}, len(s.Columns))
	for column := range marks {
		if s.numeric(column) {
			marks[column] = right
		}
	}
	return marks
}

func (s *Sheet) text(out *strings.Builder) {
	if s.Title != "" {
		fmt.Fprintln(out, OneLine(s.Title))
	}
	for _, record := range s.aligned(func(text string) string { return text }) {
		fmt.Fprintln(out, strings.TrimRight(strings.Join(record, "  "), " "))
	}
}

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`, "~", `\~`, "$", `\$`, "#", `\#`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;")

func (s *Sheet) markdown(out *strings.Builder) {
	if s.Title != "" {
		fmt.Fprintf(out, "**%s**\n\n", markdownEscapes.Replace(OneLine(s.Title)))
	}
	records := s.aligned(markdownEscapes.Replace)
	for i, name := range s.Columns {
		// Underscores inside a word are not markup, and programs look columns up by name.
		if strings.Trim(name, "abcdefghijklmnopqrstuvwxyz_") == "" && strings.Trim(name, "_") == name {
			records[0][i] = strings.ReplaceAll(records[0][i], `\_`, "_")
		}
	}
	for _, record := range slices.Insert(records, 1, s.perColumn("---", "--:")) {
		fmt.Fprintf(out, "| %s |\n", strings.Join(record, " | "))
	}
}

// latex writes a tabular that needs no package.
func (s *Sheet) latex(out *strings.Builder) {
	if s.Title != "" {
		fmt.Fprintf(out, "%% %s\n", OneLine(s.Title))
	}
	fmt.Fprintf(out, "\\begin{tabular}{%s}\n\\hline\n", strings.Join(s.perColumn("l", "r"), ""))
	records := s.aligned(latex.Escape)
	for i, record := range records {
		fmt.Fprintf(out, "%s \\\\\n", strings.Join(record, " & "))
		if i == 0 || i == len(records)-1 {
			fmt.Fprintln(out, `\hline`)
		}
	}
	fmt.Fprintln(out, `\end{tabular}`)
}
