package graph

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// absent is the place of a column that is not there.
const absent = -1

// table is a file of edges, coordinates or pairs with a row a line, as opposed to a DIMACS file.
type table struct {
	*scanner
	choices choices
	roles   []role

	// titles and header stand above the rows. A header with no fields is none.
	titles []row
	header row
	names  names
	// rows is the first rows, and width the number of fields that one may fill.
	rows  []row
	width int
	// places has the column of each role that has been settled.
	places map[role]int
}

// openTable finds the header, and the columns that the user has named. The next line of s is then the first row.
func openTable(s *scanner, roles []role, c choices, known *ids) (*table, error) {
	t := &table{scanner: s, choices: c, roles: roles, places: map[role]int{}}
	t.findHeader(known)
	if t.hasHeader() && t.lacksRowNames(t.header) {
		t.header.fields = slices.Insert(t.header.fields, 0, "")
	}
	t.names = plainNames(t.header.fields)
	t.startAt(0)
	for _, r := range roles {
		if column, given := c.columns[r]; given && len(t.rows) > 0 {
			if err := t.settle(r, column); err != nil {
				return nil, err
			}
		}
	}
	return t, nil
}

// openNodeTable opens a table of coordinates or pairs, for which only the roles in --columns hold.
func openNodeTable(s *scanner, roles []role, columns describe.Columns, known *ids) (*table, error) {
	c, err := parseChoices(columns)
	if err != nil {
		return nil, err
	}
	return openTable(s, roles, choices{columns: c.columns}, known)
}

func (t *table) hasHeader() bool { return len(t.header.fields) > 0 }

// startAt passes over so many of the first rows.
func (t *table) startAt(skipped int) {
	t.rows = t.rows[skipped:]
	// Comments between the header and the first row are left to be read, since they may be rows.
	last := t.header.Number
	if len(t.titles) > 0 {
		last = max(last, t.titles[len(t.titles)-1].Number)
	}
	t.skipTo(max(t.choices.firstLine, last+1))
	t.width = len(t.header.fields)
	if len(t.rows) > 0 {
		if skipped > 0 {
			t.skipTo(t.rows[0].Number)
		}
		if !t.hasHeader() {
			t.width = t.rows[0].width()
		}
	}
}

func (t *table) settle(r role, column string) error {
	place := slices.Index(t.header.fields, column)
	if number, err := strconv.Atoi(column); err == nil {
		place = number - 1
	} else if place < 0 {
		place = slices.Index(t.names, plainName(column))
	}
	switch {
	case column == none:
		place = absent
	case place >= t.width || place < 0 && !t.hasHeader():
		return t.rows[0].Errorf("%s has %d fields, and none is %q; give --columns %s a number from 1 to %[2]d",
			t.rows[0].Excerpt(), t.width, column, r)
	case place < 0:
		return fmt.Errorf("%s has no column %q; give --columns %s one of %s, or a number",
			t.file, column, r, t.enumerate(t.columns()))
	case t.isTaken(place):
		return fmt.Errorf("--columns gives the column %q of %s two roles; correct one", column, t.file)
	}
	t.places[r] = place
	return nil
}

// suggest gives a role a column, unless the user has settled either.
func (t *table) suggest(r role, place int) {
	if !t.isSettled(r) && place >= 0 && !t.isTaken(place) {
		t.places[r] = place
	}
}

// suggestBoth gives the table's first two roles the columns that have their usual names.
func (t *table) suggestBoth() {
	a, b, found := t.names.findBoth(t.roles[0], t.roles[1])
	if !found && t.roles[0] != xRole {
		a, b, found = t.names.findTwins()
	}
	if found {
		t.suggest(t.roles[0], a)
		t.suggest(t.roles[1], b)
	}
}

// fillInOrder gives the roles that are still open the free columns, if there are as many of these, or up to spare more.
func (t *table) fillInOrder(spare int, roles ...role) bool {
	open := slices.DeleteFunc(roles, t.isSettled)
	free := t.free()
	if len(open) > 0 && (len(free) < len(open) || len(free) > len(open)+spare) {
		return false
	}
	for i, r := range open {
		t.places[r] = free[i]
	}
	return true
}

func (t *table) isSettled(r role) bool {
	_, settled := t.places[r]
	return settled
}

func (t *table) isGiven(r role) bool { return t.choices.columns[r] != "" }

func (t *table) place(r role) int {
	if place, settled := t.places[r]; settled {
		return place
	}
	return absent
}

func (t *table) isTaken(place int) bool {
	return slices.ContainsFunc(t.roles, func(r role) bool { return t.place(r) == place })
}

func (t *table) columns() (places []int) {
	for place := range t.width {
		places = append(places, place)
	}
	return places
}

