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

// filesOf returns path itself, or the visible files below that folder, sorted so
// that "2" comes before "10".
func filesOf(path string) (files []string, isFolder bool, err error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, false, fmt.Errorf("there is no file or folder %q; an instance set is tuning, test, "+
			"random:N[:SEED], or a file or folder", path)
	}
	if err != nil || !info.IsDir() {
		return []string{path}, false, err
	}
	count, err := countFiles(path, describe.MaxInstances)
	switch {
	case err != nil:
		return nil, true, err
	case count == 0:
		return nil, true, fmt.Errorf("the folder %s has %w; name one that holds instances", path, describe.ErrNoFiles)
	case count > describe.MaxInstances:
		return nil, true, fmt.Errorf("the folder %s is over the limit of %d files; use a part of it",
			path, describe.MaxInstances)
	}
	files = make([]string, 0, count)
	err = fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		hidden := err == nil && name != "." && isHidden(entry)
		switch {
		case err != nil:
			return err
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir():
			files = append(files, filepath.Join(path, name))
		}
		return nil
	})
	slices.SortStableFunc(files, func(a, b string) int { return len(a) - len(b) })
	return files, true, err
}

func isHidden(entry fs.DirEntry) bool { return strings.HasPrefix(entry.Name(), ".") }

// countFiles keeps no names, and stops once it has passed most.
func countFiles(path string, most int) (count int, err error) {
	folder, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer folder.Close()
	for count <= most {
		entries, err := folder.ReadDir(1024)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return 0, err
		}
		for _, entry := range slices.DeleteFunc(entries, isHidden) {
			files := 1
			if entry.IsDir() {
				if files, err = countFiles(filepath.Join(path, entry.Name()), most-count); err != nil {
					return 0, err
				}
			}
			count += files
		}
	}
	return count, nil
}
