package graph

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// row is a line of a file's head, with its fields.
type row struct {
	describe.Line
	fields []string
}

func rowsOf(lines []describe.Line, separator byte) (rows []row) {
	for _, line := range lines {
		r := row{Line: line}
		for _, field := range split([]byte(line.Text), separator, nil) {
			r.fields = append(r.fields, string(field))
		}
		rows = append(rows, r)
	}
	return rows
}

// width is the number of fields, less empty ones at the end.
func (r row) width() int {
	width := len(r.fields)
	for width > 0 && r.fields[width-1] == "" {
		width--
	}
	return width
}

// field is empty where the row has none.
func (r row) field(place int) string {
	if place < 0 || place >= len(r.fields) {
		return ""
	}
	return r.fields[place]
}

func (r row) hasNumber() bool { return slices.ContainsFunc(r.fields, isNumber) }

// wholeNumbers returns nil unless all fields are such.
func (r row) wholeNumbers() (numbers []int64) {
	for _, field := range r.fields[:r.width()] {
		number, ok := wholeNumber([]byte(field))
		if !ok {
			return nil
		}
		numbers = append(numbers, number)
	}
	return numbers
}

// usual returns the median of a size over the rows.
func usual(rows []row, size func(row) int) int {
	if len(rows) == 0 {
		return 0
	}
	sizes := make([]int, len(rows))
	for i, r := range rows {
		sizes[i] = size(r)
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

func fieldCount(r row) int { return len(r.fields) }

// findHeader sets the separator, and parts the file's head into titles, the header and rows. A first line that
// starts with two known nodes is a row.
func (t *table) findHeader(known *ids) {
	first := t.choices.firstLine
	lines := t.sample(first)
	candidates := []byte{t.choices.separator}
	if t.choices.separator == 0 {
		candidates = append([]byte{likeliestSeparator(lines)}, ",;\t| "...)
	}
	t.separator = candidates[0]
	t.rows = rowsOf(lines, t.separator)
	if len(t.rows) == 0 || known.has(t.rows[0].field(0)) && known.has(t.rows[0].field(1)) {
		t.findCommentedHeader()
		return
	}
	if first > 0 {
		t.findHeaderAbove(first)
		return
	}
	for i, separator := range candidates {
		rows := rowsOf(lines, separator)
		// Another separator than the likeliest must divide the rows as it does the header.
		if at := t.namingRow(rows); at >= 0 && (i == 0 || len(rows[at].fields) == usual(rows[at+1:], fieldCount)) {
			t.separator, t.titles, t.header, t.rows = separator, rows[:at], rows[at], rows[at+1:]
			return
		}
	}
	last := t.rows[len(t.rows)-1]
	for len(t.rows) > 1 && isTitle(t.rows[0], last) {
		t.titles, t.rows = append(t.titles, t.rows[0]), t.rows[1:]
	}
	if n := len(t.titles); n > 0 && t.fitsRows(t.titles[n-1]) {
		t.titles, t.header = t.titles[:n-1], t.titles[n-1]
	} else if n == 0 {
		t.findCommentedHeader()
	}
}

// namingRow returns the place of the row that names the table's columns, or -1.
func (t *table) namingRow(rows []row) int {
	for i, r := range rows {
		// Below a row of the same shape, names are nodes.
		belowRow := i > 0 && len(r.fields) == len(rows[0].fields) && rows[0].width() == len(r.fields)
		if a, b, ok := t.namedIn(r); ok && !belowRow && !areNodes(r, a, b, rows[i+1:]) {
			return i
		}
		if i > 0 && r.hasNumber() && r.width() >= usual(rows, row.width) {
			break
		}
	}
	return absent
}

// namedIn reports whether a row has the names that the user has given, or else the usual ones, and where two are.
func (t *table) namedIn(r row) (a, b int, ok bool) {
	names := plainNames(r.fields)
	if given := t.choices.namesFor(t.roles); len(given) > 0 &&
		!slices.ContainsFunc(given, func(name string) bool { return !slices.Contains(names, name) }) {
		return absent, absent, len(names) > 1
	}
	return names.findBoth(t.roles[0], t.roles[1])
}

// areNodes reports whether a row with a number is an edge, such as "s t 3", though its ends sound like columns.
func areNodes(r row, a, b int, below []row) bool {
	if a < 0 || !r.hasNumber() {
		return false
	}
	return len(r.fields[a]) == 1 || len(below) == 0 ||
		slices.ContainsFunc(below, func(r row) bool { return !isNumber(r.field(a)) || !isNumber(r.field(b)) })
}

// isTitle reports whether a first row is text, or the numbers that pandas gives to columns, above rows like last.
func isTitle(r, last row) bool {
	if len(r.fields) > 2 && r.fields[0] == "" && countsUp(r.fields[1:]) {
		return true
	}
	filled := len(slices.DeleteFunc(slices.Clone(r.fields), func(field string) bool { return field == "" }))
	return !r.hasNumber() && (last.hasNumber() || filled < 2)
}

// countsUp reports whether fields are 0, 1, 2 … or 1, 2, 3 ….
func countsUp(fields []string) bool {
	first := 0
	if len(fields) > 0 && fields[0] == "1" {
		first = 1
	}
	for i, field := range fields {
		if string(plainID([]byte(field))) != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// fitsRows reports whether r has a field for each column.
func (t *table) fitsRows(r row) bool {
	return r.width() > 1 && r.width() >= usual(t.rows, row.width) && r.width() <= usual(t.rows, fieldCount) ||
		t.lacksRowNames(r)
}

// lacksRowNames reports whether a header is one field short because R's write.table has put a name before each row.
func (t *table) lacksRowNames(header row) bool {
	return len(t.rows) > 0 && strings.HasPrefix(header.Text, `"`) && !slices.ContainsFunc(t.rows, func(r row) bool {
		return len(r.fields) != len(header.fields)+1 || !strings.HasPrefix(r.Text, `"`)
	})
}

// findCommentedHeader takes the last comment above the rows, if it names their columns, as SNAP's and NumPy's do.
func (t *table) findCommentedHeader() {
	if comments := t.comments(); len(comments) > 0 {
		r := t.uncommented(comments[len(comments)-1])
		if _, _, named := t.namedIn(r); named && t.fitsRows(r) {
			t.header = r
		}
	}
}

// findHeaderAbove takes the line above the given one, if it names the columns.
func (t *table) findHeaderAbove(number int) {
	if at := slices.IndexFunc(t.head, func(line describe.Line) bool { return line.Number >= number }); at > 0 {
		r := t.uncommented(t.head[at-1])
		_, _, named := t.namedIn(r)
		if (named || !r.hasNumber() && !isComment([]byte(t.head[at-1].Text))) && t.fitsRows(r) {
			t.header = r
		}
	}
}

func (t *table) uncommented(line describe.Line) row {
	line.Text = strings.TrimLeft(line.Text, "#%/ ")
	return rowsOf([]describe.Line{line}, t.separator)[0]
}

// titleNote says which lines were passed over, if any.
func (t *table) titleNote() []string {
	if len(t.titles) == 0 {
		return nil
	}
	last := t.titles[len(t.titles)-1]
	return []string{fmt.Sprintf("%s: the text up to line %d is taken for a title, and ends in %s",
		t.file, last.Number, last.Excerpt())}
}

var enclosed = regexp.MustCompile(`"[^"]*"|\([^)]*\)|\{[^}]*\}`)

// likeliestSeparator returns the first that divides most lines. Commas come late, since they may be decimal ones,
// and lose to blanks that set off more fields.
func likeliestSeparator(lines []describe.Line) byte {
	lines = slices.Clone(lines)
	for i := range lines {
		lines[i].Text = enclosed.ReplaceAllString(lines[i].Text, "x")
	}
	byBlanks := usual(rowsOf(lines, ' '), fieldCount)
	for _, separator := range []byte(";|\t,") {
		rows := rowsOf(lines, separator)
		count := usual(rows, fieldCount)
		if (count > 2 || count == 2 && (byBlanks <= 2 || separator != ',' && separator != '\t')) &&
			!standsInsideFields(rows) {
			return separator
		}
	}
	return ' '
}

// standsInsideFields reports whether the separator of these rows only divides a field, as in "1,2,12,walk;bike":
// commas give every line the same number of fields, three or more, and most of them before it.
func standsInsideFields(rows []row) bool {
	commas := strings.Count(rows[0].Text, ",")
	return commas >= 2 && !slices.ContainsFunc(rows, func(r row) bool {
		return strings.Count(r.Text, ",") != commas || 2*strings.Count(r.fields[0], ",") <= commas
	})
}