// free returns the columns that have no role yet, and are neither empty nor a data frame's index.
func (t *table) free() []int {
	return slices.DeleteFunc(t.columns(), func(place int) bool {
		return t.isTaken(place) || strings.Join(t.values(place), "") == "" || place == 0 && t.hasIndex()
	})
}

// hasIndex reports whether the first column only numbers the rows: it counts up, and has no name or is one too many.
func (t *table) hasIndex() bool {
	unnamed := t.hasHeader() && t.names[0] == ""
	if t.roles[0] == sourceRole && t.width == 4 && (isCedge(t.file) || countsUp(t.values(0))) {
		return true
	}
	return unnamed && (t.width > 3 || t.width == 3 && t.roles[0] != xRole && countsUp(t.values(0)))
}

// values returns a column's fields in the first rows.
func (t *table) values(place int) (fields []string) {
	for _, r := range t.rows {
		fields = append(fields, r.field(place))
	}
	return fields
}

// label returns a column as --columns takes it: by its name if that is a plain one, and else by number.
func (t *table) label(place int) string {
	name := t.header.field(place)
	isPlain := name != "" && name != none && !isWholeNumber(name) && slices.Index(t.header.fields, name) == place &&
		!strings.ContainsFunc(name, func(r rune) bool { return !isNameRune(r) })
	switch {
	case place == absent:
		return none
	case isPlain:
		return name
	}
	return strconv.Itoa(place + 1)
}

func isNameRune(r rune) bool {
	return r == '_' || r == '.' || r == '-' || r >= '0' && r <= '9' || r|' ' >= 'a' && r|' ' <= 'z'
}

// enumerate names columns for a message.
func (t *table) enumerate(places []int) string {
	const most = 12
	var names []string
	for _, place := range places[:min(len(places), most)] {
		if name := t.header.field(place); name != "" {
			names = append(names, fmt.Sprintf("%.30q", name))
		} else {
			names = append(names, strconv.Itoa(place+1))
		}
	}
	if len(places) > most {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}

// reading returns the value of --columns that spells out how the table is read.
func (t *table) reading(roles ...role) string {
	var items []string
	for _, r := range roles {
		if t.place(r) != absent || r == costRole {
			items = append(items, string(r)+"="+t.label(t.place(r)))
		}
	}
	return strings.Join(items, ",")
}

// unclear returns the error for a table that leaves the columns of some roles open.
func (t *table) unclear(roles ...role) error {
	var names, example []string
	for i, r := range roles {
		names, example = append(names, string(r)), append(example, fmt.Sprintf("%s=%d", r, i+1))
	}
	wanted, flag := strings.Join(names, ", "), "--columns "+strings.Join(example, ",")
	if t.hasHeader() {
		return t.header.Errorf("the header %s does not show which columns are %s; give them those names, "+
			"or say it by name or number, like %s", t.header.Excerpt(), wanted, flag)
	}
	if t.roles[0] == startRole {
		wanted = "source and target"
	}
	return t.rows[0].Errorf("%s has %d fields, and no header says what they are; add one that names %s, "+
		"or say it by number, like %s", t.rows[0].Excerpt(), t.width, wanted, flag)
}

// pick fills picked with the present line's fields at the places, and with nil for an absent one.
func (t *table) pick(places []int, picked [][]byte) error {
	for _, extra := range t.fields[min(t.width, len(t.fields)):] {
		if len(extra) > 0 {
			return t.errorf("%s has more than the %d fields of the first line; "+
				"correct it, and quote what holds a separator", t.line().Excerpt(), t.width)
		}
	}
	for i, place := range places {
		switch {
		case place == absent:
			picked[i] = nil
		case place >= len(t.fields) && bytes.Count(t.text, []byte(`"`))%2 == 1:
			return t.errorf("%s has half of a quoted field; remove the line breaks from the file's cells",
				t.line().Excerpt())
		case place >= len(t.fields) || len(t.fields[place]) == 0:
			return t.errorf("%s lacks field %d; complete or remove the line", t.line().Excerpt(), place+1)
		default:
			picked[i] = t.fields[place]
		}
	}
	return nil
}

// eachRow passes the fields of some roles to take, for each row. A line that starts like a comment is a row if its
// first field is a known node.
func (t *table) eachRow(known *ids, roles []role, take func(fields [][]byte) error) error {
	places, picked := make([]int, len(roles)), make([][]byte, len(roles))
	for i, r := range roles {
		places[i] = t.place(r)
	}
	if t.isRow == nil {
		t.isRow = func() bool { return known.has(string(t.fields[0])) }
	}
	for t.next() {
		if t.number < t.choices.firstLine {
			continue
		}
		if err := t.pick(places, picked); err != nil {
			return err
		}
		if err := take(picked); err != nil {
			return err
		}
	}
	return t.err
}
