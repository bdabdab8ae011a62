package instances

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/domains/grid"
)

func readText(set *Set, layout Layout, text string) error {
	loader := Loader{Layout: layout}
	return loader.fill(set, func(source *describe.Source, filled *describe.Set) error {
		source.Files = func(path string) ([]string, bool, error) { return []string{path}, false, nil }
		files := documents{piped: map[string][]string{"set": {text}}}
		source.Scan, source.Read = files.scan, files.read
		return set.Domain.Description().Read(source, filled, "set")
	})
}

// FuzzPuzzles is FuzzLoad without files, which is many times faster.
func FuzzPuzzles(f *testing.F) {
	for choice := range uint8(12) {
		for _, text := range []string{
			"id;start;goal;cost\n1;[1,2,0,3];[0,1,2,3];2", "2\n1 0\n2 3", "2 2\nstart of each tile\n1\n0\n2\n3\ngoal\n0 1 2 3",
			"0: (0) 2 (1) 1 (2) (3) -> (0) 2 1 (1) (2) (3) 7", "0 2 1 3\n1 3 1 2 # note", `"A","C";"D","D";3`,
			"4\n3 1 0 2\n0 1 2 3", "2 x 3\n1 2 0\n3 4 5\n0 1 2\n3 4 5", "n = 4\n" + strings.Repeat("1 0 2 3\n", 70), "# id opt state\n1 2 : 1 0 2 3",
			"1 2 : 1 \x16 2 vate 2 \n1 2  2 : 1",
		} {
			f.Add(choice, text)
		}
	}
	f.Fuzz(func(t *testing.T, choice uint8, text string) {
		set := &Set{Domain: []domains.Name{domains.STP, domains.Pancake, domains.Hanoi}[choice%3]}
		layout := []Layout{{}, {Goal: BlankLast, FirstPeg: Peg1}, {Goal: BlankFirst, Listing: CellOfTile}, {Goal: BlankLast, Listing: CellOfTile}}[choice/3%4]
		if readText(set, layout, text) != nil {
			return
		}
		written, back := strings.Join(set.Lines(), "\n"), &Set{Domain: set.Domain}
		if err := readText(back, Layout{}, written); err != nil || back.Fingerprint() != set.Fingerprint() {
			t.Errorf("%q does not read back: error %v", written, err)
		}
	})
}

const fuzzedMap = "type octile\nheight 3\nwidth 4\nmap\n..WW\n..TW\n..@.\n"

// checkRoutes holds that each route joins two cells of its map.
func checkRoutes(t *testing.T, set *Set) {
	t.Helper()
	for _, instance := range set.Instances[:min(len(set.Instances), 5)] {
		if route := instance.Puzzle.(grid.Route); !route.Map.Connectivity()(route.Start, route.Goal) {
			t.Errorf("%s has no path", route)
		}
	}
}

func FuzzMaps(f *testing.F) {
	f.Add(fuzzedMap)
	f.Add("TYPE octile\nwidth 2\nheight 1\nMap\ngs")
	f.Fuzz(func(t *testing.T, text string) {
		set, loader := &Set{Domain: domains.Grid}, Loader{Maps: "."}
		source := loader.source(set)
		files := documents{piped: map[string][]string{"map": {text}}}
		source.Files = func(string) ([]string, bool, error) { return []string{"map"}, false, nil }
		source.Scan, source.Read = files.scan, files.read
		if deck, err := set.Domain.Description().Deck(source); err == nil {
			if err := loader.deal(set, 5, "fuzz", nil, deck); err != nil {
				t.Fatal(err)
			}
			checkRoutes(t, set)
		}
	})
}

// FuzzRoutes covers scenarios and lists of pairs.
func FuzzRoutes(f *testing.F) {
	folder := f.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "m"), []byte(fuzzedMap), 0o666); err != nil {
		f.Fatal(err)
	}
	for _, text := range []string{"version 1\n0 m 4 3 0 0 1 2 2.41\n0 m 4 3 0 0 9 9 0", "0 a/m 0 0 1 1 1,4", "0;m;4;3;0;0;1;0;1", "map,x1\nm: (0, 0)-(1, 2)\nm 2 0 3 1"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "..") || strings.Count(text, "/")+strings.Count(text, `\`) > 1 {
			t.Skip("the row might name a file outside the folder")
		}
		set, loader := &Set{Domain: domains.Grid}, Loader{Maps: folder, Data: "none"}
		err := loader.fill(set, func(source *describe.Source, filled *describe.Set) error {
			files := documents{piped: map[string][]string{"set": {text}}}
			source.Files = func(path string) ([]string, bool, error) { return []string{path}, false, nil }
			source.Scan, source.Read = files.scan, files.read
			return set.Domain.Description().Read(source, filled, "set")
		})
		if err == nil {
			checkRoutes(t, set)
		} else if strings.Contains(err.Error(), "\n") {
			t.Errorf("the error has several lines: %v", err)
		}
	})
}
