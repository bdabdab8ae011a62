package terminal

import (
	"strings"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Term is a flag or a command, with what it means.
type Term struct{ Name, Meaning string }

// Terms lists names with their meanings beside them. A long name gets a line of its own.
func (w Width) Terms(terms []Term) string {
	var column Width
	for _, t := range terms {
		if needs := widthOf(t.Name + gutter); needs <= w/3 {
			column = max(column, needs)
		}
	}
	column = max(column, widthOf(indent+indent))
	var out strings.Builder
	for _, t := range terms {
		name := t.Name
		if widthOf(name+gutter) > column {
			out.WriteString(name + "\n")
			name = ""
		}
		for _, line := range (w - column).wrap(t.Meaning) {
			out.WriteString(name + pad(name, column) + line + "\n")
			name = ""
		}
	}
	return out.String()
}

// Instances lists a set's lines, and folds those that are too long.
func (w Width) Instances(lines []string) string {
	var out strings.Builder
	folded := false
	for _, line := range lines {
		if line = sheet.OneLine(line); widthOf(line) > w {
			line, folded = strings.Join((w-widthOf(indent)).wrap(line), "\n"+indent), true
		}
		out.WriteString(line + "\n")
	}
	if folded {
		out.WriteString("\n" + w.Paragraph("Long lines are folded. --wide and -o keep them whole, to be read back.") + "\n")
	}
	return out.String()
}
