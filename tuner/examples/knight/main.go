// Knight tunes λ for a domain of its own, a knight on a board with holes, and searches with it.
// docs/guides/own-domain.md shows this code.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
)

// square is a state: a column and a row.
type square = [2]uint64

// trip is both an instance (String, Task) and its state space (Estimate, Successors).
type trip struct{ start, goal square }

// A jump covers at most 2 squares along one axis, and 3 along both.
func jumps(a, b square) solver.Cost {
	dx, dy := max(a[0], b[0])-min(a[0], b[0]), max(a[1], b[1])-min(a[1], b[1])
	return solver.Cost(max((max(dx, dy)+1)/2, (dx+dy+2)/3))
}

func (t trip) Estimate(s square) (toGoal, toStart solver.Cost) {
	return jumps(s, t.goal), jumps(s, t.start)
}

func (t trip) Successors(from *solver.Node[square], next []solver.Node[square]) []solver.Node[square] {
	for _, jump := range [][2]int{{1, 2}, {2, 1}, {2, -1}, {1, -2}, {-1, -2}, {-2, -1}, {-2, 1}, {-1, 2}} {
		to := square{from.State[0] + uint64(jump[0]), from.State[1] + uint64(jump[1])}
		if isHole := to[0]%16 > 12 && to[1]%64 > 8; to[0] < 200 && to[1] < 200 && !isHole {
			toGoal, toStart := t.Estimate(to)
			next = append(next, solver.Node[square]{State: to, Cost: 1, ToGoal: toGoal, ToStart: toStart})
		}
	}
	return next
}

func (t trip) problem() solver.Problem[square] {
	return solver.Problem[square]{Space: t, Start: t.start, Goal: t.goal, Cheapest: 1}
}

func (t trip) String() string { return fmt.Sprint(t.start, t.goal) }

func (t trip) Task(string) (solver.Task, error) {
	return t.problem().Task(func(s square) string { return fmt.Sprint(s) }), nil
}

func main() {
	var trips []trip
	for i := range uint64(40) {
		trips = append(trips, trip{square{i % 8, 5 * i}, square{192 + i%5, i * 37 % 200}})
	}
	task, _ := trips[0].Task("jumps")
	must(task.Check(1000)) // the bound needs consistent heuristics

	ctx := context.Background()
	db, err := studies.Open(ctx, "knight.db", studies.ReadWrite)
	must(err)
	study := tuner.Study{
		Set: instances.NewSet("knight", "trips", trips), Heuristic: "jumps", W: solver.Round(1.2), Seed: 1,
	}
	summary, err := tuner.Tune(ctx, db, []tuner.Study{study}, tuner.Options{})
	must(err)
	must(db.Close())
	best, _ := summary.Studies[0].Best()
	fmt.Println("λ* =", best.Lambda)

	across := trip{square{0, 0}, square{199, 199}}
	params := solver.Params{W: study.W, Lambda: best.Lambda, Path: true}
	found, err := solver.Search(ctx, nil, across.problem(), params)
	must(err)
	fmt.Println(found.Status, "at cost", found.Cost, "in", found.Expansions, "expansions, from", found.Path[:3])
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
