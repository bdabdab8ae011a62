package instances

import (
	"fmt"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/hanoi"
	"github.com/lambdatune/lambdatune/domains/pancake"
	"github.com/lambdatune/lambdatune/domains/tiles"
)

// Layout settles what a puzzle file does not say.
type Layout struct{}

func (l *Loader) readPuzzles(set *Set, path string) error {
	files, _, err := filesOf(path)
	if err != nil {
		return err
	}
	for _, file := range files {
		doc, err := readDocument(file)
		if err != nil {
			return err
		}
		if err := parsePuzzles(set, doc, set.Size, l.Layout); err != nil {
			return err
		}
	}
	if len(set.Instances) == 0 {
		return fmt.Errorf("%s has no instances; write one on each line", path)
	}
	return nil
}

// parsePuzzles reads one instance a line.
func parsePuzzles(set *Set, doc document, size string, _ Layout) error {
	for _, l := range doc.lines() {
		numbers, ok := wholeNumbers(strings.Fields(strings.NewReplacer("(", "-1", ")", "").Replace(l.text)))
		if !ok {
			return l.errorf("%s is not a list of numbers", l.excerpt())
		}
		var puzzle domains.Puzzle
		var err error
		switch {
		case set.Domain.IsTiles():
			shape, _ := tiles.ParseShape(size)
			puzzle, err = tiles.New(shape, numbers, nil, set.Domain == domains.HeavySTP)
		case set.Domain == domains.Pancake:
			puzzle, err = pancake.New(numbers, nil)
		default:
			pegs, peg := make([]int, max(len(numbers)-4, 0)), 0
			for _, n := range numbers {
				if n < 0 {
					peg = -n - 10
				} else if n >= 1 && n <= len(pegs) {
					pegs[n-1] = peg
				}
			}
			puzzle, err = hanoi.New(pegs, nil)
		}
		if err != nil {
			return l.errorf("%w", err)
		}
		set.Instances = append(set.Instances, Instance{Puzzle: puzzle})
	}
	return nil
}
