package graph

import (
	"bytes"
	"io"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// scanner reads a file a line at a time, as fields. Past the file's head it holds one line, however large the file.
type scanner struct {
	file  string
	lines *lineReader
	// head is the first lines, comments too, from which the format is told. ahead is those that are still to be read.
	head, ahead []describe.Line
	// whole says that no line follows the head.
	whole bool

	// number is that of the present line.
	number int
	text   []byte
	fields [][]byte
	// separator is a space for any run of blanks.
	separator byte
	// isRow, if set, is shown each line that starts like a comment, and picks out those that are none.
	isRow func() bool
	err   error
}

// The head has sampleRows lines beside its comments. The other limits keep it small.
const (
	sampleRows       = 30
	mostHeadComments = 1000
	mostHeadLines    = 20_000
	mostHeadBytes    = 32 << 20
)

func newScanner(file string, text io.Reader) *scanner {
	s := &scanner{file: file, lines: newLineReader(file, text), separator: ' '}
	var head []describe.Line
	for rows, size := 0, 0; rows < sampleRows && len(head) < mostHeadLines && size < mostHeadBytes; {
		if s.whole = !s.nextLine(); s.whole {
			break
		}
		if isComment(s.text) && len(head) >= mostHeadComments {
			continue
		}
		if !isComment(s.text) && !isDIMACSComment(s.text) {
			rows++
		}
		head, size = append(head, s.line()), size+len(s.text)
	}
	s.head, s.ahead = head, head
	return s
}

// sample returns the first lines that are no comments, from a line number on.
func (s *scanner) sample(from int) (lines []describe.Line) {
	for _, line := range s.head {
		if line.Number >= from && !isComment([]byte(line.Text)) && len(lines) < sampleRows {
			lines = append(lines, line)
		}
	}
	return lines
}

// comments returns those above the first other line.
func (s *scanner) comments() []describe.Line {
	for i, line := range s.head {
		if !isComment([]byte(line.Text)) {
			return s.head[:i]
		}
	}
	return s.head
}

// skipTo drops the lines of the head that come before a line number.
func (s *scanner) skipTo(number int) {
	for len(s.ahead) > 0 && s.ahead[0].Number < number {
		s.ahead = s.ahead[1:]
	}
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

// next moves to the next line that is no comment, and splits it.
func (s *scanner) next() bool {
	for s.nextLine() {
		commented := isComment(s.text)
		if commented && (s.isRow == nil || isRemark(s.text)) {
			continue
		}
		if s.fields = split(s.text, s.separator, s.fields[:0]); !commented || s.isRow() {
			return true
		}
	}
	return false
}

func isComment(text []byte) bool {
	return text[0] == '#' || text[0] == '%' || bytes.HasPrefix(text, []byte("//"))
}

// isRemark reports whether a comment's mark stands alone, so that it cannot begin a node's name.
func isRemark(text []byte) bool {
	rest := bytes.TrimLeft(text, "#%/")
	return len(rest) == 0 || rest[0] == ' ' || rest[0] == '\t'
}

func (s *scanner) line() describe.Line {
	return describe.Line{File: s.file, Number: s.number, Text: string(s.text)}
}

func (s *scanner) errorf(format string, args ...any) error { return s.line().Errorf(format, args...) }
