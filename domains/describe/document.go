package describe

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// MaxLineLength is the most bytes that an instance may take on one line.
const MaxLineLength = 1 << 16

// Document is a text file in UTF-8 with \n line ends.
type Document struct{ Name, Text string }

// EndsIn reports whether a file, gzipped or not, has an extension like ".map", in any case.
func EndsIn(file, extension string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(file), ".gz"), extension)
}

// Line is a line that is not blank, without the space around it.
type Line struct {
	File   string
	Number int
	Text   string
}

// Errorf returns an error that starts with the line's place.
func (l Line) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", l.File, l.Number, fmt.Errorf(format, args...))
}

// TooLong returns the error for a line that is over MaxLineLength.
func (l Line) TooLong(wayOut string) error {
	return l.Errorf("the line is longer than the limit of %d bytes; %s", MaxLineLength, wayOut)
}

// Excerpt quotes the start of the line.
func (l Line) Excerpt() string { return fmt.Sprintf("%.60q", l.Text) }

// Lines returns the lines that are not blank.
func (d Document) Lines() []Line {
	return slices.AppendSeq(make([]Line, 0, strings.Count(d.Text, "\n")+1), d.All())
}

// All yields the lines that are not blank.
func (d Document) All() iter.Seq[Line] {
	return func(yield func(Line) bool) {
		number := 0
		for text := range strings.Lines(d.Text) {
			number++
			if text = strings.TrimSpace(text); text != "" && !yield(Line{d.Name, number, text}) {
				return
			}
		}
	}
}
