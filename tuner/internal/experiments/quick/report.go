package main

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// outcome is a tuner's answer in one case, with its searches and those of the shipped values.
type outcome struct {
	benchCase
	by string
	answer
	searches, reference searches
}

func (o outcome) passes() float64 { return o.work / o.pass() }
func (o outcome) ratio() float64 {
	return floats.Sum(o.searches.expansions) / floats.Sum(o.reference.expansions)
}

func (o outcome) passesText() string { return bounded(o.passes(), 2, o.understated, false) }

func (o outcome) ratioText() string {
	r := studies.PairedRatio(o.searches.expansions, o.reference.expansions)
	estimate := bounded(r.Estimate, 3, o.searches.capped > 0, o.reference.capped > 0)
	return fmt.Sprintf("%s (%.2f–%.2f)", estimate, r.Low, r.High)
}

// bounded marks a figure whose true value may be higher, or lower, or either.
func bounded(x float64, decimals int, higher, lower bool) string {
	var mark string
	switch {
	case higher && lower:
		mark = "≈ "
	case higher:
		mark = "≥ "
	case lower:
		mark = "≤ "
	}
	return fmt.Sprintf("%s%.*f", mark, decimals, x)
}

func (b *benchmark) ourName(k kind.Kind) string {
	if k == kind.XBAE {
		return b.protocol + " XBAE*"
	}
	return b.protocol + " λ"
}

func (b *benchmark) report(outcomes []outcome) []sheet.Sheet {
	slices.SortStableFunc(outcomes, func(a, b outcome) int {
		return cmp.Or(a.shipped.Compare(b.shipped.Cell), cmp.Compare(a.seed, b.seed))
	})
	byTuner := map[string][]outcome{}
	for _, o := range outcomes {
		byTuner[o.by] = append(byTuner[o.by], o)
	}
	tuners := []string{b.ourName(kind.Single), b.ourName(kind.XBAE)}
	setups := sheet.Sheet{Title: "The rivals, held to λ's work", Columns: []string{"tuner", "set-up"}}
	for _, rival := range b.rivals() {
		if len(byTuner[rival.Name]) > 0 {
			tuners = append(tuners, rival.Name)
			setups.Add(sheet.String(rival.Name), sheet.String(rival.Setup))
		}
	}
	sheets := []sheet.Sheet{b.shippedSheet(byTuner[string(shippedPart)])}
	summary := sheet.Sheet{
		Title: "Summary. Capped searches make a figure a lower bound (≥), an upper bound (≤) or neither (≈)",
		Columns: []string{
			"tuner", "studies", "passes, on average",
			"expansions over the shipped values', geometric mean", "worst cell",
		},
	}
	for _, name := range tuners {
		if own := byTuner[name]; len(own) > 0 {
			sheets = append(sheets, tunerSheet(name, own))
			summary.Add(summarize(name, own)...)
		}
	}
	return append(sheets, setups, summary)
}

func (b *benchmark) shippedSheet(outcomes []outcome) sheet.Sheet {
	s := sheet.Sheet{
		Title: fmt.Sprintf("The shipped values on %d new instances, capped at %d times their mean on the tuning set",
			b.instances, capFactor),
		Columns: []string{"cell", "seed", "expansions in a pass", "mean expansions", "capped"},
	}
	for _, o := range outcomes {
		s.Add(sheet.String(o.shipped.Cell.String()), sheet.Int(o.seed), sheet.Fixed(o.pass(), 0),
			sheet.Fixed(stat.Mean(o.searches.expansions, nil), 0), sheet.Int(o.searches.capped))
	}
	return s
}

func tunerSheet(name string, outcomes []outcome) sheet.Sheet {
	s := sheet.Sheet{
		Title: name + ": expansions over the shipped values', with 95% bootstrap intervals",
		Columns: []string{
			"cell", "seed", "passes", "ratio", "capped", "rests on instances", "left out as too hard", "values",
		},
	}
	for _, o := range outcomes {
		s.Add(sheet.String(o.cellName()), sheet.Int(o.seed), sheet.String(o.passesText()), sheet.String(o.ratioText()),
			sheet.Int(o.searches.capped), sheet.Int(o.instances), sheet.Int(o.leftOut),
			sheet.String(o.kind().Describe(o.values)))
	}
	return s
}

func (o outcome) cellName() string { return o.shipped.As(kind.Single).String() }

func summarize(name string, outcomes []outcome) []sheet.Value {
	var passes, ratios []float64
	var understated, capped, referenceCapped bool
	for _, o := range outcomes {
		passes, ratios = append(passes, o.passes()), append(ratios, o.ratio())
		understated = understated || o.understated
		capped, referenceCapped = capped || o.searches.capped > 0, referenceCapped || o.reference.capped > 0
	}
	worst := outcomes[floats.MaxIdx(ratios)]
	return []sheet.Value{
		sheet.String(name), sheet.Int(len(outcomes)),
		sheet.String(bounded(stat.Mean(passes, nil), 2, understated, false)),
		sheet.String(bounded(stat.GeometricMean(ratios, nil), 3, capped, referenceCapped)),
		sheet.String(bounded(worst.ratio(), 3, capped, worst.reference.capped > 0) + ", " + worst.cellName()),
	}
}
