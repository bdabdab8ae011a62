package instances

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
)

// opaque is an instance that only an outside solver understands.
type opaque struct {
	text, content string
	// alias is the other content that a file may be stored under: its name, or in a set by name its hash.
	alias string
	// words is set if text is more than one argument. A pointer keeps opaque comparable.
	words *[]string
}

func (o opaque) String() string  { return o.text }
func (o opaque) Content() string { return o.content }
func (opaque) Task(string) (solver.Task, error) {
	return nil, errors.New("the embedded solver cannot read these instances; they are for an outside solver")
}

// LoadOpaque returns a set for an outside solver: the lines of a file, without
// those that start with #, or the paths of a folder's files. Files, also those that
// a line names, are told apart by their contents. domain is any label. A set that is
// not a file or folder needs a built-in domain, and is written in its notation.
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
		puzzles, notes, err = lines.read(&documents{beforeRead: l.BeforeRead}, files[0], l.budget())
		for i := 0; err == nil && i < len(puzzles); i++ {
			puzzles[i], err = puzzles[i].withContents(l)
		}
		return puzzles, err
	}
	if isFolder {
		read = l.opaqueFiles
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
	if !isFolder && slices.ContainsFunc(puzzles, func(o opaque) bool { return o.alias != "" }) {
		byName := *set
		byName.Instances = make([]Instance, len(puzzles))
		for i, o := range puzzles {
			o.content, o.alias = cmp.Or(o.alias, o.content), o.content
			byName.Instances[i].Puzzle = o
		}
		set.byName = &byName
	}
	return set, nil
}

// ByName returns s as earlier versions read it, which told the lines of a list apart by their
// text even if they named files. Their studies go on with that. For any other set it returns s.
func (s *Set) ByName() *Set {
	if s == nil || s.byName == nil {
		return s
	}
	return s.byName
}

// withContents returns a line of a list with a hash in place of each argument that names a file.
func (o opaque) withContents(l *Loader) (_ opaque, err error) {
	arguments := Instance{Puzzle: o}.Arguments()
	hashed := slices.Clone(arguments)
	for i, argument := range arguments {
		if info, err := os.Stat(argument); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if hashed[i], err = l.hashOf(argument); err != nil {
			return o, err
		}
	}
	switch {
	case slices.Equal(hashed, arguments):
	case o.words == nil:
		o.content, o.alias = hashed[0], o.content
	default:
		o.content, o.alias = contentOf(hashed), o.content
	}
	return o, nil
}

func (l *Loader) opaqueFiles(files []string) (puzzles []opaque, err error) {
	for _, path := range files {
		hash, err := l.hashOf(path)
		if err != nil {
			return nil, err
		}
		puzzles = append(puzzles, opaque{text: path, content: hash, alias: path})
	}
	return puzzles, nil
}

func (l *Loader) hashOf(path string) (string, error) {
	if err := readCheck(l.BeforeRead).allows(path); err != nil {
		return "", err
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is a pipe or a device, which may have no end; keep only files in its folder", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("sha256:%x", hash.Sum(nil)), errors.Join(err, file.Close())
}
