package terminal

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/duel"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/verdict"
)

var valueColumns = append([]string{"lambda", "lambda_backward"}, kind.FurtherColumns(kind.All()...)...)

// mostSentences keeps what is known of each study from pushing the values off the screen.
const mostSentences = 12

// Table shows tuned values.
func (w Width) Table(t table.Table) string {
	p := page{width: w}
	for _, s := range t.Sheets() {
		switch g := gridOf(s); {
		case g.height() == 0:
		case s.Subject == sheet.TunedValues || s.Subject == sheet.Spans:
			p.cross(s.Title, g)
		case s.Subject == sheet.Bases && g.height() > mostSentences:
			p.hide("the instances that each study rests on")
		case s.Subject == sheet.Confirmations && g.height() > mostSentences:
			p.hide("what each confirmation showed")
		default:
			p.records(g, layout{title: s.Title, prose: g[len(g)-1].name})
		}
	}
	return p.String()
}

// Status shows the records of studies, in a table for each kind and label.
func (w Width) Status(records sheet.Sheet) string {
	p, g := page{width: w}, gridOf(records)
	if g.height() == 0 {
		return "There are no studies yet.\n"
	}
	trials, wanted := g[g.index("trials")].cells, g[g.index("trials_wanted")].cells
	for i := range trials {
		if trials[i] != wanted[i] && g[g.index("state")].cells[i] != "finished" {
			trials[i] += "/" + wanted[i]
		}
	}
	p.hide("method")
	for _, family := range g.without("trials_wanted", "method").split(slices.Concat(kindColumns, setupColumns)) {
		mean, objective := "mean_expansions", family.objective()
		if !objective.IsExpansions() {
			mean = "mean_objective"
		}
		name := objective.String()
		// The note says what a partial mean is over.
		family = family.without("objective", "solved", "left_out").with(mean, func(c column) column {
			c.name = name
			return c
		})
		p.records(family, layout{
			title: "Studies", once: slices.Concat(studyColumns, setupColumns), sections: [][]string{rowColumns},
			spare: []string{"start", name, "partial_mean"}, prose: "note", rounded: []string{name, "partial_mean"},
		})
	}
	return p.String()
}

// objective returns that of the first row.
func (g grid) objective() kind.Measure {
	if i := g.index("objective"); i >= 0 {
		return kind.Measure(g[i].cells[0])
	}
	return kind.Expansions
}

// Trials shows the records of trials, in a table for each study.
func (w Width) Trials(records sheet.Sheet) string {
	p, g := page{width: w}, gridOf(records)
	if g.height() == 0 {
		return "There are no trials yet.\n"
	}
	if g.index("method") >= 0 {
		p.hide("method")
	}
	once := slices.Concat(studyColumns, setupColumns)
	g = g.withRemarks()
	results := []string{"stage", "cap", "state", "value", "instances", "expansions", "spent", "note"}
	values := g.without(slices.Concat(once, results, []string{"number", "method"})...).names()
	for _, study := range g.only(slices.Concat(once, []string{"number"}, values, results)...).split(studyColumns) {
		p.records(study, layout{
			title: "Trials", once: once, prose: "note",
			spare:   []string{"cap", "expansions", "spent", "instances"},
			rounded: []string{"cap", "value", "expansions", "spent"},
		})
	}
	return p.String()
}

// withRemarks turns the columns that few trials have into a note.
func (g grid) withRemarks() grid {
	rounded := g.with("partial_mean", column.rounded)
	notes := column{name: "note", cells: make([]string, g.height())}
	for row := range notes.cells {
		field := func(name string) string {
			if i := rounded.index(name); i >= 0 {
				return rounded[i].cells[row]
			}
			return ""
		}
		var remarks []string
		if source := field("source"); source != "" {
			remarks = append(remarks, "from "+source)
		}
		if solved := field("solved"); solved != "" {
			remarks = append(remarks, fmt.Sprintf("took the lead: mean %s on %s, %s left out",
				field("partial_mean"), solved, field("left_out")))
		}
		allowed, _ := strconv.ParseFloat(field("allowed"), 64) // 0 if it is empty
		switch studies.Cause(field("cause")) {
		case studies.OutOfMemory:
			remarks = append(remarks, fmt.Sprintf("ran out of %s of memory", machine.Bytes(allowed)))
		case studies.OutOfTime:
			remarks = append(remarks, fmt.Sprintf("took over %gs", allowed))
		case studies.OverCostLimit:
			remarks = append(remarks, "its paths cost more than --max-cost-ratio allows")
		}
		notes.cells[row] = strings.Join(remarks, "; ")
	}
	g = g.without("solved", "left_out", "partial_mean", "source", "cause", "allowed")
	if notes.isEmpty() {
		return g
	}
	return append(slices.Clip(g), notes)
}

// Searches shows the records of solve.
func (w Width) Searches(records sheet.Sheet) string {
	p, settings := page{width: w}, slices.Concat(studyColumns, valueColumns, []string{"status"})
	columns := slices.Concat([]string{"instance"}, settings,
		[]string{"cost", "expansions", "generated", "seconds", "path"})
	g := gridOf(records).only(columns...)
	p.records(g, layout{
		once: settings, sections: [][]string{rowColumns, {"algorithm"}, {"w"}, valueColumns},
		spare: []string{"generated", "seconds"}, long: "instance",
		prose: "path", rounded: []string{"expansions", "seconds"},
	})
	return p.String()
}

