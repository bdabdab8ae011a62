package instances

import (
	"fmt"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

// Loader loads sets, and shares maps between them. The zero Loader uses the
// published sizes and the default data folder. It is not safe for concurrent use.
type Loader struct {
	Data benchmarks.Folder
	// Size is the size to generate, and the one that files must have. If empty,
	// files give their own.
	Size string
	// Diagonal is the cost of a diagonal grid step.
	Diagonal grid.Diagonal
	// Maps is a folder in which to look for maps first.
	Maps string
	// Layout settles what a puzzle file does not say.
	Layout Layout

	maps map[string]*grid.Map
}

// Load returns the named set of a built-in domain. The set is never empty, and
// all its instances are solvable. It fails with benchmarks.ErrMissing if it needs
// data that has not been fetched.
func (l *Loader) Load(domain domains.Name, spec Spec) (*Set, error) {
	domain, err := domains.Parse(string(domain))
	if err != nil {
		return nil, err
	}
	if spec.isPart() {
		return spec.part(func(whole Spec) (*Set, error) { return l.Load(domain, whole) })
	}
	if l.Data == "" {
		l.Data = benchmarks.DefaultFolder()
	}
	set := &Set{Domain: domain}
	if set.Name, err = spec.standard(); err != nil {
		return nil, err
	}
	if set.Size, err = domain.ParseSize(l.Size); err != nil {
		return nil, err
	}
	switch {
	case spec == Tuning || spec == Test:
		err = l.fillFixed(set)
	case spec.isRandom():
		count, seed, _ := spec.random() // standard has checked it
		err = l.generate(set, count, fmt.Sprint("random ", seed), nil)
	case domain.IsGrid():
		err = l.readRoutes(set, string(spec))
	default:
		err = l.readPuzzles(set, string(spec))
	}
	if err != nil {
		return nil, err
	}
	return set, nil
}
