package sheet

import (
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
		if quoted[i] = word; !plainWord.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// FileName makes a label safe as part of a file name. Different labels may give
// the same name.
func FileName(label string) string {
	const longest = 100
	name := unsafeInName.ReplaceAllString(strings.ToLower(label), "-")
	return strings.Trim(name[max(len(name)-longest, 0):], "-.")
}
