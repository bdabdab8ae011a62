package hanoi

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/domains/internal/listing"
)

var (
	pegMarker = regexp.MustCompile(`\(\s*(\d+)\s*\)`)
	// trailingField is a number that a separator sets apart at the end of a line.
	trailingField = regexp.MustCompile(`[;:|="\t]["\s,;]*(\d+)(?:\.0*)?["\s,;]*$`)
	betweenDisks  = regexp.MustCompile(`\)[^(]*[;:|="\t][^(]*\d[^(]*\(`)
)

var fourLists = regexp.MustCompile(
	`\[\s*\[([\d\s,]*)\][\s,]*\[([\d\s,]*)\][\s,]*\[([\d\s,]*)\][\s,]*\[([\d\s,]*)\]\s*\]`)

// listsAsPegs rewrites "[[3, 1], [], [2], []]" in the notation of pegs.
func listsAsPegs(text string) string {
	if !strings.Contains(text, "[") {
		return text
	}
	return fourLists.ReplaceAllString(text, "(0) $1 (1) $2 (2) $3 (3) $4 ")
}

// inPegNotation reports whether a line lists disks peg by peg: "(0) 3 1 (1) (2) 2 (3)".
func inPegNotation(line describe.Line) bool { return len(pegMarker.FindAllString(line.Text, 2)) == 2 }

// parsePegs returns each disk's peg at the start and, if the pegs are listed a
// second time, at the goal, and the number that follows, if any.
func parsePegs(line describe.Line) (f listing.Fields, err error) {
	text := line.Text
	for strings.Count(line.Text, "\t") < 4 && strings.ContainsAny(text, ";:|=\"\t") {
		match := trailingField.FindStringSubmatchIndex(text)
		// Where such separators stand between the disks too, only the last number is set apart.
		if match == nil || f.Trail != nil && betweenDisks.MatchString(text) {
			break
		}
		n, err := strconv.Atoi(text[match[2]:match[3]])
		if err != nil {
			n = -1 // too large for an optimum
		}
		f.Trail, text = slices.Insert(f.Trail, 0, n), text[:match[0]]
	}
	markers := pegMarker.FindAllStringSubmatchIndex(text, -1)
	if len(markers) == 0 {
		return f, line.Errorf("%s lists no pegs, unlike the first instance; write it like (0) 3 1 (1) (2) 2 (3)",
			line.Excerpt())
	}
	f.Lead, _ = listing.Numbers(text[:markers[0][0]])
	var states [][4][]int
	lastPeg := 4
	for i, marker := range markers {
		end := len(text)
		if i+1 < len(markers) {
			end = markers[i+1][0]
		}
		peg, _ := listing.WholeNumber(text[marker[2]:marker[3]])
		if peg < 0 || peg > 3 {
			return f, line.Errorf("there is no peg %s; number the four pegs (0) to (3)", text[marker[2]:marker[3]])
		}
		if peg <= lastPeg {
			states = append(states, [4][]int{})
		}
		disks, stray := listing.Numbers(text[marker[1]:end])
		if stray != "" {
			return f, line.Errorf("%q is not a disk; number the disks from 1", stray)
		}
		states[len(states)-1][peg], lastPeg = disks, peg
	}
	if len(states) > 2 {
		return f, line.Errorf("the pegs are listed %d times; list them in order, once for the start and at most once "+
			"for the goal", len(states))
	}
	// A last number too large for a disk is an optimum.
	final := &states[len(states)-1]
	top := final[lastPeg]
	if f.Trail == nil && len(top) > 0 && top[len(top)-1] > len(slices.Concat(final[:]...)) &&
		!slices.Contains(slices.Concat(final[:]...), top[len(top)-1]-1) {
		f.Trail, final[lastPeg] = top[len(top)-1:], top[:len(top)-1]
	}
	if f.Start, err = pegOfEachDisk(line, states[0]); err == nil && len(states) == 2 {
		f.Goal, err = pegOfEachDisk(line, states[1])
	}
	return f, err
}

func pegOfEachDisk(line describe.Line, stacks [4][]int) ([]int, error) {
	disks := slices.Concat(stacks[:]...)
	if len(disks) > MaxDisks || !listing.IsPermutation(disks, 0) && !listing.IsPermutation(disks, 1) {
		return nil, line.Errorf("%s does not list each of at most %d disks once; number them from 1, with no gap",
			line.Excerpt(), MaxDisks)
	}
	pegs := make([]int, len(disks))
	for peg, stack := range stacks {
		for i, disk := range stack {
			if i > 0 && disk > stack[i-1] {
				return nil, line.Errorf("disk %d lies on the smaller disk %d; list each peg's disks from the bottom up",
					disk, stack[i-1])
			}
			pegs[disk-slices.Min(disks)] = peg
		}
	}
	return pegs, nil
}
