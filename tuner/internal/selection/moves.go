package selection

import (
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/grid"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

// ImpliedMoves returns four moves for a selection of grids with their heuristic alone, and else none.
func ImpliedMoves(f table.Filter) grid.Moves {
	if hasGrid(f) && hasHeuristicOf(f, grid.FourMoves) && !hasHeuristicOf(f, grid.EightMoves) {
		return grid.FourMoves
	}
	return ""
}

func hasGrid(f table.Filter) bool {
	return slices.ContainsFunc(f.Domains, func(word string) bool {
		return strings.EqualFold(word, "all") || domains.Name(strings.ToLower(word)).IsGrid()
	})
}

func hasHeuristicOf(f table.Filter, moves grid.Moves) bool {
	return slices.ContainsFunc(f.Heuristics, func(word string) bool {
		return strings.EqualFold(word, moves.Heuristic())
	})
}

// checkMoves refuses moves that the rest of the selection contradicts.
func (s Cells) checkMoves(diagonal grid.Diagonal) error {
	other := grid.FourMoves
	if s.moves == other {
		other = grid.EightMoves
	}
	switch {
	case s.moves == "":
	case s.moves == grid.FourMoves && diagonal != "":
		return usage.Errorf("with --moves 4 there are no diagonal steps; leave out --diagonal")
	case s.Domains != nil && !hasGrid(s.Filter):
		return usage.Errorf("--moves is for the domains dao, mazes and grid; leave it out")
	case !s.opaque && hasHeuristicOf(s.Filter, other):
		return usage.Errorf("--heuristic %s is for --moves %s; with --moves %s choose %s, or leave --heuristic out",
			other.Heuristic(), other, s.moves, s.moves.Heuristic())
	}
	return nil
}
