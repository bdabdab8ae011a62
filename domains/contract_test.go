package domains_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/domains/hanoi"
	"github.com/lambdatune/lambdatune/domains/pancake"
	"github.com/lambdatune/lambdatune/domains/tiles"
	"github.com/lambdatune/lambdatune/solver"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// samples returns, by heuristic, puzzles of every state encoding, with arbitrary goals.
func samples() map[string][]domains.Puzzle {
	random := rand.New(rand.NewPCG(1, 2))
	all := map[string][]domains.Puzzle{}
	add := func(puzzle domains.Puzzle, heuristics ...string) {
		for _, heuristic := range heuristics {
			all[heuristic] = append(all[heuristic], puzzle)
		}
	}
	for _, size := range []string{"2x3", "3x3", "4x4", "3x6", "5x5", "12x2"} {
		shape := must(tiles.ParseShape(size))
		for _, domain := range []domains.Name{domains.STP, domains.HeavySTP} {
			for {
				if puzzle, err := tiles.New(shape, random.Perm(shape.Cells()), random.Perm(shape.Cells()), domain == domains.HeavySTP); err == nil {
					add(puzzle, domain.Heuristics(size)...)
					break
				}
			}
		}
	}
	for _, n := range []int{2, 7, 13, 16, 17, 18, 25, 26, 51, 64} {
		add(must(pancake.New(random.Perm(n), random.Perm(n))), domains.Pancake.Heuristics("")...)
	}
	for _, disks := range []int{2, 5, 12, 16} {
		start, goal := make([]int, disks), make([]int, disks)
		for disk := range disks {
			start[disk], goal[disk] = random.IntN(4), random.IntN(4)
		}
		heuristics := domains.Hanoi.Heuristics(fmt.Sprint(disks))
		if disks == 16 {
			heuristics = []string{"pdb-8+8"}
		}
		add(must(hanoi.New(start, goal)), heuristics...)
	}
	terrain := make([]grid.Terrain, 32*20)
	for cell := range terrain {
		terrain[cell] = []grid.Terrain{grid.Blocked, grid.Water, grid.Land, grid.Land, grid.Land, grid.Land, grid.Land, grid.Land}[random.IntN(8)]
	}
	terrain[0], terrain[1], terrain[10*32+16] = grid.Land, grid.Land, grid.Land
	for _, diagonal := range []grid.Diagonal{grid.OneAndAHalf, grid.Sqrt2} {
		add(grid.Route{Map: must(grid.NewMap("noise", 32, 20, terrain)), Goal: grid.Point{X: 16, Y: 10}, Diagonal: diagonal}, "octile")
	}
	noise := must(grid.NewMap("noise", 32, 20, terrain))
	add(grid.Route{Map: noise, Goal: grid.Point{X: 16, Y: 10}, Moves: grid.FourMoves}, "manhattan")
	return all
}

// Check covers reversible moves, consistency and incremental heuristics.
func TestEveryDomainKeepsTheContract(t *testing.T) {
	for heuristic, puzzles := range samples() {
		for _, puzzle := range puzzles {
			if err := must(puzzle.Task(heuristic)).Check(600); err != nil {
				t.Errorf("%s under %s: %v", puzzle, heuristic, err)
			}
		}
	}
}

func TestKnownOptima(t *testing.T) {
	const b, l, w = grid.Blocked, grid.Land, grid.Water
	route := func(terrain ...grid.Terrain) grid.Route {
		return grid.Route{Map: must(grid.NewMap("m", 2, 2, terrain)), Goal: grid.Point{X: 1, Y: 1}}
	}
	for _, c := range []struct {
		puzzle    domains.Puzzle
		heuristic string
		cost      solver.Cost
	}{
		{must(tiles.New(tiles.Shape{Rows: 3, Columns: 3}, []int{8, 6, 7, 2, 5, 4, 3, 0, 1}, []int{1, 2, 3, 4, 5, 6, 7, 8, 0}, false)), "md", 31},
		{must(tiles.New(tiles.Shape{Rows: 2, Columns: 3}, []int{1, 2, 5, 3, 4, 0}, nil, true)), "md", 8},
		{must(pancake.New([]int{4, 2, 5, 0, 3, 1}, nil)), "gap-2", 7},
		{must(hanoi.New(make([]int, 10), nil)), "pdb-8+2", 49}, // the Frame–Stewart number
		{route(l, l, l, l), "octile", 3},
		{route(l, b, l, l), "octile", 4}, // no corner cutting
		{route(w, l, w, w), "octile", 4},
	} {
		found := must(must(c.puzzle.Task(c.heuristic)).Search(t.Context(), nil, solver.Params{W: solver.One, Path: true}))
		if found.Cost != c.cost || !strings.Contains(c.puzzle.String(), found.Path[0]) {
			t.Errorf("%s: cost %d from %q, want %d", c.puzzle, found.Cost, found.Path[0], c.cost)
		}
	}
}

func TestAnUnknownDiagonalIsRefused(t *testing.T) {
	route := grid.Route{Map: must(grid.NewMap("m", 1, 1, []grid.Terrain{grid.Land})), Diagonal: "1.41"}
	if _, err := route.Task("octile"); err == nil || !strings.Contains(err.Error(), "choose 1.5 or sqrt2") {
		t.Errorf("error %v", err)
	}
}

func TestHanoiDatabasesAreChargedToTheBudget(t *testing.T) {
	task := must(must(hanoi.New(slices.Repeat([]int{1}, 16), nil)).Task("pdb-14+2"))
	found, err := task.Search(t.Context(), solver.NewWorkspace(solver.NewBudget(64<<20)), solver.Params{W: solver.One})
	if err != nil || found.Status != solver.OutOfMemory {
		t.Errorf("status %s, error %v", found.Status, err)
	}
}
