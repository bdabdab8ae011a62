package graph

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
)

const bytesPerPoint = 16

// readPlane reads the coordinates of all of g's nodes, in any format.
func readPlane(s *scanner, g *network, columns describe.Columns) (*plane, error) {
	p, strangers := &plane{points: slices.Repeat([]point{{x: math.NaN()}}, g.size())}, 0
	place := func(fields [][]byte) error {
		x, xErr := number(fields[1])
		y, yErr := number(fields[2])
		n, known := g.ids.find(fields[0])
		switch err := cmp.Or(xErr, yErr); {
		case err != nil:
			return s.errorf("the coordinate %w", err)
		case max(math.Abs(x), math.Abs(y)) > 1e100:
			return s.errorf("a coordinate is over the limit of 1e100; correct it")
		case !known && g.ids.counted > 0:
			return g.ids.unknown(s, fields[0])
		case !known:
			strangers++ // a list of edges cannot name a node that has none
		case !math.IsNaN(p.points[n].x) && p.points[n] != (point{x, y}):
			return s.errorf("the node %s has other coordinates on an earlier line; remove one of them", fields[0])
		default:
			p.points[n] = point{x, y}
		}
		return nil
	}
	var err error
	if isDIMACS(s) {
		err = dimacsCoordinates.read(s, func(counts []int64) error {
			if counts[0] < int64(g.size()) || g.ids.counted > 0 && counts[0] != int64(g.size()) {
				return fmt.Errorf("the header gives %d nodes, but %s has %d; name the coordinates that belong to it",
					counts[0], g.file, g.size())
			}
			return nil
		}, place)
	} else {
		p.notes, err = readPoints(s, g, columns, place)
	}
	if err = cmp.Or(s.err, err); err != nil {
		return nil, err
	}
	if n := slices.IndexFunc(p.points, func(at point) bool { return math.IsNaN(at.x) }); n >= 0 {
		where := g.file
		if g.ids.counted == 0 {
			where = fmt.Sprint(g.file, ":", g.ids.lines[n])
		}
		return nil, fmt.Errorf("%s: the node %s is unknown to %s; add its coordinates there, "+
			"or leave out --coordinates", where, g.ids.name(node(n)), s.file)
	}
	if strangers > 0 {
		p.notes = append(p.notes,
			fmt.Sprintf("%s: nodes that have no edge in %s are left out: %d", s.file, g.file, strangers))
	}
	p.measure(g)
	return p, nil
}

// readPoints passes the id, x and y of each line of a table to place.
func readPoints(s *scanner, g *network, columns describe.Columns, place func([][]byte) error) ([]string, error) {
	roles := []role{nodeRole, xRole, yRole}
	t, err := openNodeTable(s, pointRoles, columns, new(ids))
	if err != nil || len(t.rows) == 0 {
		return nil, err
	}
	t.suggestBoth()
	if t.isSettled(xRole) && t.isSettled(yRole) {
		t.suggest(nodeRole, t.names.find(nodeRole))
		t.suggest(nodeRole, slices.Index(t.names, "")) // a data frame's index
	}
	if !t.fillInOrder(0, slices.Clone(roles)...) {
		return nil, t.unclear(roles...)
	}
	return append(t.titleNote(), s.file+" is read with --columns "+t.reading(roles...)), t.eachRow(g.ids, roles, place)
}
