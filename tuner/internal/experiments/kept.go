package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// kept returns the result that an earlier run has left under name, or else works it out and leaves it.
func kept[T any](l *lab, name string, work func() (T, error)) (T, error) {
	path := filepath.Join(l.out, name+".json")
	var earlier T
	if text, err := os.ReadFile(path); err == nil && json.Unmarshal(text, &earlier) == nil {
		return earlier, nil
	}
	result, err := work()
	if err != nil {
		return result, err
	}
	text, err := json.Marshal(result)
	if err != nil {
		return result, err
	}
	return result, os.WriteFile(path, text, 0o666)
}

func (l *lab) fileName(cell fmt.Stringer, purpose string) string {
	return strings.ReplaceAll(fmt.Sprint(cell, " ", l.draws(purpose)), " ", "-")
}
