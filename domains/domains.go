// Package domains names the built-in state spaces and their heuristics. Each
// space lives in a subpackage.
package domains

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/hanoi"
	"github.com/lambdatune/lambdatune/domains/pancake"
	"github.com/lambdatune/lambdatune/domains/tiles"
	"github.com/lambdatune/lambdatune/solver"
)

// Puzzle is one instance of any domain, built in or not.
type Puzzle interface {
	// String writes the instance on one line. Different instances of a domain
	// must read differently: stored results are found by this text. A Puzzle
	// whose text is only a name can give that key in a method Content() string.
	String() string
	// Task returns the search problem under the named heuristic.
	Task(heuristic string) (solver.Task, error)
}

// Name is the name of a domain.
type Name string

// The built-in domains.
const (
	STP      Name = "stp"
	HeavySTP Name = "heavy-stp"
	Mazes    Name = "mazes"
	DAO      Name = "dao"
	Pancake  Name = "pancake"
	Hanoi    Name = "hanoi"
	Grid     Name = "grid" // any MovingAI scenario
)

// Published returns the paper's domains, in the order of its Appendix F.
func Published() []Name { return []Name{STP, HeavySTP, Mazes, DAO, Pancake, Hanoi} }

// All returns the built-in domains.
func All() []Name { return append(Published(), Grid) }

// Parse returns the built-in domain with the given name.
func Parse(name string) (Name, error) {
	if n := Name(strings.ToLower(name)); slices.Contains(All(), n) {
		return n, nil
	}
	return "", fmt.Errorf("unknown domain %q; choose stp, heavy-stp, mazes, dao, pancake, hanoi or grid", name)
}

// IsTiles reports whether n is a sliding-tile domain.
func (n Name) IsTiles() bool { return n == STP || n == HeavySTP }

// IsGrid reports whether n is a domain of maps.
func (n Name) IsGrid() bool { return n == DAO || n == Mazes || n == Grid }

// PublishedSize returns the size that the paper uses. Grids have none.
func (n Name) PublishedSize() string {
	return map[Name]string{STP: "4x4", HeavySTP: "4x4", Pancake: "18", Hanoi: "12"}[n]
}

// ParseSize returns the standard spelling of a size of n. An empty text is the published size.
func (n Name) ParseSize(text string) (string, error) {
	text = cmp.Or(text, n.PublishedSize())
	switch {
	case n.IsTiles():
		shape, err := tiles.ParseShape(text)
		return shape.String(), err
	case n.IsGrid() && text != "":
		return "", fmt.Errorf("%s has no size, since its maps have their own; leave the size out", n)
	case n.IsGrid():
		return "", nil
	}
	most := map[Name]int{Pancake: pancake.MaxPancakes, Hanoi: hanoi.MaxDisks}[n]
	count, err := strconv.Atoi(text)
	if err != nil || count < 2 || count > most {
		return "", fmt.Errorf("%q is not a size of %s; give a number from 2 to %d", text, n, most)
	}
	return strconv.Itoa(count), nil
}

// Heuristics returns the paper's heuristics for n, or their like at another size,
// strongest first.
func (n Name) Heuristics(size string) []string {
	size = cmp.Or(size, n.PublishedSize())
	switch {
	case n == STP && size == n.PublishedSize():
		return []string{"md", "md-4"}
	case n.IsTiles():
		return []string{"md"}
	case n == Pancake:
		return []string{"gap", "gap-1", "gap-2"}
	case n == Hanoi:
		disks, _ := strconv.Atoi(size)
		var splits []string
		for smallest := min(2, disks/2); 2*smallest <= disks && len(splits) < 3; smallest += 2 {
			splits = append(splits, fmt.Sprintf("pdb-%d+%d", disks-smallest, smallest))
		}
		return splits
	case n.IsGrid():
		return []string{"octile"}
	}
	return nil
}

// Knows reports whether heuristic is one of n's, at some size.
func (n Name) Knows(heuristic string) bool {
	if n == Pancake {
		_, err := pancake.ParseHeuristic(heuristic)
		return err == nil
	}
	if n == Hanoi {
		_, _, err := hanoi.ParseHeuristic(heuristic)
		return err == nil
	}
	return slices.Contains(n.Heuristics(""), heuristic)
}
