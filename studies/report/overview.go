package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Overview is a map of the gain over rows and W, for the studies of one kind, label and objective.
type Overview struct {
	// Name is unique among the Overviews of a call, that of no Figure, and safe as a file name.
	Name  string
	gains gainMap
}

// Overviews returns the maps that a report opens with.
func Overviews(all []studies.Study, scores []studies.Score) []Overview {
	var overviews []Overview
	names := fileNames{}
	for _, m := range gainMaps(all, scores) {
		overviews = append(overviews, Overview{"overview_" + names.take(m.family), m})
	}
	return overviews
}

// gainMap is all that an overview shows, on the page and as a picture.
type gainMap struct {
	family      string
	Title, Lead string
	Weights     []solver.Decimal
	Rows        []gainRow
	Notes       []string
}

type gainRow struct {
	Name string
	// Cells has one for each W, which is nil where there is no study.
	Cells []*gainCell
}

type gainCell struct {
	gain
	study *studies.Study
	// Anchor is the id of the study's part of the page.
	Anchor string
}

// anchorsOf names each study by its place among all that are reported.
func anchorsOf(all []studies.Study) map[table.Cell]string {
	anchors := map[table.Cell]string{}
	for i := range slices.Backward(all) {
		anchors[all[i].Cell] = fmt.Sprint("study-", i)
	}
	return anchors
}

// gainMaps puts XBAE* first, which has the most to gain.
func gainMaps(all []studies.Study, scores []studies.Score) []gainMap {
	scoresOf := group.Map(current(studies.Table(all), scores), func(s studies.Score) table.Cell { return s.Cell })
	anchors := anchorsOf(all)
	var cells []*gainCell
	for i := range all {
		s := &all[i]
		cells = append(cells, &gainCell{gainOf(s, scoresOf[s.Cell]), s, anchors[s.Cell]})
	}
	type key struct {
		kind      kind.Kind
		label     string
		objective kind.Measure
	}
	keyOf := func(c *gainCell) key { return key{c.study.Cell.Kind(), c.study.Label, c.study.Objective} }
	var first, others []gainMap
	for _, family := range group.By(cells, keyOf) {
		if family[0].study.Tunes == solver.XBAE {
			first = append(first, newGainMap(family))
		} else {
			others = append(others, newGainMap(family))
		}
	}
	return append(first, others...)
}

