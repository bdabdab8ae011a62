// Package terminal lays text and tables out for a terminal of a given width. Pipes and
// files get the formats of package sheet, which leave nothing out.
package terminal

import (
	"regexp"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Width is the number of a terminal's columns.
type Width int

const indent = "  "

func widthOf(text string) Width { return Width(runewidth.StringWidth(text)) }

// Note wraps each line of text at words, and indents what runs on. A word that is longer
// than a line stays whole, so that a file's name can be copied.
func (w Width) Note(text string) string {
	room, lines := w-widthOf(indent), strings.Split(text, "\n")
	for i, line := range lines {
		if widthOf(line) > w {
			lines[i] = strings.Join(room.fill(room.phrases(line)), "\n"+indent)
		}
	}
	return strings.Join(lines, "\n")
}

// Paragraph fills lines with the words of text, whatever its own line ends.
func (w Width) Paragraph(text string) string {
	return strings.Join(w.wrap(strings.ReplaceAll(text, "\n", " ")), "\n")
}

// shellPiece is a word of a shell's, or a flag with its value.
var shellPiece = regexp.MustCompile(`(?:-[\w-]+ )?(?:'[^']*'|\\.|[^ '\\-])(?:'[^']*'|\\.|[^ '\\])*|\S+`)

// Command indents a shell command, and breaks it so that it can still be pasted.
func (w Width) Command(line string) string {
	if widthOf(indent+line) <= w {
		return indent + line
	}
	const onward = ` \`
	room := w - widthOf(indent+indent+onward)
	var pieces []string
	for _, piece := range shellPiece.FindAllString(line, -1) {
		if strings.HasPrefix(piece, "-") && widthOf(piece) > room {
			pieces = append(pieces, strings.SplitN(piece, " ", 2)...)
		} else {
			pieces = append(pieces, piece)
		}
	}
	return indent + strings.Join(room.fill(pieces), onward+"\n"+indent+indent)
}

// Shorten takes the middle out of a text that is too long: names and instances differ at either end.
func (w Width) Shorten(text string) string {
	if widthOf(text) <= w {
		return text
	}
	const gap = "…"
	head := runewidth.Truncate(text, int(w-widthOf(gap))/2, "")
	tail := runewidth.TruncateLeft(text, int(widthOf(text)+widthOf(head+gap)-w), "")
	return lastDigits.ReplaceAllString(head, " ") + gap + firstDigits.ReplaceAllString(tail, " ")
}

// A part of a number would read as another number.
var lastDigits, firstDigits = regexp.MustCompile(` \d+$`), regexp.MustCompile(`^\d+ `)

// phrase is a word with what belongs on its line: a default's value, the rest of a
// `command` or an equation, or a last word that is too short to stand alone.
var phrase = regexp.MustCompile("(?:\\(default: |`[^`]*`|[^ ])+(?: = [^ ]+)*(?: [^ ]{1,3}$)? *")

func (w Width) phrases(text string) []string {
	var phrases []string
	for _, found := range phrase.FindAllString(text, -1) {
		found = strings.TrimSuffix(found, " ")
		if widthOf(found) > w {
			phrases = append(phrases, strings.Fields(found)...)
		} else {
			phrases = append(phrases, found)
		}
	}
	return phrases
}

// wrap returns lines that all fit, even if a word must be broken.
func (w Width) wrap(text string) []string {
	var pieces []string
	for _, p := range w.phrases(text) {
		pieces = append(pieces, strings.Split(runewidth.Wrap(p, int(w)), "\n")...)
	}
	return w.fill(pieces)
}

// fill puts as many pieces on each line as fit, with spaces between. One that fits
// on no line gains nothing by starting a new one.
func (w Width) fill(pieces []string) []string {
	var lines []string
	for _, piece := range pieces {
		last := len(lines) - 1
		if last >= 0 && (widthOf(lines[last]+" "+piece) <= w || widthOf(piece) > w && widthOf(lines[last]) <= w) {
			lines[last] += " " + piece
		} else {
			lines = append(lines, piece)
		}
	}
	return lines
}

func pad(text string, to Width) string { return strings.Repeat(" ", int(max(to-widthOf(text), 0))) }

// Term is a flag or a command, with what it means.
type Term struct{ Name, Meaning string }

// Topic is terms under a heading.
type Topic struct {
	Title string
	Terms []Term
}

// Glossary lists names with their meanings beside them, in one column for all topics. Each topic
// follows a blank line, and a long name gets a line of its own.
func (w Width) Glossary(topics []Topic) string {
	column := widthOf(indent + indent)
	for _, topic := range topics {
		for _, t := range topic.Terms {
			if needs := widthOf(indent + t.Name + gutter); needs <= w/3 {
				column = max(column, needs)
			}
		}
	}
	var out strings.Builder
	for _, topic := range topics {
		out.WriteString("\n" + topic.Title + ":\n")
		for _, t := range topic.Terms {
			name := indent + t.Name
			if widthOf(name+gutter) > column {
				out.WriteString(name + "\n")
				name = ""
			}
			for _, line := range (w - column).wrap(t.Meaning) {
				out.WriteString(name + pad(name, column) + line + "\n")
				name = ""
			}
		}
	}
	return out.String()
}

// Instances lists a set's lines, and folds those that are too long.
func (w Width) Instances(lines []string) string {
	var out strings.Builder
	folded := false
	for _, line := range lines {
		line = sheet.OneLine(line)
		if widthOf(line) > w {
			line, folded = strings.Join((w-widthOf(indent)).wrap(line), "\n"+indent), true
		}
		out.WriteString(line + "\n")
	}
	if folded {
		out.WriteString("\n" +
			w.Paragraph("Long lines are folded. --wide and -o keep them whole, to be read back.") + "\n")
	}
	return out.String()
}
