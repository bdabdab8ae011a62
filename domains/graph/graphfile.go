package graph

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// readEdges reads a graph in any format.
func readEdges(s *scanner, c choices, direction describe.Direction, fits func(int64) error) (*edgeList, error) {
	l := &edgeList{file: s.file, ids: new(ids), closedFrom: c.closed, fits: fits}
	// Whoever says where the edges are knows the format.
	isTable := c.firstLine > 0 || c.columns[sourceRole] != ""
	var err error
	if !isTable {
		err = refuseByName(s)
	}
	switch {
	case err != nil:
	case isDIMACS(s):
		err = l.readDIMACS(s, c)
	default:
		var better *betterReading
		err = l.readTable(s, c, direction)
		if err != nil && !isTable && !errors.As(err, &better) && !errors.Is(err, describe.ErrMemory) {
			err = cmp.Or(diagnose(s), err)
		}
	}
	// Lines that could not be read make the others look wrong.
	if err = cmp.Or(s.err, err); err != nil {
		return nil, err
	}
	if l.count == 0 {
		return nil, fmt.Errorf("%s has no edge between two nodes; write one a line, as FROM TO COST", s.file)
	}
	if err := l.checkSize(int64(l.ids.count()), int64(l.count)); err != nil {
		return nil, fmt.Errorf("%s: %w", s.file, err)
	}
	if direction != "" {
		l.directed, l.reason = direction == describe.Directed, "as --directed says"
	}
	return l, nil
}

func (l *edgeList) readDIMACS(s *scanner, c choices) error {
	l.directed, l.reason = true, "as DIMACS files are"
	unweighted := c.columns[costRole] == none
	for _, r := range edgeRoles {
		if column := c.columns[r]; column != "" && column != none {
			return fmt.Errorf("%s is a DIMACS file, whose columns are fixed; leave %s out of --columns", s.file, r)
		}
	}
	err := dimacsGraph.read(s, func(counts []int64) error {
		if counts[0] == 0 {
			return errors.New("the header gives no nodes; correct it")
		}
		l.ids.counted = int(counts[0])
		return l.checkSize(counts[0], counts[1])
	}, func(fields [][]byte) error {
		from, to, err := l.ids.findPair(s, fields)
		if err != nil {
			return err
		}
		cost, err := costOf(fields[2])
		switch {
		case unweighted:
			cost = 1
		case err != nil:
			return s.errorf("the cost %w", err)
		case cost < 0:
			return negativeCost(s, cost)
		}
		return l.add(s, from, to, cost)
	})
	if l.count > 0 && l.dearest == 0 {
		l.warnf("every cost in %s is 0; --columns cost=none gives each arc the cost 1", s.file)
	}
	return err
}

func negativeCost(s *scanner, cost float64) error {
	return s.errorf("the cost %g is negative, and the bound needs costs of at least 0; correct or remove the line, "+
		"or if it marks a one-way street, name the other way's column with --columns reverse-cost=COLUMN", cost)
}
