// Package report writes studies and test scores as one self-contained web page,
// and its plots as SVG and PDF.
package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

//go:embed page.html
var pageTemplate string

// row is the studies of one row of the table, under one label.
type row struct {
	rowName
	studies []studies.Study
}

type rowName struct {
	table.Row
	label string
}

func rowOf(c table.Cell) rowName { return rowName{c.Row, c.Label} }

func (r rowName) String() string {
	if r.label == "" {
		return r.Row.String()
	}
	return r.Row.String() + " [" + r.label + "]"
}

func rowsOf(all []studies.Study) []row {
	var rows []row
	for _, inRow := range group.By(all, func(s studies.Study) rowName { return rowOf(s.Cell) }) {
		rows = append(rows, row{rowOf(inRow[0].Cell), inRow})
	}
	return rows
}

// chart is nil until a study of the row has a λ*.
func (r row) chart() *chart {
	entries := slices.DeleteFunc(studies.Table(r.studies), func(e table.Entry) bool { return e.Tunes == solver.XBAE })
	if len(entries) > 0 {
		return rowChart(r, entries)
	}
	return nil
}

// studyCharts returns a chart per parameter, once a trial has a value, and one of
// the priority, once a shape is chosen.
func studyCharts(s *studies.Study) []*chart {
	var charts []*chart
	chosen := studies.Table([]studies.Study{*s})
	for _, p := range s.Kind().Parameters() {
		if c := studyChart(s, p, chosen); c != nil {
			charts = append(charts, c)
		}
	}
	if len(chosen) > 0 && s.Tunes == solver.XBAE {
		charts = append(charts, shapeChart(chosen[0]))
	}
	return charts
}

type page struct {
	Studies, Trials    int
	HasLambda, HasXBAE bool
	// Spent has a sentence for each objective.
	Spent      []string
	Unfinished []string
	Maps       []gainMap
	Scale      []shade
	Values     []valueSection
	Rows       []rowSection
}

// valueSection is the tuned values of one kind and label, and how sure they are.
type valueSection struct {
	Best sheet.Sheet
	More []sheet.Sheet
}

type rowSection struct {
	Name   string
	Plots  []template.HTML
	Tests  []testSection
	Bounds []boundSection
	// Studies are those of λ alone, WithOwn those of λ and a solver's own parameters, and Shapes those of XBAE*.
	Studies, WithOwn, Shapes []studySection
	ShapesHaveOwn            bool
}

type testSection struct {
	Description, Command string
	// Main are the tables of the objective, More those of costs and times.
	Main, More []sheet.Sheet
	scores     []studies.Score
	Plots      []template.HTML
	EqualCost  string
	// Folded says that the same test also ran with the usual bound.
	Folded bool
}

type studySection struct {
	// Sweep and Losses have no rows unless the study was swept, without LeftOut instances.
	Sweep, Losses                    sheet.Sheet
	LeftOut                          int
	Finalists                        sheet.Sheet
	Name, Incomplete, Known, Command string
	Anchor, Basis                    string
	Plots                            []template.HTML
	Setup                            [][2]string
}

// Write writes the page for studies, finished or not, and the scores of their rows.
func Write(w io.Writer, all []studies.Study, scores []studies.Score) error {
	return WriteAll(w, all, ofStudiedRows(all, scores))
}

// WriteAll is [Write] that also shows the scores of rows that have no study.
func WriteAll(w io.Writer, all []studies.Study, scores []studies.Score) error {
	p := page{Studies: len(all), Spent: spentOn(all), Maps: gainMaps(all, scores), Scale: scale}
	for _, family := range studies.Table(all).Families() {
		sheets := family.Sheets()
		p.Values = append(p.Values, valueSection{sheets[0], sheets[1:]})
	}
	anchors, scoresOf := anchorsOf(all), group.Map(scores, func(s studies.Score) rowName { return rowOf(s.Cell) })
	for _, r := range withTestedRows(rowsOf(all), scores) {
		section := rowSection{Name: r.String(), Tests: testSections(r, scoresOf[r.rowName])}
		err := section.plotTests()
		if err != nil {
			return err
		}
		if c := r.chart(); c != nil {
			if section.Plots, err = inline(c); err != nil {
				return err
			}
		}
		for i := range r.studies {
			s := &r.studies[i]
			described, list, render := describe(s), &section.Studies, inline
			described.Anchor = anchors[s.Cell]
			switch {
			case s.Tunes == solver.XBAE:
				list, render = &section.Shapes, panels
				section.ShapesHaveOwn = section.ShapesHaveOwn || s.Parameters != kind.Declared{}
			case s.Kind().Wide():
				list, render = &section.WithOwn, panels
			}
			if described.Plots, err = render(studyCharts(s)...); err != nil {
				return err
			}
			if described.Incomplete != "" {
				p.Unfinished = append(p.Unfinished, described.Name)
			}
			*list, p.Trials = append(*list, described), p.Trials+len(s.Trials)
		}
		p.Rows = append(p.Rows, section)
		p.HasLambda = p.HasLambda || len(section.Studies)+len(section.WithOwn) > 0
		p.HasXBAE = p.HasXBAE || len(section.Shapes) > 0
	}
	functions := template.FuncMap{"fitted": pageTables, "tested": testTables}
	layout, err := template.New("page").Funcs(functions).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

func spentOn(all []studies.Study) []string {
	sentence := func(objective kind.Measure, spent float64) string {
		return fmt.Sprintf("%s spent on tuning: %s.", capitalized(objective.Noun()), compact(threeDigits(spent)))
	}
	if len(all) == 0 {
		return []string{sentence(kind.Expansions, 0)}
	}
	var sentences []string
	for _, alike := range group.By(all, func(s studies.Study) kind.Measure { return s.Objective }) {
		spent := 0.0
		for i := range alike {
			spent += alike[i].Spent()
		}
		sentences = append(sentences, sentence(alike[0].Objective, spent))
	}
	return sentences
}

func threeDigits(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64) // it was just written
	return x
}

func capitalized(noun string) string { return strings.ToUpper(noun[:1]) + noun[1:] }

// where returns a new slice of the items that pass.
func where[T any](items []T, passes func(T) bool) []T {
	var kept []T
	for _, item := range items {
		if passes(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// distinct returns the values of a field that are not empty, each once.
func distinct[T any](items []T, field func(T) string) []string {
	return where(group.Keys(items, field), func(value string) bool { return value != "" })
}
