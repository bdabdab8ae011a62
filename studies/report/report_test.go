package report_test

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/report"
	"github.com/lambdatune/lambdatune/studies/table"
)

func study(domain string, values ...float64) studies.Study {
	s := studies.Study{Cell: table.Cell{Row: table.Row{Domain: domain, Heuristic: "h"}, W: solver.One}}
	for i, value := range values {
		trial := studies.Trial{Number: i, Lambda: solver.Both(solver.Decimal(1000 * i)), State: studies.Complete, Value: value}
		if math.IsNaN(value) {
			trial.State = studies.Pruned
		}
		s.Trials = append(s.Trials, trial)
	}
	return s
}

func TestFiguresOfAwkwardStudiesAreWellFormedAndNamedApart(t *testing.T) {
	all := []studies.Study{study("<a>", 0, 0), study("&a", 0, 5), study("a", 7), study("wide", 1e-9, 1e15), study("none", math.NaN())}
	names := map[string]bool{}
	for _, figure := range report.Figures(all) {
		names[figure.Name] = true
		svg, err := figure.SVG()
		pdf, pdfErr := figure.PDF()
		for decoder := xml.NewDecoder(strings.NewReader(string(svg))); err == nil; {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) || pdfErr != nil || strings.Contains(string(svg), "NaN") || !strings.HasPrefix(string(pdf), "%PDF") {
			t.Errorf("%s: errors %v and %v", figure.Name, err, pdfErr)
		}
	}
	if len(names) != 8 {
		t.Errorf("four studies with values give the figures %v", names)
	}
}
