// Package perm holds what tiles and pancakes share: permutations of 0 … n − 1,
// and their packing into words.
package perm

import (
	"fmt"
	"slices"
	"strconv"
)

// Identity returns 0, 1, … n − 1.
func Identity(n int) []int {
	p := make([]int, n)
	for i := range p {
		p[i] = i
	}
	return p
}

// Inverse returns the position of each item.
func Inverse(p []int) []int {
	inverse := make([]int, len(p))
	for position, item := range p {
		inverse[item] = position
	}
	return inverse
}

// Odd reports whether p has an odd number of inversions.
func Odd(p []int) bool {
	odd := false
	for i, item := range p {
		for _, later := range p[i+1:] {
			odd = odd != (later < item)
		}
	}
	return odd
}

// Validate says why p is not a permutation of n things called noun.
func Validate(p []int, n int, noun string) error {
	if len(p) != n {
		return fmt.Errorf("%d numbers are given where %d are needed", len(p), n)
	}
	for i, item := range p {
		if item < 0 || item >= n {
			return fmt.Errorf("%s %d is out of range; use each of 0 to %d once", noun, item, n-1)
		}
		if slices.Contains(p[:i], item) {
			return fmt.Errorf("%s %d is given twice; use each of 0 to %d once", noun, item, n-1)
		}
	}
	return nil
}

// Compact is a permutation at a byte an item, for sets of a million puzzles.
type Compact string

// sorted is shared by the many puzzles whose goal is an identity.
var sorted = compact(Identity(256))

// Compress requires a permutation of at most 256 items.
func Compress(p []int) Compact {
	if slices.IsSorted(p) {
		return sorted[:len(p)]
	}
	return compact(p)
}

func compact(p []int) Compact {
	items := make([]byte, 0, 64)
	for _, item := range p {
		items = append(items, byte(item))
	}
	return Compact(items)
}

// Items returns the permutation.
func (c Compact) Items() []int {
	p := make([]int, len(c))
	for i := range p {
		p[i] = int(c[i])
	}
	return p
}

// Format separates the items with spaces.
func Format(p []int) string {
	text := make([]byte, 0, 192)
	for i, item := range p {
		if i > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendInt(text, int64(item), 10)
	}
	return string(text)
}

// FormatPair writes start, and "-> goal" unless goal is the identity.
func FormatPair(start, goal Compact) string {
	if goal == sorted[:len(goal)] {
		return Format(start.Items())
	}
	return Format(start.Items()) + " -> " + Format(goal.Items())
}