// Scores shows a test. One cell gets a line per contender. Several get the means
// of the objective, and a line each on the best rival.
func (w Width) Scores(scores []studies.Score) string {
	if parts := verdict.ByBound(scores); len(parts) > 1 {
		var texts []string
		for _, part := range parts {
			texts = append(texts, fmt.Sprintf("Under the bound %s\n\n%s", part[0].Bound, w.Scores(part)))
		}
		return strings.Join(texts, "\n")
	}
	p := page{width: w}
	duels := slices.DeleteFunc(duel.All(scores), func(d duel.Duel) bool { return d.Outcome == duel.Alone })
	if len(scores) > 0 && !slices.ContainsFunc(scores, func(s studies.Score) bool { return s.Cell != scores[0].Cell }) {
		p.contenders(scores)
		p.explainRatio(duels, "that line's")
		return p.String()
	}
	for _, s := range studies.ScoreTables(scores) {
		if len(duels) == 0 || s.Subject == sheet.Means {
			p.cross(s.Title, gridOf(s))
		}
	}
	if len(duels) > 0 {
		p.duels(duels)
		p.explainRatio(duels, "the rival's")
		p.hide("the other rivals' ratios")
		p.hide("medians")
		p.hide("costs over the optimum")
		for _, s := range scores {
			for _, m := range besides(s.Objective) {
				p.hide(m.String())
			}
			if s.Own != (kind.Own{}) {
				p.hide("the solver's own parameters")
			}
		}
	}
	return p.String()
}

// besides returns the measures that are shown after an objective.
func besides(objective kind.Measure) []kind.Measure {
	isObjective := func(m kind.Measure) bool { return m.String() == objective.String() }
	return slices.DeleteFunc([]kind.Measure{kind.Expansions, kind.Seconds}, isObjective)
}

// contenders takes the scores of one cell.
func (p *page) contenders(scores []studies.Score) {
	objective := scores[0].Objective.String()
	s := sheet.Sheet{Columns: []string{"algorithm", "unsolved", objective, "ratio", "95% interval", "cost/optimum"}}
	l := layout{
		title: fmt.Sprintf("%s: means over the test set", scores[0].Cell),
		spare: []string{"cost/optimum"}, rounded: []string{objective},
	}
	for _, m := range besides(scores[0].Objective) {
		s.Columns = append(s.Columns, m.String())
		l.spare, l.rounded = slices.Insert(l.spare, 0, m.String()), append(l.rounded, m.String())
	}
	s.Columns = append(s.Columns, "median", "p95")
	l.spare, l.rounded = slices.Insert(l.spare, 0, "p95", "median"), append(l.rounded, "median", "p95")
	s.Columns, l.once, l.prose = append(s.Columns, "parameters"), []string{"parameters"}, "parameters"
	for _, score := range scores {
		record, atLeast := ratioRecord(score.Ratio), ""
		if unsolved := score.Instances - score.Solved; unsolved > 0 {
			record["unsolved"], atLeast = sheet.Int(unsolved), ">"
		}
		mean := func(figure sheet.Value) sheet.Value {
			if figure.String() == "" {
				return figure
			}
			return sheet.String(atLeast + figure.String())
		}
		s.AddRecord(record, sheet.Record{
			"algorithm": sheet.String(score.Contender.String()), "parameters": sheet.String(score.Own.String()),
			"expansions": mean(sheet.Number(score.MeanExpansions)), "seconds": mean(sheet.Number(score.MeanSeconds)),
			"cost/optimum": sheet.Fixed(score.MeanCostRatio, 3),
			"median":       sheet.Number(score.Median), "p95": sheet.Number(score.P95),
		}, sheet.Record{objective: mean(sheet.Number(score.Mean()))})
	}
	p.records(gridOf(s), l)
}

func (p *page) duels(duels []duel.Duel) {
	s := sheet.Sheet{
		Columns: append(slices.Clip(rowColumns), "w", "best rival", "ratio", "95% interval", "paths", "result"),
	}
	for _, d := range duels {
		record := ratioRecord(d.Rival.Ratio)
		if longer := math.Round(100 * (d.Paths() - 1)); !math.IsNaN(longer) {
			record["paths"] = sheet.String(fmt.Sprintf("%+d%%", int(longer)))
		}
		s.AddRecord(d.Tuned.Cell.Record(), record, sheet.Record{
			"best rival": sheet.String(d.Rival.Contender.String()), "result": sheet.String(d.Outcome),
		})
	}
	p.records(gridOf(s), layout{
		title: duels[0].Name() + " against its best rival", once: studyColumns,
		sections: [][]string{rowColumns}, spare: []string{"paths"},
	})
}

func ratioRecord(ratio studies.Interval) sheet.Record {
	if math.IsNaN(ratio.Estimate) {
		return sheet.Record{}
	}
	estimate, low, high := sheet.FormatInterval(ratio.Estimate, ratio.Low, ratio.High)
	return sheet.Record{"ratio": sheet.String(estimate), "95% interval": sheet.String(low + "–" + high)}
}

func (p *page) explainRatio(duels []duel.Duel, whose string) {
	if slices.ContainsFunc(duels, duel.Duel.Compared) {
		p.add(fmt.Sprintf("A ratio is %s's %s over %s, so below 1 is a gain.",
			duels[0].Name(), verdict.Measure(duels), whose))
	}
}
