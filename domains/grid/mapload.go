package grid

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// mapBytes is the most that a cell takes: its terrain, and while it is read, its letter.
const mapBytes = 2

// benchmarkMap loads a published map by a name like "dao/arena.map".
func (l loader) benchmarkMap(name string) (*Map, error) {
	return describe.Cached(l.Cache, name, func() (*Map, error) {
		doc, err := l.Benchmark("maps/" + name)
		if err != nil {
			return nil, err
		}
		if err := l.Memory.Check("the map "+name, mapBytes*int64(len(doc.Text))); err != nil {
			return nil, err
		}
		return l.held(parseMap(name, doc))
	})
}

// mapFile loads a user's map. Its name is its absolute path, so that a written
// set reads back from anywhere.
func (l loader) mapFile(path string) (*Map, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	return describe.Cached(l.Cache, absolute, func() (*Map, error) { return l.held(l.readMap(absolute, path)) })
}

// held counts a map that stays in the cache against the budget.
func (l loader) held(m *Map, err error) (*Map, error) {
	if err == nil {
		l.Memory.Hold("map "+m.name, mapBytes*int64(m.cells()))
	}
	return m, err
}

func (l loader) readMap(name, path string) (*Map, error) {
	size, err := l.Scan(path, new(mapHeader).add)
	if err == nil {
		err = l.Memory.Check("the map "+path, mapBytes*size)
	}
	if err != nil {
		return nil, err
	}
	doc, err := l.Read(path)
	if err != nil {
		return nil, err
	}
	return parseMap(name, doc)
}

// findMap returns the map that a row calls name. Published scenarios carry path
// prefixes that rarely exist, so the bare file name is tried too.
func (l loader) findMap(name string, row describe.Line) (*Map, error) {
	var number int
	if _, err := fmt.Sscanf(name, mazeName, &number); err == nil &&
		number >= 0 && name == fmt.Sprintf(mazeName, number) {
		return l.generatedMaze(number), nil
	}
	name = strings.ReplaceAll(name, `\`, "/")
	here, _ := filepath.Abs(filepath.Dir(row.File)) // on failure, paths are relative
	base := filepath.Base(name)
	var candidates []string
	if l.Maps != "" {
		// A map in a subfolder must not give way to its namesake at the top.
		if folder, err := filepath.Abs(l.Maps); err == nil && strings.HasPrefix(name, filepath.ToSlash(folder)+"/") {
			candidates = append(candidates, name)
		}
		candidates = append(candidates, filepath.Join(l.Maps, name), filepath.Join(l.Maps, base))
	}
	if filepath.IsAbs(name) {
		candidates = append(candidates, name)
	}
	folders := []string{".", "maps", "..", "../maps", "../..", "../../maps", "../../maps/" + filepath.Base(here)}
	for _, folder := range folders {
		candidates = append(candidates, filepath.Join(here, folder, name), filepath.Join(here, folder, base))
	}
	for _, candidate := range candidates {
		for _, path := range []string{candidate, candidate + ".gz"} {
			if info, err := os.Stat(path); err == nil && !info.IsDir() {
				return l.mapFile(path)
			}
		}
	}
	published := l.Benchmarks("maps/")
	isIt := func(file string) bool { return strings.HasSuffix("/"+file, "/"+name) }
	if i := slices.IndexFunc(published, isIt); i >= 0 {
		m, err := l.benchmarkMap(strings.TrimPrefix(published[i], "maps/"))
		if err != nil {
			return nil, row.Errorf("%w, or name the map's folder with --maps", err)
		}
		return m, nil
	}
	return nil, row.Errorf("the map %q is not found; put it beside this file, or name its folder with --maps", name)
}
