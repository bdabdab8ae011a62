package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// instanceFile holds the instances of the workload at hand.
const instanceFile = "bench-instances.txt"

func (l *lab) writeLines(name string, lines []string) (string, error) {
	path := filepath.Join(l.out, name)
	return path, os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666)
}

// inScratch gives work the path of a database that is removed afterwards.
func (l *lab) inScratch(work func(path string) error) error {
	folder, err := os.MkdirTemp(l.out, "scratch")
	if err != nil {
		return err
	}
	return errors.Join(work(filepath.Join(folder, "studies.db")), os.RemoveAll(folder))
}
