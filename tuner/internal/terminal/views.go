package terminal

import (
	"slices"

	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

var valueColumns = append([]string{"lambda", "lambda_backward"}, kind.FurtherColumns(kind.All()...)...)

// mostSentences keeps what is known of each study from pushing the values off the screen.
const mostSentences = 12

// Table shows tuned values.
func (w Width) Table(t table.Table) string {
	p := page{width: w}
	for _, s := range t.Sheets() {
		switch g := gridOf(s); {
		case slices.ContainsFunc(g, column.isWeight):
			p.cross(s.Title, g)
		case g.height() > mostSentences:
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
		if trials[i] != wanted[i] {
			trials[i] += "/" + wanted[i]
		}
	}
	g[g.index("mean_expansions")].name = "expansions"
	p.hide("method")
	for _, family := range g.without("trials_wanted", "method").split(kindColumns) {
		p.records(family, layout{
			title: "Studies", once: studyColumns, sections: [][]string{rowColumns},
			spare: []string{"expansions"}, prose: "note", rounded: []string{"expansions"},
		})
	}
	return p.String()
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
	g = g.only(slices.Concat(studyColumns, []string{"number"}, valueColumns, []string{"state", "value", "instances", "expansions"})...)
	for _, study := range g.split(studyColumns) {
		p.records(study, layout{title: "Trials", once: studyColumns, spare: []string{"expansions", "instances"}, rounded: []string{"value", "expansions"}})
	}
	return p.String()
}

// Searches shows the records of solve.
func (w Width) Searches(records sheet.Sheet) string {
	p, settings := page{width: w}, slices.Concat(studyColumns, valueColumns, []string{"status"})
	g := gridOf(records).only(slices.Concat([]string{"instance"}, settings, []string{"cost", "expansions", "generated", "seconds", "path"})...)
	p.records(g, layout{
		once: settings, sections: [][]string{rowColumns, {"algorithm"}, {"w"}, valueColumns},
		spare: []string{"generated", "seconds"}, long: "instance", prose: "path", rounded: []string{"expansions", "seconds"},
	})
	return p.String()
}
