package instances

import (
	_ "embed"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

var (
	//go:embed published/hanoi-12.txt
	hanoiTest string
	//go:embed published/pancake-18.txt
	pancakeTest string
)

const (
	fixedSetSize = 100
	korfFile     = "deprecated/dynamicsearch/input/4x4_100"
)

// fillFixed fills a domain's "tuning" or "test" set.
func (l *Loader) fillFixed(set *Set) error {
	var err error
	switch {
	case set.Domain == domains.Grid:
		return fmt.Errorf("grid has no %s set of its own; name a scenario file or folder with --instances", set.Name)
	case set.Domain.IsGrid():
		err = l.fillScenarios(set)
	case set.Size != set.Domain.PublishedSize():
		err = l.fillUnpublished(set)
	case set.Name == Tuning:
		err = l.generate(set, fixedSetSize, string(Tuning), nil)
	case set.Domain == domains.Hanoi:
		err = parsePuzzles(set, set.Size, Layout{}, document{"hanoi-12.txt", hanoiTest})
	case set.Domain == domains.Pancake:
		err = parsePuzzles(set, set.Size, Layout{}, document{"pancake-18.txt", pancakeTest})
	default:
		err = l.fillKorf(set)
	}
	if errors.Is(err, benchmarks.ErrMissing) {
		instead := "--instances random:100:2"
		if set.Domain == domains.DAO {
			instead = "--domain mazes " + instead
		}
		return fmt.Errorf("the %s set of %s: %w, or use a generated set, which needs none: %s", set.Name, set.Domain, err, instead)
	}
	return err
}

// fillUnpublished generates both sets of a size that the paper does not use.
func (l *Loader) fillUnpublished(set *Set) error {
	test := *set
	if err := l.generate(&test, fixedSetSize, string(Test), nil); err != nil || set.Name == Test {
		*set = test
		return err
	}
	return l.generate(set, fixedSetSize, string(Tuning), test.Identities())
}

func (l *Loader) benchmark(name string) (document, error) {
	content, err := l.Data.Read(name)
	return document{name, string(content)}, err
}

func (l *Loader) fillKorf(set *Set) error {
	boards, err := l.benchmark(korfFile)
	if err != nil {
		return err
	}
	if err := parsePuzzles(set, set.Size, Layout{}, boards); err != nil || set.Domain == domains.HeavySTP {
		return err
	}
	info, err := l.benchmark(korfFile + "_info")
	if err != nil {
		return err
	}
	for i, row := range info.lines()[:len(set.Instances)] {
		fields := strings.Fields(row.text)
		optimum, err := strconv.ParseFloat(fields[len(fields)-1], 64)
		if err != nil {
			return row.errorf("%w", err)
		}
		set.Instances[i].Optimum = &Optimum{Cost: optimum}
	}
	return nil
}

// scenario is a published scenario file, with its rows not yet parsed.
type scenario struct {
	grid *grid.Map
	rows []line
}

// inTestSet is the rule that gives the published test instances.
func (s scenario) inTestSet(row int) bool { return row == 0 || (row+1)%max(len(s.rows)/19, 1) == 0 }

func (l *Loader) fillScenarios(set *Set) error {
	var files []scenario
	for _, name := range benchmarks.Files("scenarios/" + string(set.Domain) + "/") {
		doc, err := l.benchmark(name)
		if err != nil {
			return err
		}
		m, err := l.benchmarkMap(path.Join(string(set.Domain), strings.TrimSuffix(path.Base(name), ".scen")))
		if err != nil {
			return err
		}
		files = append(files, scenario{m, doc.lines()[1:]})
	}
	var test []Instance
	for _, file := range files {
		for row := range file.rows {
			if file.inTestSet(row) {
				if instance, ok := l.publishedRoute(file, row); ok {
					test = append(test, instance)
				}
			}
		}
	}
	if set.Instances = test; set.Name == Tuning {
		set.Instances = l.spreadOver(files, setOf(set.Identities()))
	}
	return nil
}

// spreadOver picks rows that are not taken, evenly over the files and over each
// file's rows, which are sorted by length.
func (l *Loader) spreadOver(files []scenario, taken map[string]bool) []Instance {
	// Files so short that the test set takes all their rows have nothing to give.
	files = slices.DeleteFunc(files, func(file scenario) bool { return len(file.rows) < 2*19 })
	var picked []Instance
	for i := range fixedSetSize {
		// A step of 61 hundredths keeps neighbouring files at distant lengths.
		file, percentile := files[i*len(files)/fixedSetSize], i*61%fixedSetSize
		first := (2*percentile + 1) * len(file.rows) / (2 * fixedSetSize)
		for offset := range file.rows {
			if instance, ok := l.publishedRoute(file, (first+offset)%len(file.rows)); ok && !taken[instance.Identity()] {
				taken[instance.Identity()] = true
				picked = append(picked, instance)
				break
			}
		}
	}
	return picked
}

// publishedRoute reports false for a row of stated cost 0: it has no path, or no length.
func (l *Loader) publishedRoute(file scenario, row int) (Instance, bool) {
	parsed, err := parseScenarioRow(file.rows[row])
	return l.route(file.grid, parsed), err == nil && parsed.optimum.Cost > 0
}
