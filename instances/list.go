package instances

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// Lines says how the lines of an outside solver's instance list are read.
type Lines string

// The readings.
const (
	// WholeLines makes each line one argument, and leaves out those that start with #.
	WholeLines Lines = "whole"
	// IraceLines reads as irace does: # starts a comment anywhere, and a line may have
	// further arguments after the instance's name.
	IraceLines Lines = "irace"
)

// Arguments returns the words by which an outside solver is told the instance.
func (i Instance) Arguments() []string {
	if o, ok := i.Puzzle.(opaque); ok && o.words != nil {
		return *o.words
	}
	return []string{i.String()}
}

// iraceLike finds a comment or an option after a name.
var iraceLike = regexp.MustCompile(`\S\s+(#|--?[A-Za-z])`)

// checkList fails if a list is past a limit or the budget, and keeps none of it.
func checkList(files *documents, path string, memory *describe.Memory) error {
	count := 0
	size, err := files.scan(path, func(l describe.Line) error {
		switch {
		case len(l.Text) > describe.MaxLineLength:
			return l.TooLong("put each instance in a file of its own, in a folder")
		case strings.HasPrefix(l.Text, "#"):
			return nil
		case count == describe.MaxInstances:
			return describe.TooMany(path)
		}
		count++
		return nil
	})
	if err != nil {
		return err
	}
	return memory.Check(path, size+int64(count)*describe.InstanceBytes)
}

func (how Lines) read(
	files *documents, path string, memory *describe.Memory,
) (puzzles []opaque, notes []string, err error) {
	if err := checkList(files, path, memory); err != nil {
		return nil, nil, err
	}
	doc, err := files.read(path)
	if err != nil {
		return nil, nil, err
	}
	for _, l := range doc.Lines() {
		switch {
		case strings.HasPrefix(l.Text, "#"):
			continue
		case how == "" && notes == nil && iraceLike.MatchString(l.Text):
			notes = append(notes, fmt.Sprintf("warning: %s:%d: %s is passed whole, as one argument; "+
				"--runner-lines irace reads comments and an instance's own "+
				"parameters as irace does, and --runner-lines whole keeps this reading", l.File, l.Number, l.Excerpt()))
		}
		puzzle := opaque{text: l.Text, content: l.Text}
		if how == IraceLines {
			if puzzle, err = iraceLine(l.Text); err != nil {
				return nil, nil, l.Errorf("%w", err)
			}
		}
		puzzles = append(puzzles, puzzle)
	}
	return puzzles, notes, nil
}

func iraceLine(text string) (opaque, error) {
	text, _, _ = strings.Cut(text, "#")
	words, err := splitQuoted(text)
	if err != nil || len(words) == 1 {
		word := strings.Join(words, "")
		return opaque{text: word, content: word}, err
	}
	return opaque{text: strings.TrimSpace(text), content: contentOf(words), words: &words}, nil
}

// contentOf several arguments is not that of the whole line: the calls differ, so the stored searches must too.
func contentOf(arguments []string) string { return fmt.Sprintf("arguments %q", arguments) }

// splitQuoted divides text into words as the shell does to which irace hands it, but expands nothing.
func splitQuoted(text string) (words []string, err error) {
	var word strings.Builder
	var quote rune
	inWord, escaped := false, false
	for _, r := range text + " " {
		switch {
		case escaped:
			if quote == '"' && !strings.ContainsRune("\"\\$`", r) {
				word.WriteByte('\\')
			}
			word.WriteRune(r)
			escaped = false
		case r == '\\' && quote != '\'':
			inWord, escaped = true, true
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			inWord, quote = true, r
		case quote != 0 || !unicode.IsSpace(r):
			word.WriteRune(r)
			inWord = true
		case inWord:
			words, inWord = append(words, word.String()), false
			word.Reset()
		}
	}
	if inWord {
		return nil, errors.New("a quote is not closed, or the line ends in a backslash; " +
			"correct it, and mind that # starts a comment even in quotes")
	}
	return words, nil
}
