package instances

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"unsafe"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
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
	// Moves is the number of a grid cell's neighbours. FourMoves takes no Diagonal.
	Moves grid.Moves
	// Maps is a folder in which to look for maps first. Random instances of grid
	// are drawn from the maps in it; for those it may also be one map.
	Maps string
	// Graph names the files of the domain graph.
	Graph describe.GraphFiles
	// Layout settles what a puzzle file does not say.
	Layout Layout
	// Memory is the budget in bytes for all sets and maps that the loader loads or
	// generates. One that would not fit fails with ErrMemory. 0 means no limit.
	Memory int64
	// BeforeRead, if not nil, is given each file before it is read, also one that
	// another file names, such as a scenario's map. Its error ends the loading.
	BeforeRead func(path string) error

	cache  describe.Cache
	memory describe.Memory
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
		return spec.part(func(whole Spec) (*Set, error) {
			set, err := l.Load(domain, whole)
			if err != nil {
				return nil, err
			}
			return set, l.checkCompared(spec, set.Instances[0], len(set.Instances))
		})
	}
	l.findData()
	set := &Set{Domain: domain}
	if set.Name, err = spec.standard(); err != nil {
		return nil, err
	}
	if set.Size, err = domain.ParseSize(l.Size); err != nil {
		return nil, err
	}
	identity, err := l.Identify(domain)
	if err != nil {
		return nil, err
	}
	set.Size, set.heuristic = cmp.Or(identity.Size, set.Size), identity.Heuristic
	if err := l.charge(set, func() error { return l.fillNamed(set, spec) }); err != nil {
		return nil, err
	}
	set.Notes = slices.Concat(identity.Notes, set.Notes)
	return set, nil
}

// Identify loads the files of a built-in domain whose state space is the user's, such as
// graph. For a grid it gives the heuristic of l.Moves, if set, and for any other the zero Identity.
func (l *Loader) Identify(domain domains.Name) (describe.Identity, error) {
	identify := domain.Description().Identify
	if identify == nil {
		return describe.Identity{}, nil
	}
	size, err := domain.ParseSize(l.Size)
	if err != nil {
		return describe.Identity{}, err
	}
	return identify(l.source(&Set{Size: size}))
}

func (l *Loader) findData() {
	if l.Data == "" {
		l.Data = benchmarks.DefaultFolder()
	}
}

// fillNamed requires a well-formed spec that is not a part.
func (l *Loader) fillNamed(set *Set, spec Spec) error {
	switch {
	case spec == Tuning || spec == Test:
		return l.fillFixed(set)
	case spec.isEnlarged():
		count, _ := spec.enlarged()
		return l.fillEnlarged(set, count)
	case spec.isRandom():
		count, seed, _ := spec.random()
		avoid, err := l.apartFrom(set)
		if err != nil {
			return err
		}
		return l.generate(set, count, fmt.Sprint("random ", seed), avoid)
	}
	return l.fill(set, func(source *describe.Source, filled *describe.Set) error {
		return set.Domain.Description().Read(source, filled, string(spec))
	})
}

// fill has one of a domain's readers fill set.
func (l *Loader) fill(set *Set, read func(*describe.Source, *describe.Set) error) error {
	filled := describe.Set{Name: string(set.Name), Domain: string(set.Domain), Size: set.Size}
	if err := read(l.source(set), &filled); err != nil {
		return err
	}
	set.Size, set.Notes, set.Instances = filled.Size, filled.Notes, make([]Instance, len(filled.Instances))
	for i, instance := range filled.Instances {
		set.Instances[i] = Instance{instance.Puzzle, (*Optimum)(instance.Optimum)}
	}
	return nil
}

func (l *Loader) source(set *Set) *describe.Source {
	files := &documents{beforeRead: l.BeforeRead}
	source := &describe.Source{
		Layout: l.Layout.described(), Diagonal: string(l.Diagonal), Moves: string(l.Moves),
		Maps: l.Maps, Graph: l.Graph,
		Files: filesOf, OwnFiles: ownFilesOf, Scan: files.scan, Read: files.read, Stream: files.stream,
		Benchmarks: benchmarks.Files, Benchmark: l.benchmark,
		Cache: &l.cache, Memory: l.budget(),
	}
	if l.Size != "" {
		source.Size = set.Size
	}
	return source
}

func (l *Loader) benchmark(name string) (describe.Document, error) {
	if err := readCheck(l.BeforeRead).allows(filepath.Join(string(l.Data), name)); err != nil {
		return describe.Document{}, err
	}
	content, err := l.Data.Read(name)
	// Nothing else has content, so the text needs no copy.
	return describe.Document{Name: name, Text: unsafe.String(unsafe.SliceData(content), len(content))}, err
}
