package listing

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

var (
	optimumNames = []*regexp.Regexp{
		regexp.MustCompile(`(?i)opt|cstar|c\*`), regexp.MustCompile(`(?i)cost|len|moves|depth|solution|dist`),
	}
	headerBreak = regexp.MustCompile(`[,;\t|]`)
)

// optimumColumn returns the function that finds a row's stated optimum: in the
// column that a header names so, or without a header, as the one number after the
// instance. It also reports whether that stands before the instance.
func (l *listing) optimumColumn() func(Fields) (optimum *describe.Optimum, leads bool) {
	names := []string{"instance", "optimum"}
	named := l.heading != nil && len(l.heading.words) > 1 && headerBreak.MatchString(l.heading.Text)
	if named {
		names = headerBreak.Split(l.heading.Text, -1)
	}
	column := -1
	for i := 0; column < 0 && i < len(optimumNames); i++ {
		column = slices.IndexFunc(names, optimumNames[i].MatchString)
	}
	// Words above the rows may be prose, so they count only if there is one for each column.
	words := strings.FieldsFunc(l.comment, func(r rune) bool { return !isAlphanumeric(r) && r != '*' && r != '_' })
	if l.heading != nil {
		words = l.heading.words
	}
	word := slices.IndexFunc(words, optimumNames[0].MatchString)
	return func(f Fields) (*describe.Optimum, bool) {
		cost, leads := -1, false
		switch fromEnd := len(names) - column; {
		case !named && word >= 0 && word < len(f.Lead) &&
			len(words) == len(f.Lead)+1 && len(f.Lead) == maxLead && len(f.Trail) == 0:
			cost, leads = f.Lead[word], true
		case column < 0 || !named && len(f.Trail) != 1:
		case named && column < len(f.Lead):
			cost, leads = f.Lead[column], true
		case fromEnd <= len(f.Trail):
			cost = f.Trail[len(f.Trail)-fromEnd]
		}
		if cost < 0 {
			return nil, false
		}
		return &describe.Optimum{Cost: float64(cost)}, leads
	}
}
