package graph

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// noArc is the cost of a way that cannot be taken, as in pgRouting.
const noArc = -1.0

// way is where a row leads.
type way int

const (
	bothWays way = iota
	forwards
	backwards
)

// ways has the values of GMNS's "directed", Gephi's "Type", and "oneway" in OpenStreetMap and osm2pgrouting.
var ways = func() map[string]way {
	known := map[string]way{}
	for w, words := range map[way]string{
		bothWays:  "0 0.0 2 3 false no n undirected unknown reversible alternating both",
		forwards:  "1 1.0 true yes y directed",
		backwards: "-1 -1.0 reverse reversed",
	} {
		for word := range strings.FieldsSeq(words) {
			known[word] = w
		}
	}
	return known
}()

// directionColumn returns the column that says which rows are one-way. "Type" is one only with Gephi's values.
func (t *edgeTable) directionColumn() int {
	if place := t.names.find(oneWayRole); place != absent {
		return place
	}
	place := slices.Index(t.names, "type")
	if !strings.HasSuffix(strings.ToLower(t.rows[0].field(place)), "directed") {
		return absent
	}
	return place
}

var (
	konectComment = regexp.MustCompile(`^%\s*(sym|asym|bip)\b`)
	snapComment   = regexp.MustCompile(`(?i)^[#%]\s*(un)?directed\b(\s*$|.*\b(graph|network)\b)`)
)

// konect returns the kind of graph that a first comment in KONECT's style declares, or nothing.
func konect(s *scanner) string {
	if comments := s.comments(); len(comments) > 0 {
		if match := konectComment.FindStringSubmatch(comments[0].Text); match != nil {
			return match[1]
		}
	}
	return ""
}

// findDirection believes the user, then the columns, then the comments.
func (t *edgeTable) findDirection(given describe.Direction) error {
	l := t.list
	if t.isOSMnx() && !t.isGiven(oneWayRole) {
		t.places[oneWayRole] = absent
	}
	if err := t.findReverseCost(given); err != nil {
		return err
	}
	stating := t.place(reverseCostRole)
	if stating != absent && !t.isGiven(oneWayRole) {
		t.places[oneWayRole] = absent
	} else if stating == absent {
		stating = t.place(oneWayRole)
	}
	switch {
	case given != "" && stating != absent:
		l.notes = append(l.notes, fmt.Sprintf("warning: --directed overrides the column %s of %s; "+
			"leave the flag out to let each row say where it leads", t.enumerate([]int{stating}), t.file))
		t.places[oneWayRole] = absent
	case stating != absent:
		t.byRow, l.directed, l.reason = true, true, "as its column "+t.enumerate([]int{stating})+" says"
	case t.isOSMnx():
		l.directed, l.reason = true, "as OSMnx writes one arc a row"
	case isCedge(t.file):
		l.reason = "as .cedge files are"
	default:
		l.directed, l.reason = t.directionInComments()
	}
	return nil
}

// isOSMnx reports whether the table is the arcs of an OSMnx graph. Its undirected ones have from and to beside u and v.
func (t *edgeTable) isOSMnx() bool {
	has := func(name string) bool { return slices.Contains(t.header.fields, name) }
	return (has("osmid") && (has("key") || has("oneway") || has("u")) || has("u") && has("key") && has("oneway")) &&
		(!has("from") || !has("u"))
}

// findReverseCost takes the column that belongs to the cost's: reverse_cost_s to cost_s.
func (t *edgeTable) findReverseCost(given describe.Direction) error {
	usual, cost := t.names.find(reverseCostRole), ""
	if t.hasHeader() && t.place(costRole) != absent {
		cost = t.names[t.place(costRole)]
		t.suggest(reverseCostRole, slices.Index(t.names, "reverse"+cost))
	}
	if cost == "cost" || cost != "" && !slices.Contains(t.names, "cost") {
		t.suggest(reverseCostRole, usual)
	}
	if usual != absent && !t.isSettled(reverseCostRole) && t.place(oneWayRole) == absent && given == "" {
		return fmt.Errorf("the column %s of %s says which streets are one-way, but it does not go with cost=%s; "+
			"add reverse-cost=COLUMN or one-way=COLUMN to --columns, or reverse-cost=none to make all two-way",
			t.enumerate([]int{usual}), t.file, t.label(t.place(costRole)))
	}
	return nil
}

func (t *edgeTable) directionInComments() (directed bool, reason string) {
	for _, comment := range t.comments() {
		reason = fmt.Sprintf("as its line %d says", comment.Number)
		if kind := konect(t.scanner); kind != "" {
			return kind == "asym", reason
		}
		if match := snapComment.FindStringSubmatch(comment.Text); match != nil {
			return match[1] == "", reason
		}
	}
	return false, ""
}

// restrict applies the present row's one-way field to its costs. A row without a reverse cost has one for both ways.
func (t *edgeTable) restrict(forth, back float64, hasReverse bool) (float64, float64, error) {
	place, value := t.place(oneWayRole), ""
	if place < len(t.fields) {
		value = string(t.fields[place])
	}
	name := plainName(t.header.field(place))
	w, known := ways[strings.ToLower(value)]
	switch {
	case value == "t": // PostgreSQL's booleans; in some shapefiles, T and F are directions
		w = forwards
	case value == "f" || value == "" && name != "directed" && name != "type":
	case w == backwards && name == "dirflag": // in GMNS, only the geometry runs backwards
		w = forwards
	case !known:
		return 0, 0, t.errorf("%.20q in the column %s is no direction; write true for one-way and false for two-way, "+
			"or ignore the column with --columns one-way=none", value, t.enumerate([]int{place}))
	}
	if !hasReverse {
		back = forth
	}
	switch w {
	case forwards:
		back = noArc
	case backwards:
		forth = noArc
	case bothWays:
	}
	return forth, back, nil
}
