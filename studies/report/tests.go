package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// testSections returns a section per test set, bound and kind of study of a row.
func testSections(r table.Row, all []studies.Score) []testSection {
	rest := slices.DeleteFunc(slices.Clone(all), func(s studies.Score) bool { return s.Row != r })
	var sections []testSection
	for len(rest) > 0 {
		first := rest[0]
		same := func(s studies.Score) bool {
			return s.Fingerprint == first.Fingerprint && s.Bound == first.Bound && s.PerDirection == first.PerDirection
		}
		sections = append(sections, testSectionOf(slices.DeleteFunc(slices.Clone(rest), func(s studies.Score) bool { return !same(s) })))
		rest = slices.DeleteFunc(rest, same)
	}
	return sections
}

func testSectionOf(scores []studies.Score) testSection {
	first := scores[0]
	section := testSection{Description: fmt.Sprintf("Test on %q: %d instances, bound %s", first.TestSet, first.Instances, first.Bound)}
	if first.PerDirection {
		section.Description += ", with a λ* per direction"
	}
	for _, t := range studies.ScoreTables(scores) {
		if t.Title = strings.TrimPrefix(t.Title, first.Row.String()+": "); strings.Contains(t.Title, "expansions") {
			section.Main = append(section.Main, t)
		} else {
			section.More = append(section.More, t)
		}
	}
	distinct := func(field func(studies.Score) string) string {
		var values []string
		for _, s := range scores {
			if value := field(s); value != "" && !slices.Contains(values, value) {
				values = append(values, value)
			}
		}
		return strings.Join(values, ",")
	}
	words := slices.Concat([]string{"lambdatune", "test"}, cellFlags(first.Cell, distinct(func(s studies.Score) string { return s.W.String() })), []string{
		"--instances", first.TestSet, "--bound", string(first.Bound), "--algorithm", distinct(func(s studies.Score) string { return string(s.Algorithm) }),
	})
	if policies := distinct(func(s studies.Score) string { return string(s.Policy) }); policies != "" {
		words = append(words, "--lambda", policies)
	}
	if first.IsBuiltIn() {
		section.Command = sheet.ShellLine(words...)
	}
	return section
}
