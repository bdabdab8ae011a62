package sets

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/instances"
)

// loadStored loads a set that a study names. If its file is gone, it takes one near
// Home that has the fingerprint; an empty fingerprint lets any contents pass.
func (c *Catalog) loadStored(key setKey, fingerprint string) (*instances.Set, error) {
	fits := func(set *instances.Set) bool { return fingerprint == "" || set.Fingerprint() == fingerprint }
	load := func(key setKey) (*instances.Set, error) {
		set, err := c.load(key)
		if err == nil && IsStoredByName(set, fingerprint) {
			return set.ByName(), nil
		}
		return set, err
	}
	stored := key.spec
	path, gone := missingFile(stored)
	if !gone {
		set, err := load(key)
		if err == nil && !fits(set) {
			c.Sayf("warning: the set %s is not as it was when the study stored it", stored)
		}
		return set, err
	}
	var obstacle error
	for _, place := range c.placesOf(path) {
		key.spec = instances.Spec(strings.TrimSuffix(string(stored), path) + place)
		set, err := load(key)
		if err == nil && fits(set) {
			c.Sayf("note: %s has moved to %s", path, place)
			return set, nil
		}
		obstacle = cmp.Or(obstacle, err, fmt.Errorf("%s has other instances", place))
	}
	return nil, fmt.Errorf(
		"the study's set %s is gone, and %w; move it back, or name the set with --instances",
		path, cmp.Or(obstacle, errors.New("no file of that name is near the database or table")))
}

// IsStoredByName reports whether a fingerprint is that of a list of files, as an earlier version read it.
func IsStoredByName(set *instances.Set, fingerprint string) bool {
	return set.ByName() != set && set.ByName().Fingerprint() == fingerprint
}

// missingFile returns the path in a set's name, and whether nothing is there.
func missingFile(spec instances.Spec) (path string, gone bool) {
	if !spec.IsFile() {
		return "", false
	}
	path = string(spec)
	if start := strings.IndexRune(path, filepath.Separator); start > 0 && strings.HasPrefix(path, "split:") {
		path = path[start:]
	}
	return path, isGone(path)
}

func isGone(path string) bool {
	_, err := os.Stat(path)
	return filepath.IsAbs(path) && errors.Is(err, fs.ErrNotExist)
}

// placesOf returns where a path that is gone may have moved with its database: each
// ending of it, longest first, in Home, the two folders above, and the working folder.
func (c *Catalog) placesOf(path string) (places []string) {
	if !isGone(path) {
		return nil
	}
	steps := strings.Split(path, string(filepath.Separator))
	for first := 1; first < len(steps); first++ {
		for _, folder := range []string{c.Home, filepath.Join(c.Home, ".."), filepath.Join(c.Home, "..", ".."), "."} {
			place, err := filepath.Abs(filepath.Join(folder, filepath.Join(steps[first:]...)))
			if err == nil && !isGone(place) && !slices.Contains(places, place) {
				places = append(places, place)
			}
		}
	}
	return places
}
