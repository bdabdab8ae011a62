package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

func describe(s *studies.Study) studySection {
	section := studySection{Name: s.Cell.String(), Incomplete: s.Incomplete(), Known: s.Known(), Command: tuneCommand(s)}
	add := func(term, text string) {
		if text != "" {
			section.Setup = append(section.Setup, [2]string{term, text})
		}
	}
	add("Protocol", fmt.Sprintf("%s, seed %d, λ from %s to %s", s.Protocol, s.Seed, s.Min, s.Max))
	add("Own parameters", s.Parameters.String())
	if !s.Objective.IsExpansions() {
		add("Objective", "mean "+s.Objective.Noun())
	}
	if s.Sampler != "" {
		add("Sampler", s.Sampler+", set by a Go program; no command repeats this study")
	}
	add("Tuning set", fmt.Sprintf("%s (fingerprint %s)", s.TuningSet, s.Fingerprint))
	add("Spent", fmt.Sprintf("%d trials, %s", len(s.Trials), amount(s.Spent(), s.Objective)))
	add("Program", "lambdatune "+s.Program+", sampler and race "+cmp.Or(s.Method(), "not yet used"))
	if c := s.Confirmation; c.Ended() {
		section.Finalists = s.FinalistSheet()
		add("Confirmed on", fmt.Sprintf("%s, for %s", cmp.Or(c.FreshSet, "no instances"), amount(c.Spent, s.Objective)))
	}
	return section
}

func amount(x float64, m kind.Measure) string {
	if m == kind.Seconds && x < 100 {
		return fmt.Sprintf("%.3g %s", x, m.Noun())
	}
	return fmt.Sprintf("%.0f %s", x, m.Noun())
}

func objectiveFlags(objective kind.Measure) []string {
	if objective.IsExpansions() {
		return nil
	}
	return []string{"--objective", objective.String()}
}

// tuneCommand repeats a study. It is empty for one that only a Go program can tune.
func tuneCommand(s *studies.Study) string {
	if s.Sampler != "" || !s.HasBuiltInDomain() && s.Runner == "" {
		return ""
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
	for _, declaration := range s.Parameters.Words() {
		words = append(words, "--parameter", declaration)
	}
	words = append(words, objectiveFlags(s.Objective)...)
	if c := s.Confirmation; c != nil {
		words = append(words, "--confirm-budget", fmt.Sprint(c.Budget))
		if c.Fingerprint != "" && c.FreshSet != "" {
			words = append(words, "--confirm-instances", c.FreshSet)
		}
	}
	return sheet.ShellLine(words...)
}
