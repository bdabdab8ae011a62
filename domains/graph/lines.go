package graph

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/lambdatune/lambdatune/domains/describe"
)

const (
	// maxLineLength leaves room for a road's whole geometry, which some exports write beside its cost.
	maxLineLength = 16 << 20
	// maxLines counts blank lines, comments and loops too, which no other limit would end.
	maxLines = 300_000_000
)

// lineReader gives the lines of a file that hold more than blanks and separators. It keeps one
// line, however large the file.
type lineReader struct {
	file   string
	source *bufio.Scanner
	// most is the limit on number.
	most int
	// number counts all lines, from 1. text has no spaces around it, and is valid until the next line is read.
	number int
	text   []byte
	// err is why the reading ended early, or nil.
	err error
}

func newLineReader(file string, text io.Reader) *lineReader {
	source := bufio.NewScanner(text)
	source.Buffer(make([]byte, 0, 64<<10), maxLineLength+len("\n"))
	return &lineReader{file: file, source: source, most: maxLines}
}

// next moves to the next line. Once it has returned false, it always does.
func (r *lineReader) next() bool {
	// Asked again after an error, a bufio.Scanner would give the part of a line that it holds.
	if r.err != nil {
		return false
	}
	for r.source.Scan() {
		r.number++
		if r.number > r.most {
			r.err = fmt.Errorf("%s is over the limit of %d lines, with its blank lines, comments and loops; "+
				"leave those out, or use a part of it", r.file, r.most)
			return false
		}
		if line := r.source.Bytes(); hasContent(line) {
			r.text = bytes.Trim(line, " ") // a tab at either end sets off an empty field
			return true
		}
	}
	r.err = r.source.Err()
	if errors.Is(r.err, bufio.ErrTooLong) {
		r.err = describe.Line{File: r.file, Number: r.number + 1}.Errorf(
			"the line is longer than the limit of %d MiB; write one edge, node or pair a line", maxLineLength>>20)
	}
	return false
}

func hasContent(line []byte) bool {
	for _, c := range line {
		if c != ' ' && c != '\t' && c != ',' && c != ';' && c != '|' {
			return true
		}
	}
	return false
}
