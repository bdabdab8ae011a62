package studies

import (
	"os"
	"path/filepath"
)

// RealPath returns the absolute path, without links, of the file that path names
// or would create. Every name of a database gives the same.
func RealPath(path string) string {
	const mostLinks = 40
	if folder, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		path = folder + string(filepath.Separator) + path // Join would take "link/.." for "."
	}
	for range mostLinks {
		folder, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(folder); err == nil {
			folder = resolved
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return path
}
