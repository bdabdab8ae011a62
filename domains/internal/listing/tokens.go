package listing

import (
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// gap is how strongly a separator sets two numbers apart.
type gap uint8

const (
	space gap = iota
	comma
	strong
	bracket
)

// separator returns the kind and the length of the separator that text starts with, or a length of 0.
func separator(text string) (gap, int) {
	switch first, length := utf8.DecodeRuneInString(text); first {
	case ' ', '\u00a0', '\u202f':
		return space, length
	case ',':
		return comma, length
	case ';', ':', '|', '=', '\t', '"', '\'', '“', '”':
		return strong, length
	case '[', ']', '(', ')', '{', '}', '<', '>', '→':
		return bracket, length
	}
	if strings.HasPrefix(text, "->") {
		return bracket, 2
	}
	return space, 0
}

// tokens yields the words of text, each with the strongest separator before it.
func tokens(text string) iter.Seq2[gap, string] {
	return func(yield func(gap, string) bool) {
		before, start := space, 0
		for i := 0; i < len(text); {
			if isDigit(text[i]) {
				i++
				continue
			}
			kind, length := separator(text[i:])
			if length == 0 {
				i++
				continue
			}
			if start < i {
				if !yield(before, text[start:i]) {
					return
				}
				before = space
			}
			i += length
			before, start = max(before, kind), i
		}
		if start < len(text) {
			yield(before, text[start:])
		}
	}
}

// Words yields what stands between the separators of text.
func Words(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, word := range tokens(text) {
			if !yield(word) {
				return
			}
		}
	}
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// mayBeNumber spares words the cost of a failed conversion.
func mayBeNumber(token string) bool {
	return token != "" && (isDigit(token[0]) || token[0] == '-' || token[0] == '+' || token[0] == '.')
}

// WholeNumber also reads the "57.0" of a spreadsheet and the "1." of a numbered list.
func WholeNumber(token string) (int, bool) {
	if !mayBeNumber(token) {
		return 0, false
	}
	if n, err := strconv.Atoi(token); err == nil {
		return n, true
	}
	x, err := strconv.ParseFloat(token, 64)
	return int(x), err == nil && x == math.Trunc(x) && math.Abs(x) < 1e15
}

func isFraction(token string) bool {
	if !mayBeNumber(token) {
		return false
	}
	_, err := strconv.ParseFloat(token, 64)
	return err == nil && strings.Contains(token, ".")
}
