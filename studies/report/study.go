package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/wording"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

func describe(s *studies.Study) studySection {
	section := studySection{
		Name: s.Cell.String(), Incomplete: s.Incomplete(), Known: s.Known(), Command: tuneCommand(s),
	}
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
	for _, e := range studies.Table([]studies.Study{*s}) {
		section.Basis = e.Origin.Basis()
	}
	if len(s.Start) > 0 {
		add("Opened with", wording.Values(s.Kind(), s.Start)+"; a repeat needs the same --start-from, if it had one")
	}
	for _, t := range s.Trials {
		add(fmt.Sprint("Trial ", t.Number), remarkOn(s.Kind(), t))
	}
	if s.Budget > 0 {
		add("Budget", amount(s.Budget, s.Objective))
	}
	add("Spent", fmt.Sprintf("%d trials, %s", len(s.Trials), amount(s.Spent(), s.Objective)))
	add("Program", "lambdatune "+s.Program+", sampler and race "+cmp.Or(s.Method(), "not yet used"))
	section.Sweep, section.Losses = s.SweepTables()
	if len(s.Sweep) > 0 {
		section.LeftOut = s.Sweep[0].LeftOut
	}
	if c := s.Confirmation; c.Ended() {
		section.Finalists = s.FinalistSheet()
		add("Confirmed on", fmt.Sprintf("%s, for %s", cmp.Or(c.FreshSet, "no instances"), amount(c.Spent, s.Objective)))
	}
	return section
}

// remarkOn is empty unless a trial's values came from outside, or it was rejected for a known cause.
func remarkOn(k kind.Kind, t studies.Trial) string {
	var remarks []string
	switch t.Source {
	case studies.FromUser:
		remarks = append(remarks, "given with --try")
	case studies.FromRetry:
		remarks = append(remarks, "tried again")
	}
	switch t.Cause {
	case studies.OutOfMemory:
		remarks = append(remarks, fmt.Sprintf("ran out of %.0f MiB of memory", t.Allowed/(1<<20)))
	case studies.OverCostLimit:
		remarks = append(remarks, fmt.Sprintf("its paths cost %.4f times the optimum, over the limit", t.CostRatio))
	case studies.OutOfTime:
		remarks = append(remarks, fmt.Sprintf("took over %g seconds", t.Allowed))
	}
	if len(remarks) == 0 {
		return ""
	}
	return k.Describe(t.Values()) + ": " + strings.Join(remarks, ", ")
}

func amount(x float64, m kind.Measure) string { return m.Format(x) + " " + m.Noun() }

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
		[]string{"--instances", s.TuningSet, "--protocol", s.Protocol},
		[]string{"--seed", fmt.Sprint(s.Seed), "--trials", fmt.Sprint(s.Wanted)}, s.Flags)
	if s.Budget > 0 {
		words = append(words, "--budget", sheet.Fixed(s.Budget, -1).String())
	}
	for _, t := range where(s.Trials, func(t studies.Trial) bool { return t.Source == studies.FromUser }) {
		var values []string
		for _, p := range s.Kind().Parameters() {
			values = append(values, p.Name+"="+p.Text(t.Values()))
		}
		words = append(words, "--try", strings.Join(values, ","))
	}
	if s.TestSet != "" {
		words = append(words, "--test-instances", s.TestSet)
	}
	if s.Min != 0 || s.Max != s.W {
		words = append(words, "--lambda-min", s.Min.String(), "--lambda-max", s.Max.String())
	}
	if s.Runner != "" {
		words = append(words, table.RunnerFlags(s.Runner)...)
	}
	if s.MaxCostRatio > 0 {
		words = append(words, "--max-cost-ratio", sheet.Fixed(s.MaxCostRatio, -1).String())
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
