package terminal

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// grid is a table's text, column by column. Methods that return one leave the original as it is.
type grid []column

type column struct {
	name  string
	cells []string
	right bool
}

const gutter = "  "

var number = regexp.MustCompile(`^[>+-]?\d[\d./–]*%?$`)

func gridOf(s sheet.Sheet) grid {
	g := make(grid, len(s.Columns))
	for i, name := range s.Columns {
		g[i].name = sheet.OneLine(name)
		for _, row := range s.Rows {
			g[i].cells = append(g[i].cells, sheet.OneLine(row[i].String()))
		}
		isName := slices.Contains([]string{"domain", "size", "heuristic", "label", "instance", "path"}, name)
		g[i].right = g[i].isWeight() || !isName && slices.ContainsFunc(g[i].cells, number.MatchString)
	}
	return g
}

func (c column) isWeight() bool { return strings.HasPrefix(c.name, "W=") }

func (c column) width() Width {
	width := widthOf(c.name)
	for _, cell := range c.cells {
		width = max(width, widthOf(cell))
	}
	return width
}

// shared returns what all cells hold, if they agree.
func (c column) shared() (string, bool) {
	return c.cells[0], !slices.ContainsFunc(c.cells, func(cell string) bool { return cell != c.cells[0] })
}

func (c column) isEmpty() bool {
	text, shared := c.shared()
	return shared && text == ""
}

func (c column) mapped(change func(string) string) column {
	cells := make([]string, len(c.cells))
	for i, cell := range c.cells {
		cells[i] = change(cell)
	}
	c.cells = cells
	return c
}

// rounded gives all numbers the decimals with which the smallest has three digits.
func (c column) rounded() column {
	decimals := 0
	for _, cell := range c.cells {
		if x, err := strconv.ParseFloat(strings.TrimPrefix(cell, ">"), 64); err == nil && x > 0 && x != math.Trunc(x) {
			_, fraction, _ := strings.Cut(cell, ".")
			decimals = max(decimals, min(2-int(math.Floor(math.Log10(x))), max(len(fraction), 6)))
		}
	}
	return c.mapped(func(cell string) string {
		digits := strings.TrimPrefix(cell, ">")
		x, err := strconv.ParseFloat(digits, 64)
		if err != nil {
			return cell
		}
		return strings.TrimSuffix(cell, digits) + strconv.FormatFloat(x, 'f', decimals, 64)
	})
}

func (g grid) names() []string {
	names := make([]string, len(g))
	for i, c := range g {
		names[i] = c.name
	}
	return names
}

func (g grid) index(name string) int {
	return slices.IndexFunc(g, func(c column) bool { return c.name == name })
}

func (g grid) height() int {
	if len(g) == 0 {
		return 0
	}
	return len(g[0].cells)
}

func (g grid) width() Width {
	width := -widthOf(gutter)
	for _, c := range g {
		width += c.width() + widthOf(gutter)
	}
	return width
}

// only returns the named columns that g has, in that order.
func (g grid) only(names ...string) grid {
	var some grid
	for _, name := range names {
		if i := g.index(name); i >= 0 {
			some = append(some, g[i])
		}
	}
	return some
}

func (g grid) without(names ...string) grid {
	return slices.DeleteFunc(slices.Clone(g), func(c column) bool { return slices.Contains(names, c.name) })
}

// with returns g with the named column changed, if it has one.
func (g grid) with(name string, change func(column) column) grid {
	g = slices.Clone(g)
	if i := g.index(name); i >= 0 {
		g[i] = change(g[i])
	}
	return g
}

func (g grid) row(at int) []string {
	cells := make([]string, len(g))
	for i, c := range g {
		cells[i] = c.cells[at]
	}
	return cells
}

func (g grid) rows(places []int) grid {
	some := slices.Clone(g)
	for i, c := range g {
		some[i].cells = make([]string, len(places))
		for j, at := range places {
			some[i].cells[j] = c.cells[at]
		}
	}
	return some
}

// split divides the rows by what they hold in the named columns, in order of appearance.
func (g grid) split(names []string) []grid {
	keys, partOf := g.only(names...), map[string]int{}
	var places [][]int
	for at := range g.height() {
		key := strings.Join(keys.row(at), "\n")
		if _, known := partOf[key]; !known {
			partOf[key], places = len(places), append(places, nil)
		}
		places[partOf[key]] = append(places[partOf[key]], at)
	}
	parts := make([]grid, len(places))
	for i := range parts {
		parts[i] = g.rows(places[i])
	}
	return parts
}

// lines returns the header and the rows, aligned.
func (g grid) lines() []string {
	lines := make([]string, g.height()+1)
	for _, c := range g {
		width := c.width()
		for i, cell := range append([]string{c.name}, c.cells...) {
			if c.right {
				lines[i] += pad(cell, width) + cell + gutter
			} else {
				lines[i] += cell + pad(cell, width) + gutter
			}
		}
	}
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	return lines
}

var (
	rowColumns   = []string{"domain", "size", "heuristic"}
	kindColumns  = []string{"algorithm", "per_direction", "label"}
	studyColumns = slices.Concat(rowColumns, []string{"w"}, kindColumns)
	setupColumns = []string{"objective", "sampler"}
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
	case c.name == "parameters":
		return ", with " + text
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
	heading = strings.TrimLeft(heading, ", ")
	if title != "" && heading != "" {
		title += ": "
	}
	return sheet.OneLine(title) + heading, rest
}
