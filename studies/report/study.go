package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

func describe(s *studies.Study) studySection {
	section := studySection{Name: s.Cell.String(), Incomplete: s.Incomplete(), Known: s.Known(), Setup: [][2]string{
		{"Protocol", fmt.Sprintf("%s, seed %d, λ from %s to %s", s.Protocol, s.Seed, s.Min, s.Max)},
		{"Tuning set", fmt.Sprintf("%s (fingerprint %s)", s.TuningSet, s.Fingerprint)},
		{"Spent", fmt.Sprintf("%d trials, %.0f expansions", len(s.Trials), s.Spent())},
		{"Program", "lambdatune " + s.Program + ", sampler and race " + cmp.Or(s.Method(), "not yet used")},
	}}
	if c := s.Confirmation; c.Ended() {
		section.Finalists = s.FinalistSheet()
		section.Setup = append(section.Setup, [2]string{"Confirmed on", fmt.Sprintf("%s, for %.0f expansions", cmp.Or(c.FreshSet, "no instances"), c.Spent)})
	}
	if !s.HasBuiltInDomain() && s.Runner == "" {
		return section // a Go program tuned it
	}
	words := slices.Concat([]string{"lambdatune", "tune"}, s.Cell.Flags(),
		[]string{"--instances", s.TuningSet, "--protocol", s.Protocol, "--seed", fmt.Sprint(s.Seed), "--trials", fmt.Sprint(s.Wanted)}, s.Flags)
	if s.TestSet != "" {
		words = append(words, "--test-instances", s.TestSet)
	}
	if s.Min != 0 || s.Max != s.W {
		words = append(words, "--lambda-min", s.Min.String(), "--lambda-max", s.Max.String())
	}
	if s.Runner != "" {
		words = append(words, "--runner", s.Runner)
	}
	if s.RunnerCap > 0 {
		words = append(words, "--runner-cap", sheet.Number(s.RunnerCap).String())
	}
	if c := s.Confirmation; c != nil {
		if words = append(words, "--confirm-budget", fmt.Sprint(c.Budget)); c.Fingerprint != "" && c.FreshSet != "" {
			words = append(words, "--confirm-instances", c.FreshSet)
		}
	}
	section.Command = sheet.ShellLine(words...)
	return section
}
