package tuner

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

// Sets loads instance sets, each once, and knows which set a study holds out.
// The zero Sets is ready to use. It is not safe for concurrent use.
type Sets struct {
	Data    benchmarks.Folder
	Reading Reading
	// Memory is as in Options. A set or graph that would not fit in it is refused.
	Memory int64
	// Opaque takes files as they are, for an outside solver.
	Opaque bool
	// Home is the folder of the database or table that names the sets. A set that
	// is no longer where it was is sought near there.
	Home string
	// Say, if not nil, is called once with each note and warning for the user.
	Say func(line string)

	loader instances.Loader
	loaded map[setKey]*instances.Set
	said   []string
	// budgeted is the Memory from which the loader has its budget.
	budgeted int64
	// drawing guards the loader while studies that run at once draw fresh instances.
	drawing sync.Mutex
	draws   map[freshKey]func(count int) (*instances.Set, error)
}

type setKey struct {
	domain domains.Name
	size   string
	spec   instances.Spec
	Reading
}

// Load returns a set. An empty size is the file's own, or else the paper's.
func (s *Sets) Load(domain domains.Name, size string, spec instances.Spec) (*instances.Set, error) {
	return s.load(setKey{domain, size, spec, s.Reading})
}

func (s *Sets) load(key setKey) (*instances.Set, error) {
	if set := s.loaded[key]; set != nil {
		return set, nil
	}
	s.use(key)
	load := s.loader.Load
	if s.Opaque {
		load = func(domain domains.Name, spec instances.Spec) (*instances.Set, error) {
			return s.loader.LoadList(domain, spec, key.Lines)
		}
	}
	set, err := load(key.domain, key.spec)
	if err != nil {
		return nil, err
	}
	for _, note := range set.Notes {
		if !strings.HasPrefix(note, "warning: ") {
			note = "note: " + note
		}
		s.sayf("%s", note) // the parts of a split share theirs
	}
	if key.Layout != (instances.Layout{}) && !key.spec.IsFile() {
		s.sayf("note: --goal, --listing and --first-peg are for files; the set %q is as it always is", key.spec)
	}
	if s.loaded == nil {
		s.loaded = map[setKey]*instances.Set{}
	}
	s.loaded[key] = set
	return set, nil
}

// Identify returns what the files that s.Reading names make of a domain like graph.
func (s *Sets) Identify(domain domains.Name) (describe.Identity, error) {
	s.use(setKey{Reading: s.Reading})
	return s.loader.Identify(domain)
}

func (s *Sets) use(key setKey) {
	if s.loader.Memory == 0 || s.budgeted != s.Memory { // finding the limits reads several files
		s.loader.Memory, s.budgeted = Options{Memory: s.Memory}.Budget(), s.Memory
	}
	s.loader.Graph = key.Graph
	s.loader.Data, s.loader.Size, s.loader.Diagonal, s.loader.Maps, s.loader.Layout = s.Data, key.size, key.Diagonal, key.Maps, key.Layout
}

func (s *Sets) sayf(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); s.Say != nil && !slices.Contains(s.said, line) {
		s.said = append(s.said, line)
		s.Say(line)
	}
}
