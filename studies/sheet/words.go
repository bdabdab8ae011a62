package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
)

var (
	plainWord    = regexp.MustCompile(`^[\w@+:,./-][\w@+=:,./-]*$`)
	unsafeInName = regexp.MustCompile(`[^a-z0-9.+]+`)
)

// ShellLine joins words into a command that a POSIX shell splits into exactly those words.
func ShellLine(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if !plainWord.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// JoinWords separates words with spaces, and quotes as CSV does those that hold one.
func JoinWords(words []string) string {
	var text strings.Builder
	writer := csv.NewWriter(&text)
	writer.Comma = ' '
	_ = writer.WriteAll([][]string{words}) // a Builder never fails
	return strings.TrimSuffix(text.String(), "\n")
}

// SplitWords undoes JoinWords. It fails if the quotes do not match.
func SplitWords(text string) ([]string, error) {
	reader := csv.NewReader(strings.NewReader(strings.TrimSpace(text)))
	reader.Comma, reader.TrimLeadingSpace = ' ', true
	words, err := reader.Read()
	if errors.Is(err, io.EOF) {
		return nil, nil
	}
	return words, err
}

// FormatList writes items for a message: the first few with commas between them, and a count of the rest.
func FormatList[T any](items []T) string {
	const most = 12
	words := make([]string, min(len(items), most))
	for i := range words {
		words[i] = fmt.Sprint(items[i])
	}
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(words, ", "), len(items)-most)
	}
	return strings.Join(words, ", ")
}

// FileName makes a label safe as part of a file name. Different labels may give
// the same name.
func FileName(label string) string {
	const longest = 100
	name := unsafeInName.ReplaceAllString(strings.ToLower(label), "-")
	return strings.Trim(name[max(len(name)-longest, 0):], "-.")
}
