package instances

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/hanoi"
)

var (
	pegMarker = regexp.MustCompile(`\(\s*(\d+)\s*\)`)
	// trailingField is a number that a separator sets apart at the end of a line.
	trailingField = regexp.MustCompile(`[;:|="\t]["\s,;]*(\d+)(?:\.0*)?["\s,;]*$`)
)

var fourLists = regexp.MustCompile(`\[\s*\[([\d\s,]*)\][\s,]*\[([\d\s,]*)\][\s,]*\[([\d\s,]*)\][\s,]*\[([\d\s,]*)\]\s*\]`)

// listsAsPegs rewrites "[[3, 1], [], [2], []]" in the notation of pegs.
func listsAsPegs(text string) string {
	if !strings.Contains(text, "[") {
		return text
	}
	return fourLists.ReplaceAllString(text, "(0) $1 (1) $2 (2) $3 (3) $4 ")
}

// inPegNotation reports whether a row lists disks peg by peg: "(0) 3 1 (1) (2) 2 (3)".
func (r *row) inPegNotation() bool { return len(pegMarker.FindAllString(r.text, 2)) == 2 }

// parsePegs returns each disk's peg at the start and, if the pegs are listed a
// second time, at the goal, and the number that follows, if any.
func parsePegs(r *row) (f fields, err error) {
	text := r.text
	if match := trailingField.FindStringSubmatchIndex(text); match != nil && strings.Count(text, "\t") < 4 {
		f.trail, _ = wholeNumbers([]string{text[match[2]:match[3]]})
		text = text[:match[0]]
	}
	markers := pegMarker.FindAllStringSubmatchIndex(text, -1)
	var states [][4][]int
	lastPeg := 4
	for i, marker := range markers {
		end := len(text)
		if i+1 < len(markers) {
			end = markers[i+1][0]
		}
		peg, _ := wholeNumber(text[marker[2]:marker[3]])
		if peg < 0 || peg > 3 {
			return f, r.errorf("there is no peg %s; number the four pegs (0) to (3)", text[marker[2]:marker[3]])
		}
		if peg <= lastPeg {
			states = append(states, [4][]int{})
		}
		disks := parseRow(line{text: text[marker[1]:end]}, domains.Pancake)
		if len(disks.words) > 0 && !goalLabel.MatchString(disks.words[0]) {
			return f, r.errorf("%q is not a disk; number the disks from 1", disks.words[0])
		}
		states[len(states)-1][peg], lastPeg = disks.numbers, peg
	}
	if len(states) > 2 {
		return f, r.errorf("the pegs are listed %d times; list them in order, once for the start and at most once for the goal", len(states))
	}
	// A last number too large for a disk is an optimum.
	final := &states[len(states)-1]
	if top := final[lastPeg]; f.trail == nil && len(top) > 0 && top[len(top)-1] > len(slices.Concat(final[:]...)) && !slices.Contains(slices.Concat(final[:]...), top[len(top)-1]-1) {
		f.trail, final[lastPeg] = top[len(top)-1:], top[:len(top)-1]
	}
	if f.start, err = pegOfEachDisk(r, states[0]); err == nil && len(states) == 2 {
		f.goal, err = pegOfEachDisk(r, states[1])
	}
	return f, err
}

func pegOfEachDisk(r *row, stacks [4][]int) ([]int, error) {
	disks := slices.Concat(stacks[:]...)
	if len(disks) > hanoi.MaxDisks || !isPermutation(disks, 0) && !isPermutation(disks, 1) {
		return nil, r.errorf("%s does not list each of at most %d disks once; number them from 1, with no gap", r.excerpt(), hanoi.MaxDisks)
	}
	pegs := make([]int, len(disks))
	for peg, stack := range stacks {
		for i, disk := range stack {
			if i > 0 && disk > stack[i-1] {
				return nil, r.errorf("disk %d lies on the smaller disk %d; list each peg's disks from the bottom up", disk, stack[i-1])
			}
			pegs[disk-slices.Min(disks)] = peg
		}
	}
	return pegs, nil
}
