package instances

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
)

// opaque is an instance that only an outside solver understands.
type opaque struct {
	text, content string
	// words is set if text is more than one argument. A pointer keeps opaque comparable.
	words *[]string
}

func (o opaque) String() string  { return o.text }
func (o opaque) Content() string { return o.content }
func (opaque) Task(string) (solver.Task, error) {
	return nil, errors.New("the embedded solver cannot read these instances; they are for an outside solver")
}

// LoadOpaque returns a set for an outside solver: the lines of a file, without
// those that start with #, or the paths of a folder's files, which are told apart
// by their contents. domain is any label. A set that is not a file or folder
// needs a built-in domain, and is written in its notation.
func (l *Loader) LoadOpaque(domain domains.Name, spec Spec) (*Set, error) {
	return l.LoadList(domain, spec, "")
}

// LoadList is LoadOpaque with a choice of how lines are read. The empty Lines means
// WholeLines, with a warning in the set's notes if the list looks like irace's.
func (l *Loader) LoadList(domain domains.Name, spec Spec, lines Lines) (*Set, error) {
	if spec.isPart() {
		return spec.part(func(whole Spec) (*Set, error) { return l.LoadList(domain, whole, lines) })
	}
	if !spec.IsFile() {
		if _, err := domains.Parse(string(domain)); err != nil {
			return nil, fmt.Errorf("%w: %s has no set %q; give --instances a file with an instance a line, or a folder",
				ErrSpec, domain, spec)
		}
		return l.Load(domain, spec)
	}
	name, err := spec.standard()
	if err != nil {
		return nil, err
	}
	files, isFolder, err := filesOf(string(name))
	if err != nil {
		return nil, err
	}
	var notes []string
	read := func(files []string) (puzzles []opaque, err error) {
		puzzles, notes, err = lines.read(files[0], l.budget())
		return puzzles, err
	}
	if isFolder {
		read = opaqueFiles
	}
	puzzles, err := read(files)
	if err != nil {
		return nil, err
	}
	if len(puzzles) == 0 {
		return nil, fmt.Errorf("%s has no instances; write one on each line", spec)
	}
	set := NewSet(domain, name, puzzles)
	set.Size, set.Notes = l.Size, notes
	return set, nil
}

func opaqueFiles(files []string) (puzzles []opaque, err error) {
	for _, path := range files {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		hash := sha256.New()
		_, err = io.Copy(hash, file)
		if err := errors.Join(err, file.Close()); err != nil {
			return nil, err
		}
		puzzles = append(puzzles, opaque{text: path, content: fmt.Sprintf("sha256:%x", hash.Sum(nil))})
	}
	return puzzles, nil
}
