package graph

import (
	"bytes"
	"strings"
)

// dimacs is one of the DIMACS formats: a line "p", and then lines of one letter.
type dimacs struct {
	problem string
	letter  byte
	// usage shows a line, counts names the numbers after the problem, and items the lines.
	usage, counts, items string
}

var (
	dimacsGraph       = dimacs{"p sp", 'a', "a FROM TO COST", "NODES ARCS", "arcs"}
	dimacsCoordinates = dimacs{"p aux sp co", 'v', "v ID X Y", "NODES", "nodes"}
	dimacsPairs       = dimacs{"p aux sp p2p", 'q', "q FROM TO", "COUNT", "pairs"}
)

func isDIMACSComment(text []byte) bool {
	return text[0]|' ' == 'c' && (len(text) == 1 || text[1] == ' ' || text[1] == '\t' || text[1] == '-')
}

// isDIMACS reports whether a line "p" follows the comments. In a plain list, c and p
// may be nodes, so it takes no line but one of a known problem.
func isDIMACS(s *scanner) bool {
	for _, line := range s.head {
		if text := []byte(line.Text); !isComment(text) && !isDIMACSComment(text) {
			words := strings.Fields(strings.ToLower(line.Text))
			return len(words) > 3 && words[0] == "p" && (words[1] == "sp" || words[1] == "aux")
		}
	}
	return false
}

func (d dimacs) next(s *scanner) bool {
	for s.next() {
		if !isDIMACSComment(s.text) {
			return true
		}
	}
	return false
}

// read passes the header's numbers to begin, and then each line's fields to item. It
// holds the lines to the header's last number.
func (d dimacs) read(s *scanner, begin func(counts []int64) error, item func(fields [][]byte) error) error {
	d.next(s)
	header, problem := s.line(), len(strings.Fields(d.problem))
	var counts []int64
	for _, field := range s.fields[min(problem, len(s.fields)):] {
		if count, ok := wholeNumber(field); ok {
			counts = append(counts, count)
		}
	}
	if len(counts) != len(strings.Fields(d.counts)) || len(s.fields) != problem+len(counts) ||
		!strings.EqualFold(string(bytes.Join(s.fields[:problem], []byte(" "))), d.problem) {
		return s.errorf("%s is not the header of such a file; it must be \"%s %s\"",
			header.Excerpt(), d.problem, d.counts)
	}
	if err := begin(counts); err != nil {
		return s.errorf("%w", err)
	}
	seen, stated, width := int64(0), counts[len(counts)-1], len(strings.Fields(d.usage))
	for ; d.next(s); seen++ {
		if len(s.fields) != width || len(s.fields[0]) != 1 || s.fields[0][0]|' ' != d.letter {
			return s.errorf("%s is not a line \"%s\"; correct or remove it", s.line().Excerpt(), d.usage)
		}
		if seen == stated {
			return s.errorf("there are more %s than the %d that line %d gives; correct one of them",
				d.items, stated, header.Number)
		}
		if err := item(s.fields[1:]); err != nil {
			return err
		}
	}
	if s.err == nil && seen < stated {
		return header.Errorf("the header gives %d %s, but %d follow; the file may be cut short, "+
			"so get it again or correct the header", stated, d.items, seen)
	}
	return s.err
}
