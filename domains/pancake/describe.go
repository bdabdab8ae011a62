package pancake

import (
	_ "embed"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/domains/internal/listing"
)

const publishedPancakes = 18

//go:embed pancake-18.txt
var testSet string

// Describe returns the domain "pancake".
func Describe() describe.Domain {
	const name = "pancake"
	notation := &listing.Notation{
		Items: "pancakes", UsualItems: publishedPancakes, Refuse: refuseBurnt,
		Puzzle: func(f listing.Fields, _ listing.Shape, _ describe.Layout) (listing.Puzzle, error) {
			return New(f.Start, f.Goal)
		},
	}
	return describe.Domain{
		Name:          name,
		Published:     true,
		PublishedSize: strconv.Itoa(publishedPancakes),
		ParseSize:     func(text string) (string, error) { return listing.ParseLength(text, name, MaxPancakes) },
		Heuristics:    func(string) []string { return []string{"gap", "gap-1", "gap-2"} },
		Knows:         knows,
		Read:          notation.Read,
		Write:         write,
		Draw:          draw,
		Test: func(_ *describe.Source, set *describe.Set) error {
			return notation.Parse(set, describe.Document{Name: "pancake-18.txt", Text: testSet})
		},
	}
}

func knows(heuristic string) bool {
	_, err := ParseHeuristic(heuristic)
	return err == nil
}

func write(_ string, lines []string) []string {
	// Alone and bare, this stack could be an index and a stack numbered from 1.
	if len(lines) == 1 && strings.HasPrefix(lines[0], "0 ") && !strings.Contains(lines[0], "->") {
		return []string{"[" + lines[0] + "]"}
	}
	return lines
}

func draw(_ *describe.Source, size string, random describe.Stream) (describe.Puzzle, error) {
	pancakes, _ := strconv.Atoi(size) // ParseSize has checked it
	return New(random.Permutation(pancakes), nil)
}
