package graph

import (
	"errors"
	"fmt"
	"io"
	"os"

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
			p, err = readPlane(s, a.network, files.Columns)
			return err
		})
		return p, err
	})
	return a, err
}

func loadNetwork(source *describe.Source, key string) (*network, error) {
	list, err := loadEdges(source, source.Graph.Columns)
	if err != nil {
		return nil, err
	}
	g, err := list.build()
	if err != nil {
		return nil, err
	}
	source.Memory.Hold(key, int64(16*list.count+16*g.size())+list.ids.bytes)
	return g, nil
}

// loadEdges reads the file again if its rows show a better reading, which a pipe does not allow.
func loadEdges(source *describe.Source, columns describe.Columns) (list *edgeList, err error) {
	c, err := parseChoices(columns)
	if err != nil {
		return nil, fmt.Errorf("--columns: %w", err)
	}
	path := source.Graph.Edges
	fits := func(bytes int64) error { return source.Memory.Check("the graph", bytes) }
	err = scan(source, path, func(s *scanner) error {
		list, err = readEdges(s, c, source.Graph.Direction, fits)
		return err
	})
	var better *betterReading
	if info, _ := os.Stat(path); errors.As(err, &better) && info != nil && info.Mode().IsRegular() {
		if list, err = loadEdges(source, columns.With(better.columns)); err == nil {
			list.notes = append(list.notes, better.reason)
		}
	}
	return list, err
}
