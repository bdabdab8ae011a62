package runner

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"strings"
)

// Hash identifies the present contents of the program, and of those of its own
// arguments that name files, alone or as in --config=FILE.
func (c *Command) Hash() (string, error) {
	program, err := exec.LookPath(c.words[0])
	if err != nil {
		return "", err
	}
	paths := []string{program}
	for _, word := range c.words[1:] {
		_, value, _ := strings.Cut(word, "=")
		paths = append(paths, word, value)
	}
	all := sha256.New()
	for _, path := range paths {
		sum, err := hashFile(path)
		if err != nil {
			return "", fmt.Errorf("reading the runner's files: %w", err)
		}
		all.Write(sum)
	}
	return fmt.Sprintf("%x", all.Sum(nil)[:8]), nil
}

// hashFile returns nothing unless path is a regular file that we may read.
func hashFile(path string) ([]byte, error) {
	if !isRegular(path) {
		return nil, nil
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrPermission) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hash.Sum(nil), err
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
