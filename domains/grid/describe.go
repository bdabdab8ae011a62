package grid

import (
	"fmt"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// loader makes maps and routes from a source.
type loader struct{ *describe.Source }

// between returns a route with the source's moves and their costs.
func (l loader) between(m *Map, start, goal Point) Route {
	return Route{Map: m, Start: start, Goal: goal, Diagonal: Diagonal(l.Diagonal), Moves: Moves(l.Moves)}
}

// Describe returns the domain "grid", of any MovingAI scenario.
func Describe() describe.Domain {
	domain := description("grid")
	domain.Deck = deckOfMaps
	domain.Instead = describe.Advice{
		OfFixedSets: "name a scenario file or folder with --instances, or use --instances random:N with --maps",
	}
	return domain
}

// DescribeDAO returns the domain "dao", of the maps of Dragon Age: Origins.
func DescribeDAO() describe.Domain {
	domain := published("dao")
	domain.Instead.OfData = "--domain mazes --instances random:100:2"
	return domain
}

// DescribeMazes returns the domain "mazes".
func DescribeMazes() describe.Domain {
	domain := published("mazes")
	domain.Draw = drawMazeRoute
	domain.Instead = describe.Advice{OfData: "--instances random:100:2"}
	return domain
}

func published(name string) describe.Domain {
	domain := description(name)
	domain.Published = true
	domain.Tuning, domain.Test = fillWith(loader.tuningRoutes), fillWith(loader.testRoutes)
	domain.DrawLikeFixed = func(source *describe.Source, _ string, random describe.Stream) (describe.Puzzle, error) {
		return loader{source}.drawRow(name, random)
	}
	return domain
}

func description(name string) describe.Domain {
	return describe.Domain{
		Name:   name,
		Family: describe.Grids,
		ParseSize: func(text string) (string, error) {
			if text != "" {
				return "", fmt.Errorf("%s has no size, since its maps have their own; leave the size out", name)
			}
			return "", nil
		},
		Identify:   identify,
		Heuristics: func(string) []string { return []string{EightMoves.Heuristic()} },
		Knows: func(heuristic string) bool {
			return heuristic == EightMoves.Heuristic() || heuristic == FourMoves.Heuristic()
		},
		Read: func(source *describe.Source, set *describe.Set, path string) error {
			return loader{source}.readRoutes(set, path)
		},
		DeckOfFile: deckOfLoneMap,
		Recognize: func(puzzle describe.Puzzle) (describe.Traits, bool) {
			route, ok := puzzle.(Route)
			return route, ok
		},
		Instead: describe.Advice{
			OfDrawing: "give a scenario file, or use random:N with --domain mazes, or with --domain grid and --maps",
		},
	}
}