func newGainMap(cells []*gainCell) gainMap {
	first := cells[0].study
	m := gainMap{Notes: notesOn(cells)}
	m.family = strings.Join([]string{string(first.Cell.Kind()), first.Label, string(first.Objective)}, " ")
	m.Title, m.Lead = headingOf(cells)
	for _, c := range cells {
		m.Weights = append(m.Weights, c.study.W)
	}
	slices.Sort(m.Weights)
	m.Weights = slices.Compact(m.Weights)
	for _, inRow := range group.By(cells, func(c *gainCell) table.Row { return c.study.Row }) {
		row := gainRow{inRow[0].study.Row.String(), make([]*gainCell, len(m.Weights))}
		for _, c := range inRow {
			column, _ := slices.BinarySearch(m.Weights, c.study.W)
			row.Cells[column] = c
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

func headingOf(cells []*gainCell) (title, lead string) {
	first := cells[0].study
	title, measure := "Gain of "+first.Kind().Title(), capitalized(first.Objective.Noun())
	if first.Label != "" {
		title += " [" + first.Label + "]"
	}
	if !first.Objective.IsExpansions() {
		title += " in " + first.Objective.Noun()
	}
	tested := where(cells, func(c *gainCell) bool { return c.basis == testSet })
	if len(tested) == 0 {
		return title + ", as far as the tuning shows",
			measure + " as a multiple of those of the best " + baselineName(first.Kind()) + ": 0.50 is half the work."
	}
	lead = measure + " on the test set, as a multiple of the best rival's in each cell: 0.50 is half the work."
	logarithms := 0.0
	for _, c := range tested {
		logarithms += math.Log(c.ratio)
	}
	if mean := math.Exp(logarithms / float64(len(tested))); len(tested) > 1 && !math.IsNaN(mean) {
		lead += fmt.Sprintf(" The geometric mean of the %d tested cells is %s.", len(tested), sheet.FormatRatio(mean))
	}
	return title + " over the best tested rival", lead
}

// notesOn names the rivals, and explains the marks that the cells have.
func notesOn(cells []*gainCell) []string {
	var notes []string
	add := func(note string, applies func(*gainCell) bool) {
		if slices.ContainsFunc(cells, applies) {
			notes = append(notes, note)
		}
	}
	var rivals []studies.Contender
	for _, c := range cells {
		rivals = append(rivals, c.rivals...)
	}
	add("Rivals, each where it was tested and solved every instance: "+rivalNames(rivals)+".", func(c *gainCell) bool {
		return c.basis == testSet
	})
	add("≈ No real difference: the 95% interval holds 1.", func(c *gainCell) bool { return c.tie })
	add("† A rival that left instances unsolved had spent less than the best, and may be better.",
		func(c *gainCell) bool { return c.open })
	add("( ) No test against a rival yet. This is an estimate against the best "+baselineName(cells[0].study.Kind())+
		" among the trials, on the tuning set, which flatters the tuned values.", func(c *gainCell) bool {
		return c.basis == tuningSet
	})
	add("– No figure: the study has no result, left test instances unsolved, or has nothing to be compared with.",
		func(c *gainCell) bool { return c.basis == nothing })
	add("? The study is incomplete.", func(c *gainCell) bool { return c.study.Incomplete() != "" })
	add("For an outside solver, the cost that it printed stands for expansions.",
		func(c *gainCell) bool { return c.study.Runner != "" && c.study.Objective.IsExpansions() })
	return notes
}

// rivalNames writes a list like "WBAE* (λ = tuned, 0), WA*".
func rivalNames(rivals []studies.Contender) string {
	var names []string
	for _, alike := range group.By(rivals, func(c studies.Contender) solver.Algorithm { return c.Algorithm }) {
		name := algorithmNames[alike[0].Algorithm]
		policyOf := func(c studies.Contender) string { return policyName(c.Policy) }
		if policies := distinct(alike, policyOf); len(policies) > 0 {
			name += " (λ = " + strings.Join(policies, ", ") + ")"
		}
		names = append(names, name)
	}
	return strings.Join(names, ", ")
}

// Text is the cell's figure, with the marks that notesOn explains.
func (c *gainCell) Text() string {
	text := sheet.FormatRatio(c.ratio)
	switch {
	case c.basis == nothing:
		text = "–"
	case c.basis == tuningSet:
		text = "(" + text + ")"
	case c.tie:
		text = "≈" + text // a small ~ looks like a minus
	}
	if c.open {
		text += "†"
	}
	if c.study.Incomplete() != "" {
		text += "?"
	}
	return text
}

// Words gives the cell in full.
func (c *gainCell) Words() string { return c.study.Cell.String() + ": " + c.words }

// Shade is the cell's place on the scale.
func (c *gainCell) Shade() shade {
	if c.basis == nothing {
		return unshaded
	}
	return shadeOf(c.ratio)
}

// shade is a step of the overview's scale.
type shade struct {
	// Name gives the ratios that have it, for the legend.
	Name      string
	Fill, Ink string
	// upTo is the highest of them, in hundredths.
	upTo float64
}

const darkInk, lightInk = "#1c1c1c", "#ffffff"

// The scale runs from blue to orange, which every common colour blindness tells
// apart, and darkens away from 1.
var (
	scale = []shade{
		{"≤ 0.35", "#08468b", lightInk, 35},
		{"≤ 0.50", "#2171b5", lightInk, 50},
		{"≤ 0.65", "#6baed6", darkInk, 65},
		{"≤ 0.80", "#a3cce6", darkInk, 80},
		{"≤ 0.97", "#d3e6f5", darkInk, 97},
		{"even", "#f0f0f0", darkInk, 102},
		{"≥ 1.03", "#fdd3a0", darkInk, 119},
		{"≥ 1.20", "#f1913c", darkInk, math.Inf(1)},
	}
	unshaded = shade{Fill: "#ffffff", Ink: darkInk}
)

// shadeOf goes by the figure as it is printed, so that equal figures look alike.
func shadeOf(ratio float64) shade {
	return scale[slices.IndexFunc(scale, func(s shade) bool { return math.Round(100*ratio) <= s.upTo })]
}
