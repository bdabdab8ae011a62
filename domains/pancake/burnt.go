package pancake

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/internal/listing"
)

var errBurnt = errors.New("this is a stack of burnt pancakes, which have a side up and are not built in; " +
	"give --runner a solver of your own, which is handed each line as it stands")

var (
	// sided matches a pancake with any mark of its side: -2, ~2, b2, 2-, 2*, 2b, 2↓, or 2 with a bar or a prime.
	sided = regexp.MustCompile(`(?i)^(?:\+|([-−–~!¬*bud]))?(\d+)(?:\.0*)?([-+*′’↑↓bud\x{304}\x{305}\x{332}])?$`)
	// paired matches a pancake and its side in brackets, like (2, True).
	paired = regexp.MustCompile(`(?i)[(\[]\s*(\d+)\s*,\s*["']?(?:[-+]?[01]|[-+]|[a-z]+)["']?\s*[)\]]`)
	// openingQuote tells a line in which ' quotes from one in which it is a prime.
	openingQuote = regexp.MustCompile(`(?:^|\D)'`)
)

// refuseBurnt fails if a line is a stack whose pancakes have sides. Read as a plain one,
// it would lose them, or lose a pancake as if that were an index or an optimum.
func refuseBurnt(line string) error {
	if !strings.ContainsFunc(line, func(r rune) bool { return !strings.ContainsRune("0123456789 ,;\t", r) }) {
		return nil
	}
	if strings.Count(line, "(")+strings.Count(line, "[") >= 3 && len(paired.FindAllStringIndex(line, 3)) == 3 {
		line = paired.ReplaceAllString(line, " $1* ")
	}
	if strings.Contains(line, "'") && !openingQuote.MatchString(line) {
		line = strings.ReplaceAll(line, "'", "′")
	}
	sizes, marked, words := make([]int, 0, 64), make([]bool, 0, 64), 0
	for word := range listing.Words(line) {
		if word[0] >= '0' && word[0] <= '9' {
			if size, ok := listing.WholeNumber(word); ok {
				sizes, marked = append(sizes, size), append(marked, false)
				continue
			}
		}
		match := sided.FindStringSubmatch(word)
		if match == nil {
			words++
			continue
		}
		size, _ := strconv.Atoi(match[2]) // one that overflows fits no stack
		sizes, marked = append(sizes, size), append(marked, match[1]+match[3] != "")
	}
	if !slices.Contains(marked, true) {
		return nil
	}
	from, to := longestStack(sizes)
	// A goal, an index and an optimum may stand beside it. In a title, two numbers prove nothing.
	isInstance := len(sizes) <= 2*(to-from)+2 && (to-from > 2 || len(sizes) == 2 && words == 0)
	if isInstance && slices.Contains(marked[from:to], true) {
		return errBurnt
	}
	return nil
}

// longestStack returns the bounds of the longest permutation that starts sizes or follows an index.
func longestStack(sizes []int) (from, to int) {
	for lead := range 2 {
		for end := min(len(sizes), lead+64); end-lead > max(to-from, 1); end-- {
			if listing.IsPermutation(sizes[lead:end], 0) || listing.IsPermutation(sizes[lead:end], 1) {
				from, to = lead, end
			}
		}
	}
	return from, to
}
