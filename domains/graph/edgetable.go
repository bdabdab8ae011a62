package graph

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// edgeTable reads a table of edges into a list.
type edgeTable struct {
	*table
	list *edgeList
	// counts is the numbers of nodes and edges, where lines above the rows give them.
	counts []row
	// otherCosts is the columns that could hold the cost, beside the one that is read.
	otherCosts []int
	// byRow says that each row gives its own direction, and mirrored counts the rows that lead both ways at one cost.
	byRow    bool
	mirrored int
	evidence evidence
}

func isCedge(file string) bool { return describe.EndsIn(file, ".cedge") }

func (l *edgeList) readTable(s *scanner, c choices, direction describe.Direction) error {
	opened, err := openTable(s, edgeRoles, c, l.ids)
	if err != nil || len(opened.rows) == 0 && c.firstLine == 0 {
		return err
	}
	if len(opened.rows) == 0 {
		return fmt.Errorf("%s has no row at line %d among its first ones; lower --columns first-line, "+
			"or remove the lines above the edges", s.file, c.firstLine)
	}
	t := &edgeTable{table: opened, list: l}
	t.findCounts()
	if err := t.findEnds(); err != nil {
		return err
	}
	if err := t.findCost(); err != nil {
		return err
	}
	if err := t.findDirection(direction); err != nil {
		return err
	}
	l.notes = append(l.notes, t.titleNote()...)
	l.columns = t.reading(edgeRoles...)
	if t.hasHeader() {
		l.columns += fmt.Sprint(", under the header on line ", t.header.Number)
	}
	if len(t.otherCosts) > 0 {
		l.columns += "; the cost could also be " + t.enumerate(t.otherCosts)
	}
	t.isRow = t.isCommentedRow
	roles := []role{sourceRole, targetRole, costRole, reverseCostRole}
	if err := t.eachRow(l.ids, roles, func(fields [][]byte) error { return t.addRow(fields, direction) }); err != nil {
		return err
	}
	if t.byRow && 2*t.mirrored == l.count {
		l.halve()
	}
	return t.check()
}

// findCounts passes over one or two lines of whole numbers that are too short to be rows.
func (t *edgeTable) findCounts() {
	if t.hasHeader() || t.choices.firstLine > 0 {
		return
	}
	numbers := 0
	for _, r := range t.rows[:len(t.rows)-1] {
		below := t.rows[len(t.counts)+1:]
		numbers += r.width()
		widest := max(below[0].width(), below[min(1, len(below)-1)].width())
		if r.wholeNumbers() == nil || numbers > 2 || r.width() >= widest {
			break
		}
		t.counts = append(t.counts, r)
	}
	t.startAt(len(t.counts))
}

func (t *edgeTable) findEnds() error {
	if konect(t.scanner) != "" && !t.hasHeader() { // from, to, weight and time
		t.suggest(sourceRole, 0)
		t.suggest(targetRole, 1)
		if t.width > 2 {
			t.suggest(costRole, 2)
		}
	}
	t.suggestBoth()
	t.suggest(oneWayRole, t.directionColumn())
	t.suggest(costRole, append(t.namedCosts(), absent)[0])
	spare := 1
	if t.isSettled(costRole) && !t.isGiven(costRole) {
		spare = len(t.namedCosts())
	} else if t.isGiven(costRole) && t.place(costRole) == absent {
		spare = t.width
	}
	if !t.fillInOrder(spare, sourceRole, targetRole) {
		return t.unclear(sourceRole, targetRole, costRole)
	}
	return nil
}

// namedCosts returns the free columns that have a cost's name, best first. Beside reverse_cost that is cost.
func (t *edgeTable) namedCosts() []int {
	places := t.names.all(costRole)
	if t.names.find(reverseCostRole) != absent && slices.Contains(t.names, "cost") {
		places = []int{slices.Index(t.names, "cost")}
	}
	return slices.DeleteFunc(places, t.isTaken)
}

// findCost takes a column without a cost's name only if nothing else is left.
func (t *edgeTable) findCost() error {
	if t.isSettled(costRole) {
		if !t.isGiven(costRole) {
			t.otherCosts = t.namedCosts()
		}
		return nil
	}
	free := t.free()
	if t.hasHeader() {
		free = slices.DeleteFunc(free, func(place int) bool {
			isNumbered := t.names[place] == "" && place > 0
			return !isNumbered && identifier.MatchString(t.header.fields[place])
		})
	}
	numbers := slices.DeleteFunc(slices.Clone(free), func(place int) bool {
		return t.hasHeader() && !slices.ContainsFunc(t.values(place), startsLikeCost)
	})
	switch {
	case len(numbers) == 0:
		t.places[costRole] = absent
		note := t.file + " has no costs, so each edge costs 1"
		if len(free) > 0 {
			note += "; " + t.enumerate(free) + " is text"
		}
		t.list.notes = append(t.list.notes, note)
	case len(free) == 1:
		t.places[costRole] = free[0]
	default:
		return fmt.Errorf("%s does not show which column is the cost, among %s; say it like --columns cost=%s, "+
			"or give each edge the cost 1 with --columns cost=none", t.file, t.enumerate(numbers), t.label(numbers[0]))
	}
	return nil
}

