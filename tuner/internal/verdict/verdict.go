// Package verdict puts the conclusion of a test into words: how the tuned values did
// against the best of their rivals, and how sure that is.
package verdict

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/duel"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// fewInstances is the size of set below which a resampled interval is too narrow to be trusted.
const fewInstances = 20

// Of returns the verdict on the scores of one test, in a sentence or two.
func Of(scores []studies.Score) string {
	if parts := ByBound(scores); len(parts) > 1 {
		return ofBounds(parts)
	}
	duels := duel.All(scores)
	switch {
	case len(scores) == 0:
		return "No verdict: nothing was tested."
	case !slices.ContainsFunc(scores,
		func(s studies.Score) bool { return s.Contender.String() != scores[0].Contender.String() }):
		return fmt.Sprintf("No verdict: %s ran alone%s; --algorithm and --lambda add rivals.",
			scores[0].Contender, unsolvedIn(scores))
	case len(duels) == 0:
		return "No verdict: no tuned values ran; add tuned to --lambda, with wbae or xbae in --algorithm."
	case len(duels) == 1:
		return sentences(duels[0])
	}
	return summary(duels)
}

func unsolvedIn(scores []studies.Score) string {
	var unsolved, all int
	for _, s := range scores {
		unsolved, all = unsolved+s.Instances-s.Solved, all+s.Instances
	}
	if unsolved == 0 {
		return ""
	}
	return fmt.Sprintf(", and left %d of %s unsolved", unsolved, count(all, "instance"))
}

func sentences(d duel.Duel) string {
	tuned, rival, ratio := d.Tuned, d.Rival, d.Rival.Ratio
	instances := count(tuned.Instances, "instance")
	if !d.Compared() {
		return fmt.Sprintf("Verdict: %s solved %d of %s, and its best rival, %s, solved %d. "+
			"Unsolved searches leave only bounds on the mean %s, %s against %s, and no interval.",
			d.Name(), tuned.Solved, instances, rival.Contender, rival.Solved, d.Measure(), mean(tuned), mean(rival))
	}
	estimate, low, high := sheet.FormatInterval(ratio.Estimate, ratio.Low, ratio.High)
	result := fmt.Sprintf("%s took %s times the %s of its best rival, %s (%s against %s)%s",
		d.Name(), estimate, d.Measure(), rival.Contender, mean(tuned), mean(rival), paths(d.Paths()))
	interval := fmt.Sprintf("on %s, the 95%% interval is %s to %s", instances, low, high)
	var certainty string
	switch {
	case tuned.Instances == 1:
		certainty = "One instance says nothing about others"
	case d.Outcome == duel.Level:
		result = fmt.Sprintf("%s is level with its best rival, %s, at a mean of %s",
			d.Name(), rival.Contender, mean(tuned))
		certainty = "They differed on none of the " + instances
	case tuned.Instances < fewInstances:
		certainty = fmt.Sprintf("That is only a hint: %s, and so few make it rough", interval)
	case d.Outcome == duel.Better:
		certainty = "The gain is clear: " + interval
	case d.Outcome == duel.Worse:
		certainty = "The loss is clear: " + interval
	default:
		certainty = "That is no real difference: " + interval
	}
	if d.Open {
		certainty += "; but a rival with unsolved searches could be better still"
	}
	return fmt.Sprintf("Verdict: %s. %s.", result, certainty)
}

// summary counts cells, and gives no interval for their mean: they share instances, so
// their own intervals do not add up to one.
func summary(duels []duel.Duel) string {
	tally, name := map[duel.Outcome]int{}, duels[0].Name()
	var compared, open int
	var logRatios, logPaths float64
	for _, d := range duels {
		if tally[d.Outcome]++; d.Compared() {
			compared++
			logRatios += math.Log(d.Rival.Ratio.Estimate)
			logPaths += math.Log(d.Paths())
			if d.Open {
				open++
			}
		}
	}
	gaps := list(
		some(tally[duel.Unsolved], name+" left searches unsolved in %s"),
		some(tally[duel.RivalUnsolved], "only "+name+" solved everything in %s"),
		some(tally[duel.Alone], name+" had no rival in %s"),
		some(open, "a rival with unsolved searches could be better still in %s"))
	if compared == 0 {
		return fmt.Sprintf("Verdict: %s. Unsolved searches leave only bounds, so there is no ratio to the best rival.",
			gaps)
	}
	cells := count(compared, "cell")
	if compared < len(duels) {
		cells = fmt.Sprintf("%d of the %d cells", compared, len(duels))
	}
	result := fmt.Sprintf("%s met the best rival of each cell in %s", name, cells)
	// a mean of 0 has no logarithm
	if ratio := math.Exp(logRatios / float64(compared)); ratio > 0 && !math.IsInf(ratio, 0) {
		result = fmt.Sprintf("%s took %s times the %s of each cell's best rival (geometric mean of %s)%s",
			name, sheet.FormatRatio(ratio), Measure(duels), cells, paths(math.Exp(logPaths/float64(compared))))
	}
	worse := some(tally[duel.Worse], "worse in %s")
	if worse == "" && tally[duel.Better] > 0 {
		worse = "worse in none"
	}
	certainty := list(some(tally[duel.Better], "better in %s"),
		some(tally[duel.Level]+tally[duel.Unclear], "not clearly different in %s"), worse)
	if slices.ContainsFunc(duels, func(d duel.Duel) bool { return d.Compared() && d.Tuned.Instances < fewInstances }) {
		certainty += fmt.Sprintf(", though sets of under %d instances give only a hint", fewInstances)
	}
	if gaps != "" {
		certainty += "; " + gaps
	}
	return fmt.Sprintf("Verdict: %s. By the 95%% intervals it is %s.", result, certainty)
}

// Measure names what the duels counted, which may differ between cells.
func Measure(duels []duel.Duel) string {
	var names []string
	for _, d := range duels {
		if !slices.Contains(names, d.Measure()) {
			names = append(names, d.Measure())
		}
	}
	return strings.Join(names, " or ")
}

// some fills a phrase with a number of cells, or is empty if there are none.
func some(cells int, phrase string) string {
	if cells == 0 {
		return ""
	}
	return fmt.Sprintf(phrase, count(cells, "cell"))
}

func list(phrases ...string) string {
	phrases = slices.DeleteFunc(phrases, func(p string) bool { return p == "" })
	if last := len(phrases) - 1; last > 0 {
		return strings.Join(phrases[:last], ", ") + " and " + phrases[last]
	}
	return strings.Join(phrases, "")
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func paths(ratio float64) string {
	switch percent := math.Round(100 * (ratio - 1)); {
	case percent >= 1:
		return fmt.Sprintf(", with paths %.0f%% longer", percent)
	case percent <= -1:
		return fmt.Sprintf(", with paths %.0f%% shorter", -percent)
	}
	return ""
}

func mean(s studies.Score) string {
	text := strconv.FormatFloat(s.Mean(), 'g', 3, 64)
	if s.Mean() >= 100 {
		text = strconv.FormatFloat(s.Mean(), 'f', 0, 64)
	}
	if !s.SolvedAll() {
		return "at least " + text
	}
	return text
}
