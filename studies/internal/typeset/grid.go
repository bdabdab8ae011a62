// Package typeset sets test results and tuned values out as a paper's tables, in LaTeX and CSV.
package typeset

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Table is one table, in both forms.
type Table struct {
	// Name is safe as a file name. Two tables may ask for the same.
	Name  string
	LaTeX string
	CSV   sheet.Sheet
}

// grid is a table before it is fitted to a page: rows that are named on the left, and blocks side by side.
type grid struct {
	title  string
	names  []column
	blocks []block
	// ruled has the rows that begin a group.
	ruled map[int]bool
	notes []string
}

// block is columns under one heading, which may be empty.
type block struct {
	heading text
	columns []column
}

type column struct {
	head  text
	cells []text
}

func (c column) width() float64 {
	widest := c.head.width
	for _, cell := range c.cells {
		widest = max(widest, cell.width)
	}
	return widest
}

// style is a size of type and the padding on each side of a column, in points.
type style struct{ size, padding float64 }

// styles go from the roomiest to the smallest that is still easy to read.
var styles = []style{{9, 5}, {8, 4}, {8, 2.5}, {7, 4}, {7, 2}}

const (
	// textWidth is that of a two-column paper, 7 inches, in TeX's points.
	textWidth = 7 * 72.27
	// blockGap is the further space before a block, in points.
	blockGap = 4
	// textHeight leaves room for a caption on a page of 9 inches.
	textHeight = 600
	// mostRows fill such a page, in the smallest style.
	mostRows = 55
	// leading is the space between two lines, in points.
	leading = 1.5
)

func (s style) ofColumns(columns []column) (points float64) {
	for _, c := range columns {
		points += c.width()*s.size + 2*s.padding
	}
	return points
}

func (s style) ofBlock(b block) float64 {
	return blockGap + max(s.ofColumns(b.columns), b.heading.width*s.size+2*s.padding)
}

// spread widens the columns of a block alike, to the width of its heading. TeX would widen only the last.
func (s style) spread(b block) []column {
	lacking := (s.ofBlock(b) - blockGap - s.ofColumns(b.columns)) / s.size
	columns := slices.Clone(b.columns)
	for i, c := range columns {
		if lacking > 0.01 {
			width := c.width() + lacking/float64(len(columns))
			columns[i].head.tex = fmt.Sprintf(`\makebox[%.2fem][r]{%s}`, width, c.head.tex)
		}
	}
	return columns
}

// bands divides the blocks into rows of blocks that fit the text width. It cuts only a block that does not
// fit by itself.
func (g grid) bands(s style) (bands [][]block) {
	room := textWidth - s.ofColumns(g.names) + 2*s.padding // the outer columns are not padded
	left := 0.0
	for _, whole := range g.blocks {
		for _, b := range s.cut(whole, room) {
			if s.ofBlock(b) > left {
				bands, left = append(bands, nil), room
			}
			bands[len(bands)-1], left = append(bands[len(bands)-1], b), left-s.ofBlock(b)
		}
	}
	return bands
}

// cut returns the fewest even parts of a block that each fit the room.
func (s style) cut(b block, room float64) (parts []block) {
	for count := 1; count <= len(b.columns); count++ {
		parts = nil
		for columns := range slices.Chunk(b.columns, (len(b.columns)+count-1)/count) {
			parts = append(parts, block{b.heading, columns})
		}
		if !slices.ContainsFunc(parts, func(part block) bool { return s.ofBlock(part) > room }) {
			break
		}
	}
	return parts
}

// height is that of all bands, in points, but for text that is wrapped.
func (g grid) height(s style) float64 {
	const headLines, rule, ownRules = 2, 5.5, 4
	rules := ownRules
	for _, isRuled := range g.ruled {
		if isRuled {
			rules++
		}
	}
	band := float64(len(g.names[0].cells)+headLines)*(s.size+leading) + float64(rules)*rule
	return float64(len(g.bands(s))) * band
}

// style is the roomiest that needs no more bands than the smallest, and fits a page.
func (g grid) style() style {
	smallest := styles[len(styles)-1]
	for _, s := range styles {
		if len(g.bands(s)) <= len(g.bands(smallest)) && g.height(s) <= textHeight {
			return s
		}
	}
	return smallest
}

func (g grid) latex() string {
	s := g.style()
	var parts []string
	rows := len(g.names[0].cells)
	for _, band := range g.bands(s) {
		for from := 0; from < rows; from += mostRows {
			parts = append(parts, g.tabular(s, band, from, min(from+mostRows, rows)))
		}
	}
	if len(g.notes) > 0 {
		parts = append(parts, strings.Join(g.notes, "\n"))
	}
	var out strings.Builder
	fmt.Fprintf(&out, "%% %s\n", printable(g.title))
	fmt.Fprintln(&out, `% Written by lambdatune. It needs \usepackage{booktabs}, and is up to 7 inches wide.`)
	fmt.Fprintf(&out, "\\begingroup\\centering\\fontsize{%g}{%g}\\selectfont\\setlength{\\tabcolsep}{%gpt}\n",
		s.size, s.size+leading, s.padding)
	fmt.Fprintf(&out, "%s\\par\n\\endgroup\n", strings.Join(parts, "\\par\\medskip\n"))
	return out.String()
}

// tabular writes some rows of a band.
func (g grid) tabular(s style, band []block, from, to int) string {
	alignment, columns := strings.Repeat("l", len(g.names)), slices.Clone(g.names)
	headings, rules := make([]string, len(g.names)), ""
	gap := fmt.Sprintf("%gpt", 2*s.padding+blockGap)
	for i, b := range band {
		alignment += `@{\hspace{` + gap + "}}" + strings.Repeat("r", len(b.columns))
		// The gap after a block belongs to its last column.
		after, trim := "@{}", ""
		if i < len(band)-1 {
			after, trim = `@{\hspace{`+gap+"}}", "(r{"+gap+"})"
		}
		headings = append(headings, fmt.Sprintf(`\multicolumn{%d}{@{}c%s}{%s}`, len(b.columns), after, b.heading.tex))
		rules += fmt.Sprintf(`\cmidrule%s{%d-%d}`, trim, len(columns)+1, len(columns)+len(b.columns))
		columns = append(columns, s.spread(b)...)
	}
	var out strings.Builder
	line := func(cell func(column) text) {
		var cells []string
		for _, c := range columns {
			cells = append(cells, cell(c).tex)
		}
		fmt.Fprintf(&out, "%s \\\\\n", strings.Join(cells, " & "))
	}
	fmt.Fprintf(&out, "\\begin{tabular}{@{}%s@{}}\n\\toprule\n", alignment)
	fmt.Fprintf(&out, "%s \\\\\n%s\n", strings.Join(headings, " & "), rules)
	line(func(c column) text { return c.head })
	for row := from; row < to; row++ {
		if row == from || g.ruled[row] {
			fmt.Fprintln(&out, `\midrule`)
		}
		line(func(c column) text { return c.cells[row] })
	}
	return out.String() + "\\bottomrule\n\\end{tabular}"
}

// note adds a line below the table, once.
func (g *grid) note(tex string) {
	if !slices.Contains(g.notes, tex) {
		g.notes = append(g.notes, tex)
	}
}

// fileName joins the parts that are not empty, each cut to a length at which all fit a file's name.
func fileName(parts ...string) string {
	const longest = 32
	var kept []string
	for _, part := range parts {
		if safe := sheet.FileName(part); safe != "" {
			kept = append(kept, safe[:min(len(safe), longest)])
		}
	}
	return strings.Join(kept, "_")
}
