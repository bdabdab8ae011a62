package listing

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// row is a line of a puzzle file, reduced to its numbers and what separates them.
type row struct {
	describe.Line
	numbers []int
	// breaks lists the positions in numbers before which a list ends: at a bracket,
	// a quote, a word, or a separator stronger than the one between its items.
	breaks []int
	words  []string
	// stray is a word among the numbers that is no label, such as a typing error.
	stray string
	// lettered says that pegs were written as letters.
	lettered bool
	// headed says that a size or a name stands right above the row.
	headed bool
}

var commentPattern = regexp.MustCompile(`^(#|//|%|;\s*[^\s;\d\[("']).*|\s(#|//).*`)

func isComment(text string) bool {
	return text[0] == '#' || text[0] == '%' || strings.HasPrefix(text, "//") ||
		text[0] == ';' && commentPattern.FindString(text) == text
}

func withoutComment(text string) string {
	if strings.Contains(text, "#") || strings.Contains(text, "//") {
		return commentPattern.ReplaceAllString(text, "")
	}
	return text
}

// parseRow puts the row's numbers in room, if that is large enough.
func parseRow(l describe.Line, notation *Notation, room []int) row {
	r := row{Line: l, numbers: room[:0]}
	// gaps[i] is the strongest separator before number i.
	gaps := make([]gap, 0, 2*maxItems)
	before, inLetters := space, false
	add := func(n int, isLetter bool) {
		if isLetter != inLetters {
			before = bracket
		}
		r.numbers, gaps = append(r.numbers, n), append(gaps, before)
		before, inLetters = space, isLetter
	}
	for kind, token := range tokens(l.Text) {
		before = max(before, kind)
		switch n, isNumber := WholeNumber(token); {
		case isNumber:
			add(n, false)
		case notation.PegLetters != nil && notation.PegLetters.MatchString(token):
			if len(token) > 1 {
				before = bracket
			}
			for _, letter := range strings.ToUpper(token) {
				add(int(letter-'A'), true)
			}
			r.lettered = true
		case slices.Contains(notation.Blanks, token):
			add(0, false)
		case len(r.numbers) > 0 && isFraction(token):
			add(-1, false) // keeps the column's place, and fits no list
			r.stray = cmp.Or(r.stray, token)
		default:
			r.words, before = append(r.words, token), bracket
			if len(r.numbers) > 0 && strings.ContainsAny(token, "0123456789") {
				r.stray = token
			}
		}
	}
	if len(gaps) > 1 {
		// The items of a list make most of the gaps.
		var counts [bracket + 1]int
		for _, kind := range gaps[1:] {
			counts[kind]++
		}
		usual := space
		for seen := counts[space]; seen <= (len(gaps)-2)/2; seen += counts[usual] {
			usual++
		}
		for i, kind := range gaps {
			if i > 0 && kind > usual {
				r.breaks = append(r.breaks, i)
			}
		}
	}
	return r
}

// Numbers returns the numbers in a part of a line, and its first word unless that
// announces a goal.
func Numbers(text string) (numbers []int, stray string) {
	r := parseRow(describe.Line{Text: text}, &Notation{}, nil)
	if len(r.words) > 0 && !goalLabel.MatchString(r.words[0]) {
		stray = r.words[0]
	}
	return r.numbers, stray
}

// isText reports whether the row is a title, a header or a label.
func (r *row) isText() bool {
	return len(r.words) > 0 && (len(r.numbers) < 3 || len(r.words) > len(r.numbers))
}

// endsList reports whether something in the row itself ends a list before position i.
func (r *row) endsList(i int) bool {
	return i == 0 || i == len(r.numbers) || slices.Contains(r.breaks, i)
}

func (r *row) isEmpty() bool { return len(r.numbers)+len(r.words) == 0 }

// parseLine is parseRow for a line that may have a comment.
func (n *Notation) parseLine(l describe.Line, room []int) row {
	if isComment(l.Text) {
		return row{}
	}
	l.Text = withoutComment(l.Text)
	if n.Rewrite != nil {
		l.Text = n.Rewrite(l.Text)
	}
	return parseRow(l, n, room)
}

// rows yields the rows below a line that are neither comments nor only separators.
// Each is overwritten by the next.
func (n *Notation) rows(doc describe.Document, below int) iter.Seq[*row] {
	return func(yield func(*row) bool) {
		var r row
		room := make([]int, 0, 2*maxItems+maxLead+maxTrail)
		for l := range doc.All() {
			if l.Number <= below {
				continue
			}
			if r = n.parseLine(l, room); !r.isEmpty() && !yield(&r) {
				return
			}
		}
	}
}

// kept returns a copy that the next row does not overwrite.
func (r *row) kept() row {
	copied := *r
	copied.numbers = slices.Clone(r.numbers)
	return copied
}

// joinRows makes one row of several.
func joinRows(rows []row) row {
	joined := row{Line: rows[0].Line}
	for _, r := range rows {
		joined.numbers, joined.lettered = append(joined.numbers, r.numbers...), joined.lettered || r.lettered
		if r.stray != "" {
			joined.stray = r.stray
		}
	}
	return joined
}