func startsLikeCost(field string) bool {
	return field != "" && strings.ContainsRune("0123456789+-.{", rune(field[0]))
}

// addRow takes the fields source, target, cost and reverse-cost.
func (t *edgeTable) addRow(fields [][]byte, direction describe.Direction) error {
	l := t.list
	var ends [2]node
	for i := range ends {
		if isRoundedID(fields[i]) {
			return t.errorf("a spreadsheet has rounded the node %s, so it may stand for several; "+
				"export the file again, with the nodes as text", fields[i])
		}
		ends[i] = l.ids.add(fields[i], t.number)
	}
	if t.evidence.rows%blockEdges == 0 { // loops and closed roads add nodes too
		if err := l.checkSize(int64(l.ids.count()), int64(l.count)); err != nil {
			return t.errorf("%w", err)
		}
	}
	forth, err := t.cost(fields[2])
	if err != nil {
		return err
	}
	t.evidence.add(t, ends, forth)
	back := noArc
	if fields[3] != nil {
		if back, err = t.cost(fields[3]); err != nil {
			return err
		}
		if fields[2] == nil && back >= 0 {
			back = 1
		}
	} else if forth < 0 {
		return negativeCost(t.scanner, forth)
	}
	switch {
	case t.byRow && t.place(oneWayRole) != absent:
		if forth, back, err = t.restrict(forth, back, fields[3] != nil); err != nil {
			return err
		}
	case direction == describe.Undirected && forth < 0:
		forth, back = back, noArc
	case !t.byRow:
		back = noArc
	}
	return t.addArcs(ends[0], ends[1], forth, back)
}

func (t *edgeTable) addArcs(from, to node, forth, back float64) error {
	l, before := t.list, t.list.count
	if forth >= 0 {
		if err := l.add(t.scanner, from, to, forth); err != nil {
			return err
		}
	}
	if back < 0 || from == to && forth >= 0 {
		return nil
	}
	err := l.add(t.scanner, to, from, back)
	if l.count == before+2 && forth == back {
		t.mirrored++
	}
	return err
}

// cost reads a field, or 1 for none.
func (t *edgeTable) cost(field []byte) (cost float64, err error) {
	if len(field) > 0 && field[0] == '{' {
		if field, err = costAmong(t.scanner, field); err != nil {
			return 0, err
		}
	}
	if field == nil {
		return 1, nil
	}
	if whole, ok := wholeNumber(field); ok {
		return float64(whole), nil
	}
	text := field
	if decimal := rune(t.choices.decimal); decimal == 0 {
		t.evidence.marks.add(t.scanner, field)
	} else {
		text = bytes.Map(func(r rune) rune {
			if r != decimal && (r == '.' || r == ',' || r == '\'' || unicode.IsSpace(r)) {
				return -1
			}
			return r
		}, field)
	}
	if cost, err = costOf(text); err == nil {
		return cost, nil
	}
	if startsLikeCost(string(field)) {
		return 0, t.errorf("the cost %.40q is not a number like 12.5; correct it, or if it has thousands separators, "+
			"name its decimal mark with --columns decimal=point or decimal=comma", field)
	}
	return 0, t.errorf("the cost %.40q is not a number; correct it, name another column with --columns cost=COLUMN, "+
		"or give each edge the cost 1 with --columns cost=none", field)
}

// attribute finds the costs in NetworkX's dictionaries, such as {'weight': np.float64(2.5)}.
var attribute = regexp.MustCompile(`['"](weight|cost|length|distance)['"]\s*:\s*(?:[\w.]+\()?['"]?([^,'")}\s]+)`)

// costAmong returns nil, a cost of 1, for an edge with no attributes, as NetworkX counts it.
func costAmong(s *scanner, attributes []byte) ([]byte, error) {
	found := attribute.FindAllSubmatch(attributes, -1)
	for _, name := range costNames {
		for _, match := range found {
			if string(match[1]) == name {
				return match[2], nil
			}
		}
	}
	if string(attributes) == "{}" {
		return nil, nil
	}
	return nil, s.errorf("%.60q has no weight; give each edge that attribute, or the cost 1 with --columns cost=none",
		attributes)
}
