// Package benchmarks keeps the public benchmark files: Korf's 100 fifteen-puzzles
// (Korf 1985) and the MovingAI DAO and maze sets (Sturtevant 2012; the DAO maps
// are BioWare's), as laid out in HOG2. Only downloading uses the network.
package benchmarks

import (
	"crypto/sha256"
	_ "embed"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Source is where the files are published, at a fixed commit of HOG2.
const Source = "https://raw.githubusercontent.com/nathansttt/hog2/70842df4bb970ebba86c2c252c7fe7f7212fe909"

// maxFileSize is far above the largest file.
const maxFileSize = 64 << 20

//go:embed SHA256SUMS
var sumsFile string

// sums maps each file's path to its SHA-256 sum.
var sums = func() map[string]string {
	all := map[string]string{}
	for line := range strings.Lines(sumsFile) {
		sum, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		all[name] = sum
	}
	return all
}()

// ErrMissing marks a benchmark file that has not been fetched.
var ErrMissing = errors.New("the benchmark data is missing")

// Files returns the sorted paths of the files whose path starts with prefix.
func Files(prefix string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(sums)), func(name string) bool {
		return !strings.HasPrefix(name, prefix)
	})
}

// Folder is the path of a local copy of the files.
type Folder string

// DefaultFolder returns $LAMBDATUNE_DATA, or else a folder in the user's cache.
func DefaultFolder() Folder {
	if path := os.Getenv("LAMBDATUNE_DATA"); path != "" {
		return Folder(path)
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "lambdatune-data"
	}
	return Folder(filepath.Join(cache, "lambdatune"))
}

func (f Folder) path(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

// Read returns one of the Files, checked against its sum.
func (f Folder) Read(name string) ([]byte, error) {
	content, err := os.ReadFile(f.path(name))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%w (%s has no %s): run `lambdatune data`", ErrMissing, f, name)
	case err != nil:
		return nil, err
	case !genuine(name, content):
		return nil, fmt.Errorf("%s is damaged: its SHA-256 sum is wrong; run `lambdatune data` to replace it",
			f.path(name))
	}
	return content, nil
}

// Missing returns the files that are absent or damaged.
func (f Folder) Missing() []string {
	return slices.DeleteFunc(Files(""), func(name string) bool {
		_, err := f.Read(name)
		return err == nil
	})
}

func genuine(name string, content []byte) bool {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:]) == sums[name]
}

var errWrongSum = errors.New("its SHA-256 sum is not the published one")

// store puts a file in place whole, and only if it is genuine.
func (f Folder) store(name string, content []byte) error {
	if !genuine(name, content) {
		return errWrongSum
	}
	path := f.path(name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	temporary := fmt.Sprintf("%s.%d.new", path, os.Getpid())
	if err := os.WriteFile(temporary, content, 0o666); err != nil {
		_ = os.Remove(temporary)
		return err
	}
	return os.Rename(temporary, path)
}
