package graph

import (
	"errors"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// drawTrip draws a start, and a goal on its island.
func drawTrip(source *describe.Source, _ string, random describe.Stream) (describe.Puzzle, error) {
	a, err := load(source)
	if err != nil {
		return nil, err
	}
	parts, place := a.parts(), random.Below(a.size())
	island := parts.islandAt(place)
	start, goal := parts.members[place], island[random.Below(len(island))]
	if start == goal || !parts.joins(start, goal) {
		return nil, errors.New("no path joins them")
	}
	return trip{a, start, goal}, nil
}
