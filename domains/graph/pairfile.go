package graph

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// readPairs adds the trips of a file to set, and leaves out those with no path.
func (a atlas) readPairs(s *scanner, set *describe.Set, columns describe.Columns) error {
	leftOut, firstLeftOut := 0, 0
	add := func(fields [][]byte) error {
		start, goal, err := a.ids.findPair(s, fields)
		instance := describe.Instance{Puzzle: trip{a, start, goal}}
		switch {
		case err != nil:
			return err
		case len(set.Instances) == describe.MaxInstances:
			return describe.TooMany(s.file)
		case !a.parts().joins(start, goal):
			leftOut, firstLeftOut = leftOut+1, cmp.Or(firstLeftOut, s.number)
			return nil
		case len(fields) > 2 && fields[2] != nil:
			if instance.Optimum, err = a.optimum(fields[2]); err != nil {
				return s.errorf("the optimum %w", err)
			}
		}
		set.Instances = append(set.Instances, instance)
		return nil
	}
	var err error
	if isDIMACS(s) {
		err = dimacsPairs.read(s, func(counts []int64) error {
			if counts[0] > describe.MaxInstances {
				return describe.TooMany("the file")
			}
			return nil
		}, add)
	} else {
		err = a.readPairTable(s, set, columns, add)
	}
	if leftOut > 0 {
		set.Notes = append(set.Notes,
			fmt.Sprintf("%s: left out %d pairs with no path, the first on line %d", s.file, leftOut, firstLeftOut))
	}
	return cmp.Or(s.err, err)
}

func (a atlas) readPairTable(s *scanner, set *describe.Set, columns describe.Columns, add func([][]byte) error) error {
	t, err := openNodeTable(s, pairRoles, columns, a.ids)
	if err != nil || len(t.rows) == 0 {
		return err
	}
	t.suggestBoth()
	t.suggest(optimumRole, t.names.find(optimumRole))
	isNamed := t.isSettled(startRole)
	if !t.fillInOrder(1, startRole, goalRole) {
		return t.unclear(startRole, goalRole)
	}
	if !isNamed {
		t.fillInOrder(0, optimumRole)
	}
	set.Notes = append(set.Notes, t.titleNote()...)
	if t.width > 2 {
		set.Notes = append(set.Notes, s.file+" is read with --columns "+t.reading(pairRoles...))
	}
	if first := t.rows[0]; !t.hasHeader() && first.Text == "0,1" {
		set.Notes = append(set.Notes, fmt.Sprintf("warning: line %d of %s, %s, is read as a pair; if it is the "+
			"header that pandas gives to unnamed columns, remove it", first.Number, s.file, first.Excerpt()))
	}
	return t.eachRow(a.ids, pairRoles, add)
}

// optimum allows for the digits that the file gives, and for any rounding of the graph's costs.
// A negative one stands for none, as in puzzle files.
func (a atlas) optimum(field []byte) (*describe.Optimum, error) {
	cost, err := number(field)
	if err != nil || cost < 0 {
		return nil, err
	}
	tolerance := 1e-9 * cost
	digits, exponent, _ := strings.Cut(strings.ToLower(string(field)), "e")
	if point := strings.IndexAny(digits, ".,"); point >= 0 {
		power, _ := strconv.Atoi(exponent) // 0 if there is none
		tolerance += math.Pow10(power + point + 1 - len(digits))
	}
	if a.inexact {
		tolerance += a.length(1) * math.Sqrt(float64(a.size()))
	}
	return &describe.Optimum{Cost: cost, Tolerance: tolerance}, nil
}

func readTrips(source *describe.Source, set *describe.Set, path string) error {
	a, err := load(source)
	if err != nil {
		return err
	}
	files, _, err := source.Files(path)
	for i := 0; err == nil && i < len(files); i++ {
		err = scan(source, files[i], func(s *scanner) error { return a.readPairs(s, set, source.Graph.Columns) })
	}
	if err == nil && len(set.Instances) == 0 {
		err = fmt.Errorf("%s has no pair that a path joins; write one a line, as FROM TO, "+
			"and check whether the graph should be directed", path)
	}
	return err
}
