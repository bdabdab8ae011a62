// Package report writes studies and test scores as one self-contained web page,
// and its plots as SVG and PDF.
package report

import (
	"bytes"
	_ "embed"
	"html/template"
	"io"
	"slices"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

//go:embed page.html
var pageTemplate string

// row is the studies of one row of the table, under one label.
type row struct {
	table.Row
	label   string
	studies []studies.Study
}

func (r row) String() string {
	if r.label == "" {
		return r.Row.String()
	}
	return r.Row.String() + " [" + r.label + "]"
}

func (r row) has(c table.Cell) bool { return c.Row == r.Row && c.Label == r.label }

func rowsOf(all []studies.Study) []row {
	var rows []row
	for _, group := range groups(all, func(a, b studies.Study) bool { return a.Row == b.Row && a.Label == b.Label }) {
		rows = append(rows, row{group[0].Row, group[0].Label, group})
	}
	return rows
}

// chart is nil until a study of the row has a λ*.
func (r row) chart() *chart {
	entries := slices.DeleteFunc(studies.Table(r.studies), func(e table.Entry) bool { return e.Kind().Wide() })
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
	if len(chosen) > 0 && s.Kind() == kind.XBAE {
		charts = append(charts, shapeChart(chosen[0]))
	}
	return charts
}

type page struct {
	Studies, Trials    int
	HasLambda, HasXBAE bool
	Expansions         string
	Unfinished         []string
	Maps               []gainMap
	Scale              []shade
	Values             []valueSection
	Rows               []rowSection
}

// valueSection is the tuned values of one kind and label, and how sure they are.
type valueSection struct {
	Best sheet.Sheet
	More []sheet.Sheet
}

type rowSection struct {
	Name  string
	Plots []template.HTML
	Tests []testSection
	// Studies are those of λ*, and Shapes those of XBAE*.
	Studies, Shapes []studySection
}

type testSection struct {
	Description, Command string
	// Main are the tables of expansions, More those of costs and times.
	Main, More []sheet.Sheet
}

type studySection struct {
	Finalists                        sheet.Sheet
	Name, Incomplete, Known, Command string
	Anchor                           string
	Plots                            []template.HTML
	Setup                            [][2]string
}

// Write writes the page for studies, finished or not, and the scores of their rows.
func Write(w io.Writer, all []studies.Study, scores []studies.Score) error {
	p, entries, spent := page{Studies: len(all), Maps: gainMaps(all, scores), Scale: scale}, studies.Table(all), 0.0
	for _, family := range entries.Families() {
		sheets := family.Sheets()
		p.Values = append(p.Values, valueSection{sheets[0], sheets[1:]})
	}
	for _, r := range rowsOf(all) {
		section := rowSection{Name: r.String(), Tests: testSections(r, scores)}
		var err error
		if c := r.chart(); c != nil {
			if section.Plots, err = inline(c); err != nil {
				return err
			}
		}
		for i := range r.studies {
			s := &r.studies[i]
			described, list, render := describe(s), &section.Studies, inline
			described.Anchor = anchorOf(all, s.Cell)
			if s.Kind().Wide() {
				list, render = &section.Shapes, panels
			}
			if described.Plots, err = render(studyCharts(s)...); err != nil {
				return err
			}
			if described.Incomplete != "" {
				p.Unfinished = append(p.Unfinished, described.Name)
			}
			*list, p.Trials, spent = append(*list, described), p.Trials+len(s.Trials), spent+s.Spent()
		}
		p.Rows = append(p.Rows, section)
		p.HasLambda, p.HasXBAE = p.HasLambda || len(section.Studies) > 0, p.HasXBAE || len(section.Shapes) > 0
	}
	p.Expansions = compact(spent)
	layout, err := template.New("page").Funcs(template.FuncMap{"fitted": pageTables}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

// inline returns charts as SVG elements. gonum has escaped their text.
func inline(charts ...*chart) ([]template.HTML, error) {
	var elements []template.HTML
	for _, c := range charts {
		file, err := c.svg()
		if err != nil {
			return nil, err
		}
		_, element, _ := bytes.Cut(file, []byte("<svg"))
		elements = append(elements, template.HTML("<svg"+string(element)))
	}
	return elements, nil
}

// panels returns charts as small SVG elements.
func panels(charts ...*chart) ([]template.HTML, error) {
	var elements []template.HTML
	for _, c := range charts {
		element, err := c.panel()
		if err != nil {
			return nil, err
		}
		elements = append(elements, element)
	}
	return elements, nil
}
