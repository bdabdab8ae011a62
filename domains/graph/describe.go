package graph

import (
	"errors"
	"regexp"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// directedSuffix ends the key of a graph that was read as directed.
const directedSuffix = "-directed"

var keyPattern = regexp.MustCompile(`^\d+n-[0-9a-f]{12}(` + directedSuffix + `)?$`)

// Describe returns the domain "graph". A graph's size is a key to its contents: the
// number of its nodes, and a hash.
func Describe() describe.Domain {
	return describe.Domain{
		Name: "graph",
		ParseSize: func(text string) (string, error) {
			if text = strings.ToLower(text); text != "" && !keyPattern.MatchString(text) {
				return "", errors.New(
					"a graph's size is a key to its contents; name its file with --graph, and leave the size out")
			}
			return text, nil
		},
		Identify: identify,
		// geo is known but not among the usual ones, which callers may run on any coordinates.
		Heuristics: func(string) []string { return []string{euclid, defaultLandmarks, zero} },
		Knows: func(heuristic string) bool {
			_, err := parseHeuristic(heuristic)
			return err == nil
		},
		Read: readTrips,
		Recognize: func(puzzle describe.Puzzle) (describe.Traits, bool) {
			t, ok := puzzle.(trip)
			return t, ok
		},
		Draw:       drawTrip,
		Deck:       deckOfTrips,
		DrawsApart: true,
	}
}
