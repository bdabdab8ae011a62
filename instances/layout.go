package instances

import "github.com/lambdatune/lambdatune/domains/describe"

// Layout settles what a puzzle file does not say. Where a file leaves a field in
// doubt and it is empty, reading fails and names both choices.
type Layout struct {
	Goal     Goal
	Listing  Listing
	FirstPeg FirstPeg
}

func (l Layout) described() describe.Layout {
	return describe.Layout{
		Goal: describe.Goal(l.Goal), Listing: describe.Listing(l.Listing), FirstPeg: describe.FirstPeg(l.FirstPeg),
	}
}

// Goal says where the blank is in the goal of tile puzzles that state none.
type Goal string

// The goals.
const (
	BlankFirst = Goal(describe.BlankFirst)
	BlankLast  = Goal(describe.BlankLast)
)

// Listing says what the numbers of a tile puzzle are.
type Listing string

// The listings.
const (
	TileInCell = Listing(describe.TileInCell)
	CellOfTile = Listing(describe.CellOfTile)
)

// FirstPeg is the number of Hanoi's first peg in a list of pegs.
type FirstPeg string

// The numberings.
const (
	Peg0 = FirstPeg(describe.Peg0)
	Peg1 = FirstPeg(describe.Peg1)
)
