package graph

import (
	"regexp"
	"slices"
	"strings"
)

// role is what a column holds. It is spelled as in --columns.
type role string

const (
	sourceRole      role = "source"
	targetRole      role = "target"
	costRole        role = "cost"
	reverseCostRole role = "reverse-cost"
	oneWayRole      role = "one-way"

	nodeRole role = "node"
	xRole    role = "x"
	yRole    role = "y"

	startRole   role = "start"
	goalRole    role = "goal"
	optimumRole role = "optimum"
)

// The roles of each kind of table. A header is known by the first two.
var (
	edgeRoles  = []role{sourceRole, targetRole, costRole, reverseCostRole, oneWayRole}
	pointRoles = []role{xRole, yRole, nodeRole}
	pairRoles  = []role{startRole, goalRole, optimumRole}
)

func (r role) isOptional() bool {
	return r == costRole || r == reverseCostRole || r == oneWayRole || r == optimumRole
}

// The names at one place of these two lists go together.
var (
	sourceNames = strings.Fields("source from src u start start tail origin origin node1 fromnode fromnodeid fromid " +
		"sourceid startnode startnodeid sourcenode initnode s")
	targetNames = strings.Fields("target to dst v end goal head destination dest node2 tonode tonodeid toid " +
		"targetid endnode endnodeid targetnode termnode t")
	costNames = strings.Fields("weight cost optimum length distance dist traveltime time len w")
)

// usualNames has the names that GMNS, OSMnx, pgRouting, Gephi, R and pandas give each role's column, in a
// plain spelling and best first.
var usualNames = map[role][]string{
	sourceRole: sourceNames, targetRole: targetNames, costRole: costNames,
	reverseCostRole: {"reversecost", "reverseco", "revcost", "rcost"}, // a shapefile cuts names to ten letters
	oneWayRole:      {"directed", "isdirected", "oneway", "isoneway", "dirflag"},

	nodeRole: {"id", "node", "nodeid", "osmid", "name", "vertex", "vertexid", "label"},
	xRole:    {"x", "lon", "lng", "long", "longitude", "xcoord", "pointx"},
	yRole:    {"y", "lat", "lat", "lat", "latitude", "ycoord", "pointy"},

	startRole: sourceNames, goalRole: targetNames, optimumRole: costNames,
}

var punctuation = strings.NewReplacer("_", "", " ", "", "-", "", ".", "", "(", "", ")", "", "[", "", "]", "")

func plainName(name string) string {
	name = punctuation.Replace(strings.ToLower(name))
	if strings.HasPrefix(name, "unnamed:") { // an index that a data frame has read back
		return ""
	}
	return name
}

// names are a header's, in a plain spelling.
type names []string

func plainNames(header []string) (n names) {
	for _, name := range header {
		n = append(n, plainName(name))
	}
	return n
}

// all returns the places of the columns that have a role's usual names, best first.
func (n names) all(r role) (places []int) {
	for _, name := range usualNames[r] {
		if place := slices.Index(n, name); place >= 0 && !slices.Contains(places, place) {
			places = append(places, place)
		}
	}
	for place, name := range n {
		if r == costRole && costWithUnit.MatchString(name) {
			places = append(places, place)
		}
	}
	return places
}

var costWithUnit = regexp.MustCompile(
	`^(cost|length|distance|dist|traveltime|time)(m|km|mi|ft|s|sec|min|h|meters|metres|miles|seconds|minutes)$`)

// find returns the place of a role's column, or absent.
func (n names) find(r role) int { return append(n.all(r), absent)[0] }

// findBoth returns the places of two roles' columns. It prefers names that go together, so that beside u and v a
// column "source" is no node.
func (n names) findBoth(first, second role) (a, b int, found bool) {
	for i, name := range usualNames[first] {
		if a, b = slices.Index(n, name), slices.Index(n, usualNames[second][i]); a >= 0 && b >= 0 {
			return a, b, true
		}
	}
	a, b = n.find(first), n.find(second)
	return a, b, a >= 0 && b >= 0
}

// findTwins returns the only two columns whose names differ as station1 and station2 do, or from_stop and to_stop.
func (n names) findTwins() (a, b int, found bool) {
	pairs := 0
	for place, name := range n {
		twin := absent
		stem, isFirst := strings.CutSuffix(name, "1")
		if isFirst && !slices.Contains(n, stem+"0") && !slices.Contains(n, stem+"3") {
			twin = slices.Index(n, stem+"2")
		} else if stem, ok := strings.CutPrefix(name, "from"); ok {
			twin = slices.Index(n, "to"+stem)
		}
		if twin >= 0 {
			a, b, pairs = place, twin, pairs+1
		}
	}
	return a, b, pairs == 1
}

// identifier matches a header's own spelling of a column that numbers or names the rows.
var identifier = regexp.MustCompile(`^(?i:|key|index|unnamed:.*|(osm|[efg]|edge|link|object|.*[_ .])?id)$|[a-z]I[dD]$`)
