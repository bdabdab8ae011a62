package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Row is a row of Appendix F. Size is empty for domains that have none.
type Row struct{ Domain, Size, Heuristic string }

func (r Row) String() string {
	isEmpty := func(part string) bool { return part == "" }
	return strings.Join(slices.DeleteFunc([]string{r.Domain, r.Size, r.Heuristic}, isEmpty), " ")
}

// HasBuiltInDomain reports whether the row's domain is one of lambdatune's own, and not a user's label.
func (r Row) HasBuiltInDomain() bool {
	return slices.Contains([]string{"stp", "heavy-stp", "pancake", "hanoi", "dao", "mazes", "grid"}, r.Domain) ||
		r.Domain == "graph" && graphKey.MatchString(r.Size) // with another size it is a label, from older tables
}

var graphKey = regexp.MustCompile(`(?i)^\d+n-[0-9a-f]{12}(-directed)?$`)

// Cell is what one study tunes.
type Cell struct {
	Row
	W            solver.Decimal
	PerDirection bool
	// Tunes is the algorithm whose values are tuned. It is empty for WBAE*.
	Tunes solver.Algorithm
	// Label tells several studies of one row, W and kind apart. It is mostly empty.
	Label string
}

// Kind returns the cell's kind of study.
func (c Cell) Kind() kind.Kind {
	k, _ := kind.Of(c.Tunes, c.PerDirection)
	return k
}

// As returns the cell with another kind of study.
func (c Cell) As(k kind.Kind) Cell {
	c.PerDirection, c.Tunes = k.Plain() == kind.PerDirection, k.Algorithm()
	if c.Tunes == solver.WBAE {
		c.Tunes = ""
	}
	return c
}

// Flags returns the command-line flags that select the cell.
func (c Cell) Flags() []string {
	flags := []string{"--domain", c.Domain, "--heuristic", c.Heuristic, "-w", c.W.String()}
	if c.Size != "" {
		flags = append(flags, "--size", c.Size)
	}
	return slices.Concat(flags, c.LabelFlags(), c.Kind().Flags())
}

// LabelFlags returns the flag that selects the cell's label, if it has one.
func (c Cell) LabelFlags() []string {
	switch {
	case c.Label == "":
		return nil
	case strings.HasPrefix(c.Label, "-"): // on its own, it could pass for a flag
		return []string{"--label=" + c.Label}
	}
	return []string{"--label", c.Label}
}

// Record returns the fields that name the cell, by column.
func (c Cell) Record() sheet.Record {
	return sheet.Record{
		"domain": sheet.String(c.Domain), "size": sheet.String(c.Size),
		"heuristic": sheet.String(c.Heuristic), "w": sheet.Number(c.W.Float()),
		"per_direction": sheet.Bool(c.PerDirection),
		"algorithm":     sheet.String(c.Kind().Algorithm()), "label": sheet.String(c.Label),
	}
}

func (c Cell) String() string {
	name := strings.TrimSpace(fmt.Sprintf("%s W=%s %s", c.Row, c.W, c.Kind().Qualifier()))
	if c.Label != "" {
		name += " [" + c.Label + "]"
	}
	return name
}

// Compare orders cells by kind and label, and then as Appendix F does, with other
// rows after its own.
func (c Cell) Compare(other Cell) int {
	rank := func(cell Cell) int {
		if place := slices.Index(publishedRows(), cell.Row); place >= 0 {
			return place
		}
		return len(publishedRows())
	}
	return cmp.Or(
		cmp.Compare(slices.Index(kind.All(), c.Kind()), slices.Index(kind.All(), other.Kind())),
		cmp.Compare(c.Label, other.Label),
		cmp.Compare(rank(c), rank(other)),
		cmp.Compare(c.Domain, other.Domain), cmp.Compare(len(c.Size), len(other.Size)), cmp.Compare(c.Size, other.Size),
		cmp.Compare(c.Heuristic, other.Heuristic), cmp.Compare(c.W, other.W))
}
