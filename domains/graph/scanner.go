package graph

import (
	"bytes"
	"io"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// scanner reads a file a line at a time, as fields. It holds one line, however large the file.
type scanner struct {
	file  string
	lines *lineReader
	// number is that of the present line.
	number int
	text   []byte
	fields [][]byte
	// separator is a space for any run of blanks.
	separator byte
	// ahead holds lines that were looked at, to be read again.
	ahead []describe.Line
	err   error
}

func newScanner(file string, text io.Reader) *scanner {
	return &scanner{file: file, lines: newLineReader(file, text), separator: ' '}
}

// look returns up to count lines that are neither blank nor comments, and leaves them to be read.
func (s *scanner) look(count int, isComment func([]byte) bool) []describe.Line {
	var lines []describe.Line
	for len(lines) < count && s.nextLine() {
		if !isComment(s.text) {
			lines = append(lines, s.line())
		}
	}
	s.ahead = append(lines, s.ahead...)
	return lines
}

func (s *scanner) nextLine() bool {
	if len(s.ahead) > 0 {
		s.number, s.text, s.ahead = s.ahead[0].Number, []byte(s.ahead[0].Text), s.ahead[1:]
		return true
	}
	if !s.lines.next() {
		s.err = s.lines.err
		return false
	}
	s.number, s.text = s.lines.number, s.lines.text
	return true
}

// next moves to the next line that has fields and is no comment.
func (s *scanner) next() bool {
	for s.nextLine() {
		if !isComment(s.text) {
			s.fields = split(s.text, s.separator, s.fields[:0])
			return true
		}
	}
	return false
}

func isComment(text []byte) bool {
	return text[0] == '#' || text[0] == '%' || bytes.HasPrefix(text, []byte("//"))
}

func (s *scanner) line() describe.Line {
	return describe.Line{File: s.file, Number: s.number, Text: string(s.text)}
}

func (s *scanner) errorf(format string, args ...any) error { return s.line().Errorf(format, args...) }
