package instances

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// filesOf returns path itself, or the visible files below that folder and those linked from it, sorted so
// that "2" comes before "10".
func filesOf(path string) (files []string, isFolder bool, err error) { return walk(path, true) }

// ownFilesOf is filesOf, but lists a linked subfolder as if it were a file.
func ownFilesOf(path string) (files []string, isFolder bool, err error) { return walk(path, false) }

func walk(path string, followsLinks bool) (files []string, isFolder bool, err error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, false, fmt.Errorf("there is no file or folder %q; an instance set is tuning, test, "+
			"random:N[:SEED], or a file or folder", path)
	}
	if err != nil || !info.IsDir() {
		return []string{path}, false, err
	}
	top := folder{path: path, info: info, followsLinks: followsLinks}
	count, err := top.count(describe.MaxInstances)
	switch {
	case err != nil:
		return nil, true, err
	case count == 0:
		return nil, true, fmt.Errorf("the folder %s has %w; name one that holds instances", path, describe.ErrNoFiles)
	case count > describe.MaxInstances:
		return nil, true, fmt.Errorf("the folder %s is over the limit of %d files; use a part of it",
			path, describe.MaxInstances)
	}
	files, err = top.appendFiles(make([]string, 0, count))
	slices.SortStableFunc(files, func(a, b string) int { return len(a) - len(b) })
	return files, true, err
}

// folder is a step of a walk. It knows the folders that led to it, so that a link back is not followed.
type folder struct {
	path   string
	info   fs.FileInfo
	parent *folder

	followsLinks bool
}

// classify says what an entry is: a file, a subfolder to enter, or neither if it is hidden or leads back.
func (f *folder) classify(entry fs.DirEntry) (isFile bool, subfolder *folder) {
	if strings.HasPrefix(entry.Name(), ".") {
		return false, nil
	}
	if entry.Type().IsRegular() || !f.followsLinks && !entry.IsDir() {
		return true, nil
	}
	path := filepath.Join(f.path, entry.Name())
	info, err := os.Stat(path)
	if err != nil || !info.IsDir() { // whoever reads a broken link reports it
		return true, nil
	}
	for above := f; above != nil; above = above.parent {
		if os.SameFile(above.info, info) {
			return false, nil
		}
	}
	return false, &folder{path, info, f, f.followsLinks}
}

func (f *folder) appendFiles(files []string) ([]string, error) {
	entries, err := os.ReadDir(f.path)
	for i := 0; err == nil && i < len(entries); i++ {
		if isFile, subfolder := f.classify(entries[i]); isFile {
			files = append(files, filepath.Join(f.path, entries[i].Name()))
		} else if subfolder != nil {
			files, err = subfolder.appendFiles(files)
		}
	}
	return files, err
}

// count keeps no names, and stops once it has passed most files.
func (f *folder) count(most int) (count int, err error) {
	opened, err := os.Open(f.path)
	if err != nil {
		return 0, err
	}
	defer opened.Close()
	for count <= most {
		entries, err := opened.ReadDir(1024)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return 0, err
		}
		for _, entry := range entries {
			if isFile, subfolder := f.classify(entry); isFile {
				count++
			} else if subfolder != nil {
				files, err := subfolder.count(most - count)
				if err != nil {
					return 0, err
				}
				count += files
			}
		}
	}
	return count, nil
}
