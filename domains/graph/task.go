package graph

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
)

// The heuristics. Landmarks come in any number, as "landmarks-K".
const (
	euclid           = "euclid"
	geo              = "geo"
	zero             = "zero"
	defaultLandmarks = "landmarks-8"
)

// parseHeuristic returns K for "landmarks-K", and 0 for the other heuristics.
func parseHeuristic(name string) (landmarks int, err error) {
	landmarks, _ = strconv.Atoi(strings.TrimPrefix(name, "landmarks-"))
	if name != euclid && name != geo && name != zero &&
		(landmarks < 1 || landmarks > mostLandmarks || name != fmt.Sprint("landmarks-", landmarks)) {
		return 0, fmt.Errorf("unknown heuristic %q for graphs; choose euclid, geo, zero, or landmarks-K with K "+
			"from 1 to %d, like %s", name, mostLandmarks, defaultLandmarks)
	}
	return landmarks, nil
}

// Task returns the search problem under a heuristic.
func (t trip) Task(heuristic string) (solver.Task, error) {
	landmarks, err := parseHeuristic(heuristic)
	if (heuristic == euclid || heuristic == geo) && t.plane == nil {
		err = fmt.Errorf("%s needs the nodes' coordinates; name their file with --coordinates, or choose %s, "+
			"which needs none", heuristic, defaultLandmarks)
	}
	chosen := task{trip: t, euclid: heuristic == euclid, landmarks: landmarks}
	if err == nil && heuristic == geo {
		chosen.globe, err = t.plane.globe()
	}
	if err != nil {
		return nil, err
	}
	return chosen, nil
}

type task struct {
	trip
	euclid    bool
	globe     *globe
	landmarks int
}

// Notes tell the user about the choice of heuristic.
func (t task) Notes() []string {
	switch {
	case t.globe != nil:
		return t.globe.notes
	case t.plane != nil && t.plane.extent().looksLikeDegrees():
		return []string{"the coordinates look like longitudes and latitudes, which euclid takes as planar; " +
			"--heuristic geo takes great circles, which suits costs in metres or time"}
	}
	return nil
}

func (t task) Search(
	ctx context.Context, workspace *solver.Workspace, params solver.Params,
) (solution solver.Solution[string], err error) {
	ready, err := t.ready(ctx, workspace.Budget())
	if err == nil {
		return ready.Search(ctx, workspace, params)
	}
	if solution.Status = solver.Stopped; errors.Is(err, errNoMemory) {
		solution.Status, err = solver.OutOfMemory, nil
	}
	return solution, err
}

func (t task) Check(states int) error {
	ready, err := t.ready(context.Background(), nil)
	if err != nil {
		return err
	}
	return ready.Check(states)
}

func (t task) ready(ctx context.Context, budget *solver.Budget) (_ solver.Task, err error) {
	s := &space{out: t.out, in: t.in}
	switch {
	case t.euclid:
		s.plane, s.start, s.goal = t.plane, t.plane.points[t.start], t.plane.points[t.goal]
	case t.globe != nil:
		if err := t.globe.charge(budget); err != nil {
			return nil, err
		}
		s.globe, s.startPlace, s.goalPlace = t.globe, t.globe.places[t.start], t.globe.places[t.goal]
	case t.landmarks > 0:
		if s.distances, err = t.landmarksOf(ctx, t.landmarks, budget); err != nil {
			return nil, err
		}
		s.atStart = s.distances[int(t.start)*t.landmarks:][:t.landmarks]
		s.atGoal = s.distances[int(t.goal)*t.landmarks:][:t.landmarks]
	}
	problem := solver.Problem[state]{
		Space: s, Start: state{uint64(t.start)}, Goal: state{uint64(t.goal)},
		Cheapest: t.cheapest, Divisor: t.divisor, Indices: t.size(),
	}
	return problem.Task(func(at state) string { return quote(t.ids.name(node(at[0]))) }), nil
}
