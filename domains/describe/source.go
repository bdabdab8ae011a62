package describe

import (
	"errors"
	"io"
)

// ErrNoFiles marks an empty folder.
var ErrNoFiles = errors.New("no files")

// Source is what a domain makes its sets from: the user's choices, and files.
type Source struct {
	// Size is the size that files must have. If empty, they give their own.
	Size   string
	Layout Layout
	// Diagonal is a grid.Diagonal and Moves a grid.Moves, which this package cannot import.
	Diagonal, Moves string
	// Maps is a folder in which to look for maps first, or a map. Random grid
	// instances are drawn from it.
	Maps  string
	Graph GraphFiles

	// Files returns path itself, or the files below that folder.
	Files func(path string) (files []string, isFolder bool, err error)
	// OwnFiles is Files, but does not enter linked subfolders. The grids' generated sets rest on that.
	OwnFiles func(path string) (files []string, isFolder bool, err error)
	// Scan shows each line of a user's file that is not blank, and keeps none. It
	// stops at the first error, and cuts lines far over MaxLineLength. It returns
	// the size of the text, so that a reader can check its limits before Read.
	Scan func(path string, each func(Line) error) (size int64, err error)
	// Read returns a user's file.
	Read func(path string) (Document, error)
	// Stream hands read the text of a user's file that may be too large to keep.
	Stream func(path string, read func(text io.Reader) error) error
	// Benchmarks lists the public files whose names start with prefix.
	Benchmarks func(prefix string) []string
	// Benchmark returns a public file.
	Benchmark func(name string) (Document, error)

	Cache  *Cache
	Memory *Memory
}

// Cache holds what the sets of one loader share, such as maps. The zero Cache is empty.
type Cache struct{ values map[string]any }

// Cached returns the T of that name, and loads it if the cache has none.
func Cached[T any](c *Cache, name string, load func() (T, error)) (T, error) {
	if value, ok := c.values[name].(T); ok {
		return value, nil
	}
	value, err := load()
	if err != nil {
		return value, err
	}
	if c.values == nil {
		c.values = map[string]any{}
	}
	c.values[name] = value
	return value, nil
}
