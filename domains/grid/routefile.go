package grid

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
)

func (l loader) route(m *Map, row routeRow) describe.Instance {
	instance := describe.Instance{Puzzle: l.between(m, row.start, row.goal)}
	// Stated lengths assume √2 diagonals, even in multi-agent scenarios, and 0 stands for "unknown" too.
	if Diagonal(l.Diagonal) == Sqrt2 && row.optimum.Cost > 0 {
		instance.Optimum = &row.optimum
	}
	return instance
}

// identity requires an instance that route has made.
func identity(instance describe.Instance) string { return instance.Puzzle.(Route).Identity() }

// multiAgent matches the names of MovingAI's multi-agent scenarios, whose rows look like any others.
var multiAgent = regexp.MustCompile(`(?i)-(even|random)-\d+\.scen(\.gz)?$`)

// readRoutes reads a scenario, a list of pairs or a lone map, or a folder's scenarios.
func (l loader) readRoutes(set *describe.Set, path string) error {
	files, isFolder, err := l.OwnFiles(path)
	if err != nil {
		return err
	}
	if isFolder {
		files = slices.DeleteFunc(files, func(file string) bool {
			if !describe.EndsIn(file, ".scen") && !describe.EndsIn(file, ".map") {
				set.Notes = append(set.Notes, file+" is left out: in a folder, only .scen files are read")
			}
			return !describe.EndsIn(file, ".scen")
		})
	}
	maps, err := l.census(set.Name, files)
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(files, multiAgent.MatchString); i >= 0 && l.Moves == "" {
		set.Notes = append(set.Notes, files[i]+" is named like a multi-agent scenario, and is searched with "+
			"eight moves; --moves 4 gives the four that such scenarios are meant for")
	}
	var unsolvable error
	for _, file := range files {
		var leftOut error
		if maps[file] {
			err = l.pairsOnMap(set, file)
		} else {
			leftOut, err = l.readRows(set, file)
		}
		if unsolvable = cmp.Or(unsolvable, leftOut); err != nil {
			return err
		}
	}
	switch {
	case len(set.Instances) > 0:
		return nil
	case unsolvable != nil:
		return fmt.Errorf("%w; no row of %s is solvable", unsolvable, path)
	case maps[path]:
		return fmt.Errorf("%s has no solvable instances: no two connected cells were found on this map", path)
	case len(files) == 0:
		return fmt.Errorf("%s has no solvable instances: in a folder, only .scen files are read, and it has none; "+
			"name a file, or for random pairs on its maps use --instances random:N --maps %[1]s", path)
	}
	return fmt.Errorf("%s has no solvable instances; give a MovingAI scenario, or a folder with .scen files", path)
}

// indexed matches a number that has run into a map's path, where the search for the map would drop it.
var indexed = regexp.MustCompile(`^\d+[\s:,;].*[/\\]`)

