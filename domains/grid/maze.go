package grid

import (
	"fmt"

	"github.com/lambdatune/lambdatune/domains/describe"
)

func drawMazeRoute(source *describe.Source, _ string, random describe.Stream) (describe.Puzzle, error) {
	maze := loader{source}.generatedMaze(random.Below(generatedMazes))
	return loader{source}.between(maze, freePoint(maze, random), freePoint(maze, random)), nil
}

func randomPoint(m *Map, random describe.Stream) Point {
	return Point{X: random.Below(m.width), Y: random.Below(m.height)}
}

// freePoint requires that m has a free cell.
func freePoint(m *Map, random describe.Stream) Point {
	for {
		if p := randomPoint(m, random); m.At(p) != Blocked {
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
func (l loader) generatedMaze(number int) *Map {
	name := fmt.Sprintf(mazeName, number)
	maze, _ := describe.Cached(l.Cache, name, func() (*Map, error) {
		random, corridor := describe.NewStream(name), 1<<(number%5)
		pitch := corridor + 1
		rooms := 255 / pitch
		side := rooms*pitch + 1
		terrain := make([]Terrain, side*side)
		corner := func(room Point) int { return (1+room.Y*pitch)*side + 1 + room.X*pitch }
		join := func(a, b Point) {
			for y := min(a.Y, b.Y) * pitch; y < max(a.Y, b.Y)*pitch+corridor; y++ {
				for x := min(a.X, b.X) * pitch; x < max(a.X, b.X)*pitch+corridor; x++ {
					terrain[(1+y)*side+1+x] = Land
				}
			}
		}
		for trail := []Point{{}}; len(trail) > 0; {
			here := trail[len(trail)-1]
			var unvisited []Point
			for _, step := range []Point{{Y: -1}, {X: -1}, {X: 1}, {Y: 1}} {
				next := Point{X: here.X + step.X, Y: here.Y + step.Y}
				if min(next.X, next.Y) >= 0 && max(next.X, next.Y) < rooms && terrain[corner(next)] == Blocked {
					unvisited = append(unvisited, next)
				}
			}
			if len(unvisited) == 0 {
				trail = trail[:len(trail)-1]
				continue
			}
			next := unvisited[random.Below(len(unvisited))]
			join(here, next)
			trail = append(trail, next)
		}
		return l.held(NewMap(name, side, side, terrain)) // within the limits, so no error
	})
	return maze
}
