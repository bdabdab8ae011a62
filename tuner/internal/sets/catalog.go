// Package sets finds the instance sets of a study or a test: by name, as a stored study
// read them, or drawn afresh. It keeps those that must be disjoint apart.
package sets

import (
	"fmt"
	"strings"
	"sync"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

// Options are the exported fields of tuner.Sets.
type Options struct {
	Data    benchmarks.Folder
	Reading Reading
	Memory  int64
	Opaque  bool
	Home    string
	Say     func(line string)

	BeforeRead func(path string) error
}

// Catalog loads instance sets, each once. The zero Catalog is ready to use. It is not
// safe for concurrent use.
type Catalog struct {
	Options

	loader instances.Loader
	loaded map[setKey]*instances.Set
	graphs map[describe.GraphFiles]identified
	said   map[string]bool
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

// Load returns a set. An empty size is the file's own, or else the paper'c.
func (c *Catalog) Load(domain domains.Name, size string, spec instances.Spec) (*instances.Set, error) {
	return c.load(setKey{domain, size, spec, c.Reading})
}

func (c *Catalog) load(key setKey) (*instances.Set, error) {
	if set := c.loaded[key]; set != nil {
		return set, nil
	}
	c.use(key)
	load := c.loader.Load
	if c.Opaque {
		load = func(domain domains.Name, spec instances.Spec) (*instances.Set, error) {
			return c.loader.LoadList(domain, spec, key.Lines)
		}
	}
	set, err := load(key.domain, key.spec)
	if err != nil {
		return nil, err
	}
	c.SayNotes(set.Notes) // the parts of a split share theirs
	if key.Layout != (instances.Layout{}) && !key.spec.IsFile() {
		c.Sayf("note: --goal, --listing and --first-peg are for files; the set %q is as it always is", key.spec)
	}
	if c.loaded == nil {
		c.loaded = map[setKey]*instances.Set{}
	}
	c.loaded[key] = set
	return set, nil
}

// Identify returns what the files that c.Reading names make of a domain like graph.
func (c *Catalog) Identify(domain domains.Name) (describe.Identity, error) {
	c.use(setKey{Reading: c.Reading})
	return c.loader.Identify(domain)
}

func (c *Catalog) use(key setKey) {
	if c.loader.Memory == 0 || c.budgeted != c.Memory { // finding the limits reads several files
		c.loader.Memory, c.budgeted = machine.Budget(c.Memory), c.Memory
	}
	c.loader.BeforeRead = c.BeforeRead
	c.loader.Data, c.loader.Size, c.loader.Graph = c.Data, key.size, key.Graph
	c.loader.Diagonal, c.loader.Moves, c.loader.Maps, c.loader.Layout = key.Diagonal, key.Moves, key.Maps, key.Layout
}

// SayNotes passes on a domain's notes and warnings, each once.
func (c *Catalog) SayNotes(notes []string) {
	for _, note := range notes {
		if !strings.HasPrefix(note, "warning: ") {
			note = "note: " + note
		}
		c.Sayf("%s", note)
	}
}

// Sayf passes a note or warning on to the user, once.
func (c *Catalog) Sayf(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); c.Say != nil && !c.said[line] {
		if c.said == nil {
			c.said = map[string]bool{}
		}
		c.said[line] = true
		c.Say(line)
	}
}
