package graph

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
)

func scan(source *describe.Source, path string, read func(*scanner) error) error {
	return source.Stream(path, func(text io.Reader) error { return read(newScanner(path, text)) })
}

func load(source *describe.Source) (a atlas, err error) {
	files := source.Graph
	if files.Edges == "" {
		return a, errors.New(
			"the domain graph needs a file; name it with --graph, or generate one with `lambdatune roads`")
	}
	key := fmt.Sprintf("graph %q %q %q", files.Edges, files.Direction, files.Columns)
	load := func() (*network, error) { return loadNetwork(source, key) }
	if a.network, err = describe.Cached(source.Cache, key, load); err != nil || files.Coordinates == "" {
		return a, err
	}
	key += files.Coordinates
	a.plane, err = describe.Cached(source.Cache, key, func() (p *plane, err error) {
		bytes := bytesPerPoint * int64(a.size())
		if err := source.Memory.Check(files.Coordinates, bytes); err != nil {
			return nil, err
		}
		source.Memory.Hold(key, bytes)
		err = scan(source, files.Coordinates, func(s *scanner) error {
			p, err = readPlane(s, a.network)
			return err
		})
		return p, err
	})
	return a, err
}

func loadNetwork(source *describe.Source, key string) (*network, error) {
	var list *edgeList
	err := scan(source, source.Graph.Edges, func(s *scanner) (err error) {
		list, err = readEdges(s, func(bytes int64) error { return source.Memory.Check("the graph", bytes) })
		return err
	})
	if err != nil {
		return nil, err
	}
	direction := source.Graph.Direction
	g := list.build(source.Graph.Edges, direction == describe.Directed || direction == "" && list.directed)
	source.Memory.Hold(key, int64(16*list.count+16*g.size())+list.ids.bytes)
	reading := fmt.Sprintf("undirected, with %d nodes and %d edges", g.size(), list.count)
	other := "; --directed makes each line a one-way arc"
	if g.directed {
		reading = fmt.Sprintf("directed, with %d nodes and %d arcs", g.size(), list.count)
	}
	if list.settled || direction != "" {
		other = ""
	}
	g.notes = slices.Insert(g.notes, 0, fmt.Sprintf("%s is the graph %s, read as %s%s", g.file, g.key, reading, other))
	return g, nil
}
