package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/duel"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// ByBound divides a test's scores, which come bound by bound.
func ByBound(scores []studies.Score) (parts [][]studies.Score) {
	for len(scores) > 0 {
		end := slices.IndexFunc(scores, func(s studies.Score) bool { return s.Bound != scores[0].Bound })
		if end < 0 {
			end = len(scores)
		}
		parts, scores = append(parts, scores[:end]), scores[end:]
	}
	return parts
}

// ofBounds gives the verdict under the first bound, and sets each other bound against that one.
func ofBounds(parts [][]studies.Score) string {
	type key struct {
		cell      table.Cell
		algorithm solver.Algorithm
		policy    studies.Policy
	}
	first := map[key]studies.Score{}
	for _, s := range parts[0] {
		first[key{s.Cell, s.Algorithm, s.Policy}] = s
	}
	var lines []string
	if slices.ContainsFunc(duel.All(parts[0]), func(d duel.Duel) bool { return d.Outcome != duel.Alone }) {
		lines = append(lines, fmt.Sprintf("%s That is under the bound %s.", Of(parts[0]), parts[0][0].Bound))
	}
	for _, part := range parts[1:] {
		var results, logExpansions, logSeconds float64
		for _, s := range part {
			base := first[key{s.Cell, s.Algorithm, s.Policy}]
			if s.SolvedAll() && base.SolvedAll() && min(s.MeanExpansions, base.MeanExpansions) > 0 {
				results++
				logExpansions += math.Log(s.MeanExpansions / base.MeanExpansions)
				logSeconds += math.Log(s.MeanSeconds / base.MeanSeconds)
			}
		}
		if results > 0 {
			lines = append(lines, fmt.Sprintf(
				"Under %s, searches took %s times the expansions and %s times the time that they took under %s "+
					"(geometric mean of %s).", part[0].Bound, sheet.FormatRatio(math.Exp(logExpansions/results)),
				sheet.FormatRatio(math.Exp(logSeconds/results)), parts[0][0].Bound, count(int(results), "result")))
		}
	}
	if len(lines) == 0 {
		return Of(parts[0])
	}
	return strings.Join(lines, " ")
}