// readRows adds a scenario or a list of pairs. unsolvable says why the first row that it left out is so.
func (l loader) readRows(set *describe.Set, path string) (unsolvable, err error) {
	doc, err := l.Read(path)
	if err != nil {
		return nil, err
	}
	var top preamble
	lines := slices.DeleteFunc(doc.Lines(), func(line describe.Line) bool {
		isRow, _ := top.add(line) // census has reported the error
		return !isRow
	})
	if len(lines) == 0 {
		return nil, nil
	}
	parse, isScenario := parseScenarioRow, true
	if _, err := parseScenarioRow(lines[0]); err != nil {
		if _, err := parseOldRow(lines[0]); err == nil {
			parse = parseOldRow
		} else if !top.isVersioned {
			parse, isScenario = parsePair, false
		}
	}
	set.Instances = slices.Grow(set.Instances, len(lines))

	type knownMap struct {
		*Map
		joins func(a, b Point) bool
	}
	known, joins := map[string]knownMap{}, map[*Map]func(a, b Point) bool{}
	var firstLeftOut string
	leftOut, cells, numbered := 0, 0, false
	for _, text := range lines {
		row, err := parse(text)
		if err != nil {
			return nil, err
		}
		m, ok := known[row.mapName]
		if !ok {
			if m.Map, err = l.findMap(row.mapName, text); err != nil {
				return nil, err
			}
			if !numbered && indexed.MatchString(row.mapName) {
				numbered = true
				set.Notes = append(set.Notes, fmt.Sprintf("%s:%d: numbers before the map's path are ignored, as in %s",
					path, text.Number, text.Excerpt()))
			}
			if m.joins = joins[m.Map]; m.joins == nil {
				cells += m.cells()
				needed := int64(connectivityBytes*cells + len(doc.Text) + cap(set.Instances)*describe.InstanceBytes)
				if err := l.Memory.Check("the set "+set.Name, needed); err != nil {
					return nil, err
				}
				m.joins = m.Connectivity()
			}
			known[row.mapName], joins[m.Map] = m, m.joins
		}
		switch width, height := m.Size(); {
		case row.sized && (row.width != width || row.height != height):
			return nil, text.Errorf(
				"the row is for a map of %d by %d, but %s is %d by %d; name the right map's folder with --maps",
				row.width, row.height, row.mapName, width, height)
		case m.joins(row.start, row.goal):
			set.Instances = append(set.Instances, l.route(m.Map, row))
		case !isScenario:
			return nil, text.Errorf("%s is unsolvable: %s; correct or remove the line",
				text.Excerpt(), obstacle(m.Map, row))
		default:
			if leftOut++; leftOut == 1 {
				unsolvable = text.Errorf("%s", obstacle(m.Map, row))
				firstLeftOut = fmt.Sprintf("line %d: %s", text.Number, obstacle(m.Map, row))
			}
		}
	}
	if leftOut > 0 {
		set.Notes = append(set.Notes, fmt.Sprintf("%s: left out %d rows with no path or a blocked end, the first on %s",
			path, leftOut, firstLeftOut))
	}
	return unsolvable, nil
}

// obstacle says why a row has no path.
func obstacle(m *Map, row routeRow) string {
	const order = "points are (column, row), counted from 0"
	for _, p := range []Point{row.start, row.goal} {
		if !m.contains(p) {
			return fmt.Sprintf("(%d, %d) is outside the %d by %d map %s, where %s",
				p.X, p.Y, m.width, m.height, row.mapName, order)
		}
	}
	for _, p := range []Point{row.start, row.goal} {
		if m.At(p) == Blocked {
			return fmt.Sprintf("(%d, %d) is blocked in %s, where %s", p.X, p.Y, row.mapName, order)
		}
	}
	return fmt.Sprintf("no path joins (%d, %d) and (%d, %d) in %s",
		row.start.X, row.start.Y, row.goal.X, row.goal.Y, row.mapName)
}

// pairsOnMap makes instances for a map that comes without a scenario.
func (l loader) pairsOnMap(set *describe.Set, path string) error {
	m, err := l.mapFile(path)
	if err == nil {
		err = l.Memory.Check("the set "+set.Name, connectivityBytes*int64(m.cells()))
	}
	if err != nil {
		return err
	}
	random, joins, taken := describe.NewStream("pairs"), m.Connectivity(), map[string]bool{}
	for try := 0; try < 1_000_000 && len(taken) < describe.FixedSetSize; try++ {
		row := routeRow{start: randomPoint(m, random), goal: randomPoint(m, random)}
		if row.start != row.goal && joins(row.start, row.goal) {
			if instance := l.route(m, row); !taken[identity(instance)] {
				taken[identity(instance)] = true
				set.Instances = append(set.Instances, instance)
			}
		}
	}
	set.Notes = append(set.Notes,
		fmt.Sprintf("%s is a map, not a scenario: using %d random pairs of connected cells", path, len(taken)))
	return nil
}
