package grid

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// scenario is a published scenario file, with its rows not yet parsed.
type scenario struct {
	grid *Map
	rows []describe.Line
}

// testSteps is the number of equal steps in which the test set goes through a file.
const testSteps = 19

// inTestSet is the rule that gives the published test instances.
func (s scenario) inTestSet(row int) bool {
	return row == 0 || (row+1)%max(len(s.rows)/testSteps, 1) == 0
}

func (l loader) scenarios(domain string) (files []scenario, err error) {
	for _, name := range l.Benchmarks("scenarios/" + domain + "/") {
		doc, err := l.Benchmark(name)
		if err != nil {
			return nil, err
		}
		m, err := l.benchmarkMap(path.Join(domain, strings.TrimSuffix(path.Base(name), ".scen")))
		if err != nil {
			return nil, err
		}
		files = append(files, scenario{m, doc.Lines()[1:]})
	}
	return files, nil
}

func (l loader) testRoutes(files []scenario) (test []describe.Instance) {
	for _, file := range files {
		for row := range file.rows {
			if file.inTestSet(row) {
				if instance, ok := l.publishedRoute(file, row); ok {
					test = append(test, instance)
				}
			}
		}
	}
	return test
}

// tuningRoutes picks rows that are not in the test set, evenly over the files and
// over each file's rows, which are sorted by length.
func (l loader) tuningRoutes(files []scenario) []describe.Instance {
	taken := map[string]bool{}
	for _, instance := range l.testRoutes(files) {
		taken[identity(instance)] = true
	}
	files = withSpareRows(files)
	var picked []describe.Instance
	for i := range describe.FixedSetSize {
		// A step of 61 hundredths keeps neighbouring files at distant lengths.
		file, percentile := files[i*len(files)/describe.FixedSetSize], i*61%describe.FixedSetSize
		first := (2*percentile + 1) * len(file.rows) / (2 * describe.FixedSetSize)
		for offset := range file.rows {
			if instance, ok := l.publishedRoute(file, (first+offset)%len(file.rows)); ok && !taken[identity(instance)] {
				taken[identity(instance)] = true
				picked = append(picked, instance)
				break
			}
		}
	}
	return picked
}

// withSpareRows leaves out the files so short that the test set takes all their rows.
func withSpareRows(files []scenario) []scenario {
	return slices.DeleteFunc(files, func(file scenario) bool { return len(file.rows) < 2*testSteps })
}

// drawRow draws as the fixed sets are spread: a file, and then one of its rows.
func (l loader) drawRow(domain string, random describe.Stream) (describe.Puzzle, error) {
	files, err := describe.Cached(l.Cache, "scenarios/"+domain, func() ([]scenario, error) {
		files, err := l.scenarios(domain)
		return withSpareRows(files), err
	})
	if err != nil {
		return nil, err
	}
	file := files[random.Below(len(files))]
	if instance, ok := l.publishedRoute(file, random.Below(len(file.rows))); ok {
		return instance.Puzzle, nil
	}
	return nil, errors.New("the row has no length")
}

// publishedRoute reports false for a row of stated cost 0: it has no path, or no length.
func (l loader) publishedRoute(file scenario, row int) (describe.Instance, bool) {
	parsed, err := parseScenarioRow(file.rows[row])
	return l.route(file.grid, parsed), err == nil && parsed.optimum.Cost > 0
}

// fillWith returns the function that fills a set with a pick of its domain's scenarios.
func fillWith(pick func(loader, []scenario) []describe.Instance) func(*describe.Source, *describe.Set) error {
	return func(source *describe.Source, set *describe.Set) error {
		files, err := loader{source}.scenarios(set.Domain)
		if err == nil {
			set.Instances = pick(loader{source}, files)
		}
		return err
	}
}
