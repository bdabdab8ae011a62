package verdict

import (
	"fmt"
	"strings"

	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner"
)

// Work says what the studies have spent in their objective, which they share, and what this run has searched.
func Work(summary tuner.Summary) string {
	var objective kind.Measure
	var trials int
	var spent, confirming float64
	for _, study := range summary.Studies {
		objective, trials, spent = study.Objective, trials+len(study.Trials), spent+study.Spent()
		if study.Confirmation != nil {
			confirming += study.Confirmation.Spent
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "Studies: %d, with %d trials that spent %s %s",
		len(summary.Studies), trials, objective.Format(spent), objective.Noun())
	if confirming > 0 {
		fmt.Fprintf(&text, ", and %s more to confirm", objective.Format(confirming))
	}
	fmt.Fprintf(&text, ". This run: %d searches", summary.Searches)
	// A runner that is asked for another measure need not tell its expansions.
	if objective.IsExpansions() || summary.Expansions > 0 {
		fmt.Fprintf(&text, ", %d expansions", summary.Expansions)
	}
	return text.String()
}
