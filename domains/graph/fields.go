package graph

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// closers end the fields that may hold separators: quoted text, and Python's tuples and dictionaries.
var closers = [256]byte{'"': '"', '(': ')', '{': '}'}

// split appends the fields of text. With blanks as separators, # starts a comment.
func split(text []byte, separator byte, fields [][]byte) [][]byte {
	isBlank := func(b byte) bool { return b == ' ' || b == '\t' && separator != '\t' }
	ends := func(b byte) bool { return b == separator || separator == ' ' && b == '\t' }
	for at := 0; at <= len(text); at++ {
		for at < len(text) && isBlank(text[at]) {
			at++
		}
		if separator == ' ' && (at == len(text) || text[at] == '#' && len(fields) > 0) {
			break
		}
		start := at
		if at < len(text) && closers[text[at]] != 0 {
			at += 1 + bytes.IndexByte(text[at+1:], closers[text[at]])
			for text[start] == '"' && at > start && at+1 < len(text) && text[at+1] == '"' { // a doubled quote
				at += 2 + max(bytes.IndexByte(text[at+2:], '"'), -1)
			}
		}
		for at < len(text) && !ends(text[at]) {
			at++
		}
		end := at
		for end > start && isBlank(text[end-1]) {
			end--
		}
		fields = append(fields, unquote(text[start:end]))
	}
	return fields
}

func unquote(field []byte) []byte {
	if len(field) < 2 || field[0] != '"' || field[len(field)-1] != '"' {
		return field
	}
	return bytes.TrimSpace(bytes.ReplaceAll(field[1:len(field)-1], []byte(`""`), []byte(`"`)))
}

// quote writes an id so that split gives it back.
func quote(id string) string {
	if strings.ContainsAny(id, " \t,;|\"#%({/") {
		return `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
	}
	return id
}

func wholeNumber(field []byte) (number int64, ok bool) {
	for _, digit := range field {
		if digit-'0' > 9 {
			return 0, false
		}
		number = 10*number + int64(digit-'0')
	}
	return number, len(field) > 0 && len(field) <= 18
}

// number reads a finite number, which may have a decimal comma.
func number(field []byte) (float64, error) {
	if whole, ok := wholeNumber(field); ok {
		return float64(whole), nil
	}
	text := strings.Replace(string(field), "−", "-", 1)
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) || strings.ContainsAny(text, "xX_") {
		return 0, fmt.Errorf("%.40q is not a finite number; write one like 12.5, with no thousands separator", text)
	}
	return x, nil
}

func isNumber(field string) bool {
	_, err := number([]byte(field))
	return err == nil
}

func isWholeNumber(field string) bool {
	_, ok := wholeNumber([]byte(field))
	return ok
}

// costOf reads a number, or the infinity that marks a closed road.
func costOf(field []byte) (float64, error) {
	cost, err := number(field)
	if err != nil && (bytes.EqualFold(field, []byte("inf")) || bytes.EqualFold(field, []byte("infinity"))) {
		return math.Inf(1), nil
	}
	return cost, err
}

// shortest writes a number so that number gives it back.
func shortest(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
