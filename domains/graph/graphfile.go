package graph

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// readEdges reads a graph in any format.
func readEdges(s *scanner, fits func(int64) error) (*edgeList, error) {
	l := &edgeList{ids: new(ids), fits: fits}
	read := l.readList
	first := s.look(1, func([]byte) bool { return false })
	if len(first) > 0 && otherFormat.MatchString(first[0].Text) {
		return nil, first[0].Errorf("%s starts a format that is not supported; write a DIMACS .gr file, "+
			"or a list of FROM TO COST", first[0].Excerpt())
	} else if isDIMACS(s) {
		read = l.readDIMACS
	}
	if err := cmp.Or(read(s), s.err); err != nil {
		return nil, err
	}
	if l.count == 0 {
		return nil, fmt.Errorf("%s has no edge between two nodes; write one a line, as FROM TO COST", s.file)
	}
	if err := l.checkSize(int64(l.ids.count()), int64(l.count)); err != nil {
		return nil, fmt.Errorf("%s: %w", s.file, err)
	}
	return l, nil
}

// otherFormat knows Matrix Market, XML, JSON, GML, DOT and Pajek.
var otherFormat = regexp.MustCompile(
	`(?i)^(%%MatrixMarket|<|[{\[]\s*("|\{|$)|(strict )?(di)?graph\b.*[\[{]|\*vertices)`)

func (l *edgeList) readDIMACS(s *scanner) error {
	l.directed, l.settled = true, true
	return dimacsGraph.read(s, func(counts []int64) error {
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
		return l.add(s, from, to, fields[2])
	})
}

func (l *edgeList) readList(s *scanner) error {
	layout := readLayout(s, fromColumn, toColumn, l.ids)
	l.notes = layout.notes
	// A first line of two numbers, above longer ones, counts the nodes and the edges.
	var stated [2]int64
	var header error
	if len(layout.sample) > 1 && layout.header == nil && len(layout.sample[0]) == 2 && len(layout.sample[1]) > 2 {
		s.next()
		nodes, nodesOK := wholeNumber(s.fields[0])
		edges, edgesOK := wholeNumber(s.fields[1])
		if !nodesOK || !edgesOK {
			return s.errorf("%s has no cost, unlike the next line; complete or remove it", s.line().Excerpt())
		}
		if err := l.checkSize(nodes, edges); err != nil {
			return s.errorf("%w", err)
		}
		stated, layout.sample = [2]int64{nodes, edges}, layout.sample[1:]
		header = s.errorf("this line is taken for the numbers of nodes and edges")
	}
	columns, err := l.columnsOf(s, layout)
	if err != nil {
		return err
	}
	var fields [3][]byte
	for s.next() {
		err := columns.pick(s, fields[:])
		if err == nil && len(fields[2]) > 0 && fields[2][0] == '{' {
			fields[2], err = costAmong(s, fields[2])
		}
		if err == nil {
			err = l.add(s, l.ids.add(fields[0], s.number), l.ids.add(fields[1], s.number), fields[2])
		}
		if err != nil {
			return err
		}
	}
	edges := int64(l.count + l.loops)
	if header != nil && s.err == nil && (int64(l.ids.count()) > stated[0] || edges != stated[1]) {
		return fmt.Errorf("%w, %d and %d, but the file has %d and %d; correct or remove it",
			header, stated[0], stated[1], l.ids.count(), edges)
	}
	return nil
}

// columnsOf finds the columns of the two ends and the cost.
func (l *edgeList) columnsOf(s *scanner, layout layout) (columns, error) {
	notef := func(format string, args ...any) { l.notes = append(l.notes, s.file+" "+fmt.Sprintf(format, args...)) }
	isCedge := describe.EndsIn(s.file, ".cedge")
	switch width := layout.width(); {
	case layout.header != nil:
		from := fromColumn.placeIn(layout.names)
		to := toColumn.placeIn(layout.names)
		cost := costColumn.placeIn(layout.names)
		var others []int
		for place, name := range layout.names {
			if place != from && place != to && name != "" && name != "key" && name != "id" {
				others = append(others, place)
			}
		}
		switch {
		case cost < 0 && len(others) > 1:
			return columns{}, fmt.Errorf("%s has no column for the cost among %s; name one weight",
				s.file, strings.Join(layout.header, ", "))
		case cost < 0 && len(others) == 0:
			notef("has no costs, so each edge costs 1")
		case cost < 0:
			cost = others[0]
			fallthrough
		case len(others) > 1:
			notef("has its costs read from the column %q; to use another, name that one weight", layout.header[cost])
		}
		return columns{[]int{from, to, cost}, len(layout.header)}, nil
	case width == 4 && (isCedge || layout.isIndexed()):
		if l.settled = isCedge; !isCedge {
			notef("is read as an index, two nodes and a cost")
		}
		return columns{[]int{1, 2, 3}, width}, nil
	case width == 3:
		return columns{[]int{0, 1, 2}, width}, nil
	case width == 2:
		notef("has no costs, so each edge costs 1")
		fallthrough
	case width == 0:
		return columns{[]int{0, 1, -1}, width}, nil
	}
	s.next()
	return columns{}, s.errorf("%s is not an edge; write FROM TO COST, or add a header that names the columns "+
		"source, target and weight", s.line().Excerpt())
}

// attribute finds the costs in NetworkX's dictionaries, such as {'weight': np.float64(2.5)}.
var attribute = regexp.MustCompile(`['"](weight|cost|length|distance)['"]\s*:\s*(?:[\w.]+\()?['"]?([^,'")}\s]+)`)

// costAmong returns nil, a cost of 1, for an edge with no attributes, as NetworkX counts it.
func costAmong(s *scanner, attributes []byte) ([]byte, error) {
	found := attribute.FindAllSubmatch(attributes, -1)
	for _, name := range costColumn {
		for _, match := range found {
			if string(match[1]) == name {
				return match[2], nil
			}
		}
	}
	if string(attributes) == "{}" {
		return nil, nil
	}
	return nil, s.errorf("%.60s has no weight; give each edge that attribute", attributes)
}
