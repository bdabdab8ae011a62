package instances

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/domains/hanoi"
	"github.com/lambdatune/lambdatune/domains/pancake"
	"github.com/lambdatune/lambdatune/domains/tiles"
)

// ErrTooFew marks a size too small to have the wanted number of instances.
var ErrTooFew = errors.New("too few different instances")

// generate adds count different, uniformly drawn instances to set, none of them
// among the identities to avoid. A longer set starts with the shorter one.
func (l *Loader) generate(set *Set, count int, label string, avoid []string) error {
	if set.Domain.IsGrid() && set.Domain != domains.Mazes {
		return fmt.Errorf("%s has no generated instances; give a scenario file, or use --domain mazes with random:N", set.Domain)
	}
	random, taken := newStream(label), setOf(avoid)
	draw := l.drawer(set, random)
	const patience = 10_000
	for misses := 0; len(set.Instances) < count; {
		if misses++; misses > patience {
			return fmt.Errorf("%s of size %s has %w for the set %q; ask for fewer with random:N", set.Domain, set.Size, ErrTooFew, set.Name)
		}
		puzzle, err := draw()
		if err != nil {
			continue // half of all tile permutations are unsolvable
		}
		if instance := (Instance{Puzzle: puzzle}); !taken[instance.Identity()] {
			taken[instance.Identity()], misses = true, 0
			set.Instances = append(set.Instances, instance)
		}
	}
	return nil
}

func (l *Loader) drawer(set *Set, random stream) func() (domains.Puzzle, error) {
	size, _ := strconv.Atoi(set.Size) // Load has checked the size
	switch {
	case set.Domain.IsTiles():
		shape, _ := tiles.ParseShape(set.Size)
		return func() (domains.Puzzle, error) {
			return tiles.New(shape, random.permutation(shape.Cells()), nil, set.Domain == domains.HeavySTP)
		}
	case set.Domain == domains.Pancake:
		return func() (domains.Puzzle, error) { return pancake.New(random.permutation(size), nil) }
	case set.Domain == domains.Hanoi:
		return func() (domains.Puzzle, error) {
			pegs := make([]int, size)
			for disk := range pegs {
				pegs[disk] = random.below(4)
			}
			return hanoi.New(pegs, nil)
		}
	}
	return func() (domains.Puzzle, error) {
		maze := l.generatedMaze(random.below(generatedMazes))
		return grid.Route{Map: maze, Start: freePoint(maze, random), Goal: freePoint(maze, random), Diagonal: l.Diagonal}, nil
	}
}

// freePoint requires that m has a free cell.
func freePoint(m *grid.Map, random stream) grid.Point {
	width, height := m.Size()
	for {
		if p := (grid.Point{X: random.below(width), Y: random.below(height)}); m.At(p) != grid.Blocked {
			return p
		}
	}
}

const (
	generatedMazes = 60
	mazeName       = "generated/maze-%d"
)

// generatedMaze returns a maze of about 256 by 256 cells, carved depth first,
// with corridors 1, 2, 4, 8 or 16 cells wide.
func (l *Loader) generatedMaze(number int) *grid.Map {
	name := fmt.Sprintf(mazeName, number)
	maze, _ := l.cachedMap(name, func() (*grid.Map, error) {
		random, corridor := newStream(name), 1<<(number%5)
		pitch := corridor + 1
		rooms := 255 / pitch
		side := rooms*pitch + 1
		terrain := make([]grid.Terrain, side*side)
		corner := func(room grid.Point) int { return (1+room.Y*pitch)*side + 1 + room.X*pitch }
		join := func(a, b grid.Point) {
			for y := min(a.Y, b.Y) * pitch; y < max(a.Y, b.Y)*pitch+corridor; y++ {
				for x := min(a.X, b.X) * pitch; x < max(a.X, b.X)*pitch+corridor; x++ {
					terrain[(1+y)*side+1+x] = grid.Land
				}
			}
		}
		for trail := []grid.Point{{}}; len(trail) > 0; {
			here := trail[len(trail)-1]
			var unvisited []grid.Point
			for _, step := range []grid.Point{{Y: -1}, {X: -1}, {X: 1}, {Y: 1}} {
				next := grid.Point{X: here.X + step.X, Y: here.Y + step.Y}
				if min(next.X, next.Y) >= 0 && max(next.X, next.Y) < rooms && terrain[corner(next)] == grid.Blocked {
					unvisited = append(unvisited, next)
				}
			}
			if len(unvisited) == 0 {
				trail = trail[:len(trail)-1]
				continue
			}
			next := unvisited[random.below(len(unvisited))]
			join(here, next)
			trail = append(trail, next)
		}
		return grid.NewMap(name, side, side, terrain) // within the limits, so no error
	})
	return maze
}
