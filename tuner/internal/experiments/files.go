package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// instanceFile holds the instances of the workload at hand.
const instanceFile = "bench-instances.txt"

// writeLines writes a file of the output folder, and returns its path.
func (l *lab) writeLines(name string, lines []string) (string, error) {
	path := filepath.Join(l.out, name)
	return path, saveLines(path, lines)
}

func saveLines(path string, lines []string) error {
	return os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666)
}

// inScratch gives work a folder that is removed afterwards.
func (l *lab) inScratch(work func(folder string) error) error {
	folder, err := os.MkdirTemp(l.out, "scratch")
	if err != nil {
		return err
	}
	return errors.Join(work(folder), os.RemoveAll(folder))
}
