package graph

import (
	"slices"

	"github.com/lambdatune/lambdatune/solver"
)

// state holds a node.
type state = [1]uint64

// space is one trip's view of a network. With no plane, globe or landmarks, its heuristic is 0.
type space struct {
	out, in *adjacency

	plane       *plane
	start, goal point

	globe                 *globe
	startPlace, goalPlace vector

	distances       []solver.Cost
	atStart, atGoal []solver.Cost // the landmarks' distances to them
}

func (s *space) Estimate(at state) (toGoal, toStart solver.Cost) {
	if s.plane != nil {
		here := s.plane.points[at[0]]
		return s.plane.estimate(here, s.goal), s.plane.estimate(here, s.start)
	}
	if s.globe != nil {
		here := s.globe.places[at[0]]
		return s.globe.estimate(here, s.goalPlace), s.globe.estimate(here, s.startPlace)
	}
	count := len(s.atGoal)
	atStart := s.atStart[:count]
	for i, distance := range s.distances[int(at[0])*count:][:count] {
		toGoal = max(toGoal, distance-s.atGoal[i], s.atGoal[i]-distance)
		toStart = max(toStart, distance-atStart[i], atStart[i]-distance)
	}
	return toGoal, toStart
}

func (s *space) Successors(from *solver.Node[state], buffer []solver.Node[state]) []solver.Node[state] {
	return s.follow(s.out.of(node(from.State[0])), buffer)
}

func (s *space) Predecessors(to *solver.Node[state], buffer []solver.Node[state]) []solver.Node[state] {
	return s.follow(s.in.of(node(to.State[0])), buffer)
}

func (s *space) follow(arcs []arc, buffer []solver.Node[state]) []solver.Node[state] {
	buffer = slices.Grow(buffer, len(arcs))[:len(arcs)]
	for i, a := range arcs {
		next := &buffer[i]
		next.State[0], next.Cost, next.Move = uint64(a.to), a.cost, 0
		next.ToGoal, next.ToStart = s.Estimate(next.State)
	}
	return buffer
}
