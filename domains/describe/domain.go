// Package describe is the contract between a built-in domain's folder and the
// packages domains and instances, which never ask which domain they have.
//
// It is exported only because those packages lie in different folders. To tune a
// domain of your own, implement domains.Puzzle and call instances.NewSet.
package describe

// Domain is all that the rest of lambdatune knows of a built-in domain. Sizes are
// in their standard spelling. ParseSize, Heuristics and Read are required.
type Domain struct {
	Name   string
	Family Family
	// Published says that the paper uses the domain, at PublishedSize if it has sizes.
	Published     bool
	PublishedSize string
	// ParseSize returns the standard spelling of a size.
	ParseSize func(text string) (string, error)

	// Identify is for a domain whose state space rests on the user's files or choices. It loads the files,
	// and fails if they are not of the source's Size, where that is given.
	Identify func(source *Source) (Identity, error)

	// Heuristics returns the usual heuristics at a size, strongest first.
	Heuristics func(size string) []string
	// Knows accepts the heuristics of all sizes. Without it, only the usual ones are known.
	Knows func(heuristic string) bool
	// SizeFor returns the size that a heuristic implies, or nothing.
	SizeFor func(heuristic string) string

	// Read fills set from a user's file or folder, with at least one instance.
	Read func(source *Source, set *Set, path string) error
	// Write adds to the instances' lines what Read needs to take them back.
	Write func(size string, lines []string) []string
	// Recognize picks out the domain's own puzzles, if they have Traits. It goes by
	// their type, since a user's puzzle that embeds one need not share them.
	Recognize func(Puzzle) (Traits, bool)

	// Draw returns a uniformly drawn puzzle. After an error it is asked again.
	Draw func(source *Source, size string, random Stream) (Puzzle, error)
	// DrawsApart keeps random sets clear of the fixed ones, where they would often meet.
	DrawsApart bool
	// Tuning and Test fill the fixed sets of the published size. The sets that they
	// do not give are drawn.
	Tuning, Test func(source *Source, set *Set) error
	// DrawLikeFixed takes the place of Draw for further instances like those of the
	// fixed sets, where these are of another distribution.
	DrawLikeFixed func(source *Source, size string, random Stream) (Puzzle, error)
	// Deck takes the place of Draw where puzzles are drawn from the user's files. Beside
	// Draw, it deals the rest of a set once that keeps missing.
	Deck func(source *Source) (Deck, error)
	// DeckOfFile returns all puzzles like those that Read drew from path, of which
	// first is one. It returns nil if the file lists its puzzles.
	DeckOfFile func(source *Source, path string, first Puzzle) Deck

	Instead Advice
}

// Deck deals puzzles in a random order, each once, until take returns false or none is left.
type Deck func(random Stream, take func(Puzzle) bool) error

// Identity is what the user's files make of a domain.
type Identity struct {
	// Size stands for their contents. OtherReading, if not empty, is the size that they
	// have when read in the one other way that the user has left open.
	Size, OtherReading string
	// Heuristic is the one to use unless told.
	Heuristic string
	Notes     []string
}

// Family groups the domains that share a state space. Most need none.
type Family string

// The families.
const (
	Tiles Family = "tiles"
	Grids Family = "grids"
)

// Advice is the way out, for the error about a set that cannot be had.
type Advice struct {
	// OfFixedSets is given by just those domains that have no tuning and test set.
	OfFixedSets string
	// OfDrawing is for a domain with neither Draw nor Deck.
	OfDrawing string
	// OfData is the flags of a set that needs no benchmark files.
	OfData string
}
