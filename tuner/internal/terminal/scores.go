package terminal

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/duel"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/verdict"
)

// Scores shows a test. One cell gets a line per contender. Several get their mean
// expansions, and a line each on the best rival.
func (w Width) Scores(scores []studies.Score) string {
	p := page{width: w}
	duels := slices.DeleteFunc(duel.All(scores), func(d duel.Duel) bool { return d.Outcome == duel.Alone })
	if len(scores) > 0 && !slices.ContainsFunc(scores, func(s studies.Score) bool { return s.Cell != scores[0].Cell }) {
		p.contenders(scores)
		p.explainRatio(duels, "that line's")
		return p.String()
	}
	for _, s := range studies.ScoreTables(scores) {
		if len(duels) == 0 || strings.HasSuffix(s.Title, ": mean expansions") {
			p.cross(s.Title, gridOf(s))
		}
	}
	if len(duels) > 0 {
		p.duels(duels)
		p.explainRatio(duels, "the rival's")
		p.hide("the other rivals' ratios, costs over the optimum, seconds")
	}
	return p.String()
}

func (p *page) contenders(scores []studies.Score) {
	s := sheet.Sheet{Columns: []string{"algorithm", "unsolved", "expansions", "ratio", "95% interval", "cost/optimum", "seconds"}}
	for _, score := range scores {
		record, atLeast := ratioRecord(score.Ratio), ""
		if unsolved := score.Instances - score.Solved; unsolved > 0 {
			record["unsolved"], atLeast = sheet.Int(unsolved), ">"
		}
		s.AddRecord(record, sheet.Record{
			"algorithm": sheet.String(score.Contender.String()), "cost/optimum": sheet.Fixed(score.MeanCostRatio, 3),
			"expansions": sheet.String(atLeast + sheet.Number(score.MeanExpansions).String()),
			"seconds":    sheet.String(atLeast + sheet.Number(score.MeanSeconds).String()),
		})
	}
	p.records(gridOf(s), layout{
		title: fmt.Sprintf("%s: means over the test set", scores[0].Cell),
		spare: []string{"seconds", "cost/optimum"}, rounded: []string{"expansions", "seconds"},
	})
}

func (p *page) duels(duels []duel.Duel) {
	s := sheet.Sheet{Columns: append(slices.Clip(rowColumns), "w", "best rival", "ratio", "95% interval", "paths", "result")}
	for _, d := range duels {
		record := ratioRecord(d.Rival.Ratio)
		if longer := math.Round(100 * (d.Paths() - 1)); !math.IsNaN(longer) {
			record["paths"] = sheet.String(fmt.Sprintf("%+d%%", int(longer)))
		}
		s.AddRecord(d.Tuned.Cell.Record(), record, sheet.Record{"best rival": sheet.String(d.Rival.Contender.String()), "result": sheet.String(d.Outcome)})
	}
	p.records(gridOf(s), layout{
		title: duels[0].Name() + " against its best rival", once: studyColumns, sections: [][]string{rowColumns}, spare: []string{"paths"},
	})
}

func ratioRecord(ratio studies.Interval) sheet.Record {
	if math.IsNaN(ratio.Estimate) {
		return sheet.Record{}
	}
	return sheet.Record{"ratio": sheet.String(verdict.Ratio(ratio.Estimate)), "95% interval": sheet.String(verdict.Ratio(ratio.Low) + "–" + verdict.Ratio(ratio.High))}
}

func (p *page) explainRatio(duels []duel.Duel, whose string) {
	if slices.ContainsFunc(duels, duel.Duel.Compared) {
		p.add(fmt.Sprintf("A ratio is %s's %s over %s, so below 1 is a gain.", duels[0].Name(), duels[0].Measure(), whose))
	}
}
