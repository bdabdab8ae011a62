package solver

import (
	"errors"
	"slices"
)

// path walks from the meeting state back to both ends. A closed state's g never
// changes, so g values stand in for parent pointers.
func (s *search[S]) path() ([]S, error) {
	toStart, err := s.walkBack(forward)
	if err != nil {
		return nil, err
	}
	toGoal, err := s.walkBack(backward)
	if err != nil {
		return nil, err
	}
	slices.Reverse(toStart)
	return append(toStart, toGoal[1:]...), nil
}

func (s *search[S]) walkBack(d direction) ([]S, error) {
	path := []S{s.meeting}
	var neighbours []Node[S]
	for g := s.table.find(s.meeting)[d].g(); g > 0; {
		here := s.problem.node(path[len(path)-1])
		neighbours = s.problem.Space.Successors(&here, neighbours[:0])
		parent := slices.IndexFunc(neighbours, func(n Node[S]) bool {
			seen := s.table.find(n.State)
			return n.Cost > 0 && seen != nil && seen[d] >= closed && seen[d].g()+int64(n.Cost) == g
		})
		if parent < 0 {
			return nil, errors.New("the path cannot be walked back: a move is not reversible; Problem.Check finds such moves")
		}
		g -= int64(neighbours[parent].Cost)
		path = append(path, neighbours[parent].State)
	}
	return path, nil
}
