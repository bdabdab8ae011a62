package instances

import (
	"regexp"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
)

// Optimum is a stated optimal cost, which may have been rounded by Tolerance.
type Optimum struct{ Cost, Tolerance float64 }

// Allows reports whether cost can be within a factor w of the optimum. An unknown
// optimum, NaN, allows any cost.
func (o Optimum) Allows(cost float64, w solver.Decimal) bool {
	const rounding = 1 + 1e-12
	return !(cost*rounding < o.Cost-o.Tolerance || cost > (o.Cost+o.Tolerance)*w.Float()*rounding)
}

var (
	optimumNames = []*regexp.Regexp{regexp.MustCompile(`(?i)opt|cstar|c\*`), regexp.MustCompile(`(?i)cost|len|moves|depth|solution|dist`)}
	headerBreak  = regexp.MustCompile(`[,;\t|]`)
)

// optimumColumn returns the function that finds a row's stated optimum: in the
// column that a header names so, or without a header, as the one number after the instance.
func (l *listing) optimumColumn() func(fields) *Optimum {
	names := []string{"instance", "optimum"}
	named := l.heading != nil && len(l.heading.words) > 1 && headerBreak.MatchString(l.heading.text)
	if named {
		names = headerBreak.Split(l.heading.text, -1)
	}
	column := -1
	for i := 0; column < 0 && i < len(optimumNames); i++ {
		column = slices.IndexFunc(names, optimumNames[i].MatchString)
	}
	return func(f fields) *Optimum {
		cost := -1
		switch fromEnd := len(names) - column; {
		case column < 0 || !named && len(f.trail) != 1:
		case named && column < len(f.lead):
			cost = f.lead[column]
		case fromEnd <= len(f.trail):
			cost = f.trail[len(f.trail)-fromEnd]
		}
		if cost < 0 {
			return nil
		}
		return &Optimum{Cost: float64(cost)}
	}
}
