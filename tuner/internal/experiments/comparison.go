package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// comparison sets what the paper's database holds so far against the paper.
func (l *lab) comparison(ctx context.Context) ([]sheet.Sheet, error) {
	all, scores, err := l.stored(ctx)
	if err != nil {
		return nil, err
	}
	finished := slices.DeleteFunc(all, func(s studies.Study) bool { return s.PerDirection || s.Incomplete() != "" })
	spent := 0.0
	for _, study := range finished {
		spent += study.Spent()
	}
	entries := studies.Table(finished)
	cells, ratios := cellByCell(entries, scores)
	used := l.tuningUsage()
	summary := sheet.Sheet{Columns: []string{"measure", "value"}}
	for _, line := range [][2]string{
		{"cells tuned", fmt.Sprint(len(entries))},
		{"expansions spent on them", fmt.Sprintf("%.1f billion", spent/1e9)},
		{"tuning time", fmt.Sprintf("%.0f minutes (%.0f CPU-minutes)", used.wall.Minutes(), used.cpu.Minutes())},
		{"peak memory", used.peak.String()},
		{"cells compared with the published λ*", fmt.Sprint(len(ratios))},
		{"our test expansions over the published λ*'s, geometric mean", fmt.Sprintf("%.3f", stat.GeometricMean(ratios, nil))},
	} {
		summary.Add(sheet.String(line[0]), sheet.String(line[1]))
	}
	return []sheet.Sheet{summary, entries.Sheets()[0], cells, pairsAgainstThePaper(scores), trends(entries)}, nil
}

func scoreOf(scores []studies.Score, cell table.Cell, policy studies.Policy) (studies.Score, bool) {
	if i := slices.IndexFunc(scores, func(s studies.Score) bool { return s.Cell == cell && s.Policy == policy }); i >= 0 {
		return scores[i], true
	}
	return studies.Score{}, false
}

func meanOf(scores []studies.Score, cell table.Cell, policy studies.Policy) sheet.Value {
	switch s, ok := scoreOf(scores, cell, policy); {
	case !ok:
		return sheet.Value{}
	case s.Solved < s.Instances:
		return sheet.String(fmt.Sprintf("over %.0f", s.MeanExpansions))
	default:
		return sheet.Fixed(s.MeanExpansions, 0)
	}
}

func cellByCell(entries table.Table, scores []studies.Score) (cells sheet.Sheet, ratios []float64) {
	cells = sheet.Sheet{Title: "Mean test expansions", Columns: []string{"cell", "ours", "published", "ratio", "95% interval", "printed", "0", "1/W²", "1/W", "1", "W"}}
	for _, e := range entries {
		var ratio, interval, printed sheet.Value
		if s, ok := scoreOf(scores, e.Cell, "published"); ok && s.Ratio.Estimate > 0 {
			ratios = append(ratios, s.Ratio.Estimate)
			ratio, interval = sheet.Fixed(s.Ratio.Estimate, 3), sheet.String(fmt.Sprintf("%.2f–%.2f", s.Ratio.Low, s.Ratio.High))
		}
		if i := slices.IndexFunc(paper.Results(), func(r paper.Result) bool { return r.Cell == e.Cell && r.Policy == "published" }); i >= 0 {
			printed = sheet.String(paper.Results()[i].Printed)
		}
		row := []sheet.Value{sheet.String(e.Cell.String()), meanOf(scores, e.Cell, studies.Tuned), meanOf(scores, e.Cell, "published"), ratio, interval, printed}
		for _, policy := range studies.FixedPolicies() {
			row = append(row, meanOf(scores, e.Cell, policy))
		}
		cells.Add(row...)
	}
	return cells, ratios
}

func pairsAgainstThePaper(scores []studies.Score) sheet.Sheet {
	pairs := sheet.Sheet{Title: "A λ per direction", Columns: []string{"cell", "forward/backward", "expansions", "single λ*", "paper's best", "below it"}}
	for _, s := range scores {
		if !s.PerDirection || s.Policy != studies.Tuned {
			continue
		}
		cell := table.Cell{Row: s.Row, W: s.W}
		best := paper.Result{Low: 1e18, High: 1e18}
		for _, r := range paper.Results() {
			if r.Cell == cell && r.Mean() < best.Mean() {
				best = r
			}
		}
		pairs.Add(sheet.String(cell.String()), sheet.String(s.Lambda.Forward.Padded()+"/"+s.Lambda.Backward.Padded()), sheet.Fixed(s.MeanExpansions, 0),
			meanOf(scores, cell, studies.Tuned), sheet.String(best.Printed), sheet.Bool(s.MeanExpansions < best.Low))
	}
	return pairs
}

// trends counts the pairs of cells that bear on the paper's hypothesis.
func trends(entries table.Table) sheet.Sheet {
	counts := sheet.Sheet{Title: "Pairs of cells in which λ* is lower, equal or higher", Columns: []string{"in the second cell", "lower", "equal", "higher"}}
	count := func(name string, related func(a, b table.Entry) bool) {
		var tally [3]int
		for _, a := range entries {
			for _, b := range entries {
				if related(a, b) {
					tally[1+cmp.Compare(b.Lambda.Forward, a.Lambda.Forward)]++
				}
			}
		}
		counts.Add(sheet.String(name), sheet.Int(tally[0]), sheet.Int(tally[1]), sheet.Int(tally[2]))
	}
	count("W is larger", func(a, b table.Entry) bool { return a.Row == b.Row && a.W < b.W })
	// Within a domain, the table lists the strongest heuristic first.
	count("the heuristic is stronger", func(a, b table.Entry) bool { return a.Domain == b.Domain && a.W == b.W && a.Compare(b.Cell) > 0 })
	return counts
}
