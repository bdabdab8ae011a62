package terminal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

var (
	rowColumns   = []string{"domain", "size", "heuristic"}
	kindColumns  = []string{"algorithm", "per_direction", "label"}
	studyColumns = slices.Concat(rowColumns, []string{"w"}, kindColumns)
)

// phrase says what all rows hold in a column. A study's columns add up to its usual name.
func (c column) phrase() string {
	switch text := c.cells[0]; {
	case c.name == "w":
		return " W=" + text
	case c.name == "label":
		return " [" + text + "]"
	case c.name == "per_direction":
		return map[string]string{"true": " per direction"}[text]
	case c.name == "status":
		return ", all " + text
	case slices.Contains(studyColumns, c.name):
		return " " + text
	default:
		return fmt.Sprintf(", %s = %s", c.name, text)
	}
}

// hoist takes out the columns that say nothing, and those of once in which all rows
// agree. It returns the title with what the latter held.
func (g grid) hoist(title string, once []string) (heading string, rest grid) {
	rest = slices.DeleteFunc(slices.Clone(g), column.isEmpty)
	if both := rest.only("lambda", "lambda_backward"); len(both) == 2 && slices.Equal(both[0].cells, both[1].cells) {
		rest = rest.without("lambda_backward")
	}
	for _, c := range rest.only(once...) {
		meansNothingAlone := c.name == "size" && rest.index("domain") >= 0
		if _, shared := c.shared(); shared && !meansNothingAlone {
			heading, rest = heading+c.phrase(), rest.without(c.name)
		}
	}
	if heading = strings.TrimLeft(heading, ", "); title != "" && heading != "" {
		title += ": "
	}
	return sheet.OneLine(title) + heading, rest
}
