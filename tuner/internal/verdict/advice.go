package verdict

import (
	"slices"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
)

// Advise passes on what a user should know of a run's answers, a line at a time.
func Advise(summary tuner.Summary, notef func(format string, args ...any)) {
	for _, study := range summary.Studies {
		if limit, ok := study.Edge(); ok {
			notef("warning: %s: λ* lies on the edge of the range, at %s, and a better λ may lie beyond; "+
				"widen --lambda-min or --lambda-max, with a --label of its own", study.Cell, limit)
		}
		if isOverturned(&study) {
			notef("warning: %s: λ* was rejected on a further instance, and no other values have taken its place; "+
				"if none can solve that instance, take it out of the set", study.Cell)
		}
	}
	if slices.ContainsFunc(summary.Studies, func(s studies.Study) bool { return s.Objective == kind.Seconds }) {
		notef("note: times vary from run to run, so a study of seconds does not repeat exactly.")
	}
	answers := studies.Table(summary.Studies)
	adviseOnBases(answers, wayOn(summary.Studies), notef)
	if !summary.TimeUp {
		adviseToConfirm(answers, notef)
	}
	if summary.TimeUp && len(answers) > 0 {
		notef("note: the time limit is reached, and the values are the best so far; " +
			"run the same command again to go on.")
	}
}

// adviseToConfirm leaves out incomplete studies, which have more pressing advice.
func adviseToConfirm(answers table.Table, notef func(format string, args ...any)) {
	const gain = "--confirm would rerun the best trials on fresh instances, and say how sure the winner is."
	unconfirmed := 0
	for _, e := range answers {
		if e.Origin.Confirmed.Known == "" && e.Origin.Incomplete == "" {
			unconfirmed++
		}
	}
	switch unconfirmed {
	case 0:
	case len(answers):
		notef("note: the result is unconfirmed; %s", gain)
	default:
		notef("note: the result is unconfirmed in %d of the %d studies; %s", unconfirmed, len(answers), gain)
	}
}

// isOverturned reports whether a stage of the protocol quick has rejected the answer of an earlier one.
func isOverturned(study *studies.Study) bool {
	winner, ok := study.Winner()
	return ok && slices.ContainsFunc(study.Trials[winner.Number:], func(t studies.Trial) bool {
		return t.Stage > winner.Stage && t.State == studies.Rejected && t.Values() == winner.Values()
	})
}

// adviseOnBases says what the answers of the protocol quick rest on, whatever the table's format shows.
func adviseOnBases(answers table.Table, more string, notef func(format string, args ...any)) {
	var solved []int
	leftOut := 0
	for _, e := range answers {
		if p := e.Origin.Partial; p.Instances > 0 {
			solved, leftOut = append(solved, p.Instances), leftOut+min(p.LeftOut, 1)
		}
	}
	switch {
	case len(solved) == 0:
	case len(answers) == 1:
		notef("note: the answer rests on %s.%s", answers[0].Origin.Basis(), more)
	default:
		notef("note: the answers rest on %d to %d instances, "+
			"and in %d of the %d studies harder ones were left out.%s",
			slices.Min(solved), slices.Max(solved), leftOut, len(solved), more)
	}
}

// wayOn names the limits that have ended studies of the protocol quick, in a sentence to append.
func wayOn(all []studies.Study) string {
	var trials, budget bool
	for _, study := range all {
		if study.Protocol == string(tuner.Quick) {
			full := study.ProposedTrials() >= study.Wanted
			trials, budget = trials || full, budget || !full && study.BudgetSpent
		}
	}
	switch {
	case trials && budget:
		return " A higher --budget goes on from there, and a higher --trials where that was the limit."
	case trials:
		return " A higher --trials goes on from there."
	case budget:
		return " A higher --budget goes on from there."
	}
	return ""
}
