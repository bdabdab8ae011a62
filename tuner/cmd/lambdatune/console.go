package main

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"

	"golang.org/x/term"

	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
)

// console is where results go, and where progress and warnings go.
type console struct {
	out, err io.Writer
	// aboveBars prints a line above the progress bars, while there are any.
	aboveBars *atomic.Pointer[func(line string)]
}

// terminalWidth reports whether w is a terminal, and how wide that is now.
func terminalWidth(w io.Writer) (terminal.Width, bool) {
	const usual, least = 80, 40
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0, false
	}
	columns, _, err := term.GetSize(int(file.Fd()))
	if err != nil || columns == 0 { // a serial line, or a container's terminal, may not know
		return usual, true
	}
	return terminal.Width(max(columns, least)), true
}

// wrappedFor wraps text at words if w is a terminal.
func wrappedFor(w io.Writer, text string) string {
	if width, ok := terminalWidth(w); ok {
		return width.Note(text)
	}
	return text
}

// steerable returns the width of standard error, if that is a terminal whose cursor can be moved.
func (c console) steerable() (terminal.Width, bool) {
	width, isTerminal := terminalWidth(c.err)
	return width, isTerminal && os.Getenv("TERM") != "dumb"
}

// clearLine removes the echo of Ctrl-C, and what that has left of the bars.
func (c console) clearLine() {
	if _, ok := c.steerable(); ok {
		fmt.Fprint(c.err, "\r\033[J")
	}
}

func (c console) note(line string) { fmt.Fprintln(c.err, wrappedFor(c.err, line)) }

func (c console) notef(format string, args ...any) {
	c.note(fmt.Sprintf(format, args...))
}

// interject writes a note that may come while progress bars are drawn.
func (c console) interject(line string) {
	if write := c.aboveBars.Load(); write != nil {
		(*write)(line)
	} else {
		c.note(line)
	}
}

// suggest writes a note that ends in words for a shell, which wrapping must not spoil.
func (c console) suggest(note, shellLine string) {
	line := note + " " + shellLine
	if width, ok := terminalWidth(c.err); ok && width.Note(line) != line {
		line = width.Note(note) + "\n" + width.Command(shellLine)
	}
	fmt.Fprintln(c.err, line)
}

// conclude writes a command's last word, which on a terminal stands apart.
func (c console) conclude(text string) {
	if width, ok := terminalWidth(c.err); ok {
		text = "\n" + min(width, proseWidth).Paragraph(text)
	}
	fmt.Fprintln(c.err, text)
}
