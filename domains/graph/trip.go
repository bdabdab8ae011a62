package graph

import (
	"fmt"

	"github.com/lambdatune/lambdatune/solver"
)

// atlas is a network with its coordinates, if there are any.
type atlas struct {
	*network
	plane *plane
}

// usualHeuristic is the one that works with what was given.
func (a atlas) usualHeuristic() string {
	if a.plane == nil || a.plane.weak {
		return defaultLandmarks
	}
	return euclid
}

// trip is one instance: two nodes that a path joins.
type trip struct {
	atlas
	start, goal node
}

// String gives the two nodes by the file's own ids.
func (t trip) String() string {
	start := quote(t.ids.name(t.start))
	if start == "c" || start == "p" || start == "q" { // these begin DIMACS lines
		start = `"` + start + `"`
	}
	return start + " " + quote(t.ids.name(t.goal))
}

// Content is equal for trips that a search cannot tell apart, whatever their files are called.
func (t trip) Content() string {
	content := fmt.Sprint(t.key, " ", t.start, " ", t.goal)
	if t.plane != nil {
		content += " " + t.plane.key
	}
	return content
}

// Identity is equal for trips between the same nodes, in either direction.
func (t trip) Identity() string {
	return fmt.Sprint(t.key, " ", min(t.start, t.goal), " ", max(t.start, t.goal))
}

// Length converts a cost to the file's unit.
func (t trip) Length(cost solver.Cost) float64 { return t.length(cost) }
