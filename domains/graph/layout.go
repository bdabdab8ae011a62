package graph

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// role is what a column holds, by the names that headers give it, best first.
type role []string

var (
	fromColumn = role{
		"source", "from", "src", "u", "start", "tail", "origin", "node1", "fromnode",
		"fromnodeid", "fromid", "sourceid", "startnode", "startnodeid", "s",
	}
	toColumn = role{
		"target", "to", "dst", "v", "end", "goal", "head", "destination", "dest",
		"node2", "tonode", "tonodeid", "toid", "targetid", "endnode", "endnodeid", "t",
	}
	costColumn = role{"weight", "cost", "optimum", "length", "distance", "dist", "traveltime", "time", "len", "w"}
	idColumn   = role{"id", "node", "nodeid", "osmid", "name", "vertex", ""}
	xColumn    = role{"x", "lon", "lng", "long", "longitude"}
	yColumn    = role{"y", "lat", "latitude"}
)

// placeIn returns the role's column among a header's names, or -1.
func (r role) placeIn(names []string) int {
	for _, name := range r {
		if place := slices.Index(names, name); place >= 0 {
			return place
		}
	}
	return -1
}

// layout is how the rows of a plain list are written.
type layout struct {
	// header is nil if there is none; names has its names in a plain spelling.
	header, names []string
	// sample is the first rows.
	sample [][]string
	notes  []string
}

// sampleLines is how many lines decide a layout.
const sampleLines = 30

func fieldsOf(line describe.Line, separator byte) (fields []string) {
	for _, field := range split([]byte(line.Text), separator, nil) {
		fields = append(fields, string(field))
	}
	return fields
}

func isNumber(field string) bool {
	_, err := number([]byte(field))
	return err == nil
}

var enclosed = regexp.MustCompile(`"[^"]*"|\([^)]*\)|\{[^}]*\}`)

// separatorOf returns the first that divides most lines. Commas come late, since
// they may be decimal ones, and lose to blanks that set off more fields.
func separatorOf(lines []describe.Line) byte {
	width := func(separator byte) int {
		widths := make([]int, len(lines))
		for i, line := range lines {
			widths[i] = len(split([]byte(enclosed.ReplaceAllString(line.Text, "x")), separator, nil))
		}
		slices.Sort(widths)
		return widths[len(widths)/2]
	}
	for _, separator := range []byte(";|\t,") {
		count := width(separator)
		if count > 2 || count == 2 && (width(' ') <= 2 || separator != ',' && separator != '\t') {
			return separator
		}
	}
	return ' '
}

func plainNames(header []string) (names []string) {
	for _, name := range header {
		name = strings.NewReplacer("_", "", " ", "", "-", "", ".", "").Replace(strings.ToLower(name))
		if strings.HasPrefix(name, "unnamed:") { // an index that a data frame has read back
			name = ""
		}
		names = append(names, name)
	}
	return names
}

// readLayout moves s past any title and header. A header names the columns of two
// given roles, or has words where the rows below it have numbers. A line that starts
// with two known nodes is never one.
func readLayout(s *scanner, first, second role, known *ids) (l layout) {
	lines := s.look(sampleLines, isComment)
	if len(lines) == 0 {
		return l
	}
	s.separator = separatorOf(lines)
	for _, line := range lines {
		l.sample = append(l.sample, fieldsOf(line, s.separator))
	}
	skip := 0
	for i, row := range l.sample {
		names := plainNames(row)
		if i == 0 && len(row) > 1 && known.has(row[0]) && known.has(row[1]) {
			return l
		}
		if slices.ContainsFunc(row, isNumber) && len(row) > 1 && i > 0 {
			break
		}
		if first.placeIn(names) >= 0 && second.placeIn(names) >= 0 && !slices.ContainsFunc(row, isNumber) &&
			(i == 0 || len(row) != len(l.sample[0]) || l.sample[0][len(row)-1] == "") {
			l.header, l.names, skip = row, names, i+1
			break
		}
	}
	for l.header == nil && skip+1 < len(l.sample) && isTitle(l.sample[skip], l.sample[len(l.sample)-1]) {
		skip++
	}
	if skip > 0 && (l.header == nil || skip > 1) {
		l.notes = append(l.notes, fmt.Sprintf("%s: the text up to line %d is taken for a title or header, "+
			"and ends in %s", s.file, lines[skip-1].Number, lines[skip-1].Excerpt()))
	}
	if skip == 1 && l.header != nil && !slices.ContainsFunc(l.sample[len(l.sample)-1], isNumber) {
		l.notes = append(l.notes, fmt.Sprintf("%s: line %d, %s, is taken for a header; "+
			"if it names nodes, move it further down", s.file, lines[0].Number, lines[0].Excerpt()))
	}
	l.sample, s.ahead = l.sample[skip:], s.ahead[skip:]
	return l
}

// isTitle reports whether a first row is text, above rows like the given one.
func isTitle(row, usual []string) bool {
	if slices.ContainsFunc(row, isNumber) {
		return false
	}
	filled := len(slices.DeleteFunc(slices.Clone(row), func(field string) bool { return field == "" }))
	return slices.ContainsFunc(usual, isNumber) || filled < 2
}

// width returns the number of fields in the first row, less empty ones at its end.
func (l layout) width() int {
	if len(l.sample) == 0 {
		return 0
	}
	row := l.sample[0]
	for len(row) > 0 && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	return len(row)
}

// isIndexed reports whether the first column counts up from 0 or 1.
func (l layout) isIndexed() bool {
	for i, row := range l.sample {
		if first, ok := wholeNumber([]byte(l.sample[0][0])); !ok || first > 1 || row[0] != fmt.Sprint(first+int64(i)) {
			return false
		}
	}
	return true
}

// columns are the places of the fields that are read; one that is not there is -1.
type columns struct {
	places []int
	// width is the number of fields that a row may fill.
	width int
}

// pick fills picked with the line's fields, in the columns' order.
func (c columns) pick(s *scanner, picked [][]byte) error {
	for _, extra := range s.fields[min(c.width, len(s.fields)):] {
		if len(extra) > 0 {
			return s.errorf("%s has more than the %d fields of the other lines; "+
				"correct it, and quote what holds a separator", s.line().Excerpt(), c.width)
		}
	}
	for i, place := range c.places {
		if picked[i] = nil; place >= len(s.fields) || place >= 0 && len(s.fields[place]) == 0 {
			return s.errorf("%s lacks field %d; complete or remove the line", s.line().Excerpt(), place+1)
		} else if place >= 0 {
			picked[i] = s.fields[place]
		}
	}
	return nil
}
