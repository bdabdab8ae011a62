package table_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// withOwn returns an entry of a kind with a parameter of each sort, whose word is the given one.
func withOwn(t *testing.T, plain kind.Kind, w solver.Decimal, word string) table.Entry {
	t.Helper()
	own, err := kind.Declare("Beam-width=1..100000:log", "decay=-0.5..2000.0", "rate=1e-9..1e-5:log", "tie="+word+",low")
	if err != nil {
		t.Fatal(err)
	}
	cell := table.Cell{Row: table.Row{Domain: "mine", Heuristic: "h"}, W: w}.As(plain)
	v := plain.With(own).Defaults(w)
	origin := &table.Origin{MeanExpansions: 12.5, Trials: 3, Low: v.Lambda, High: v.Lambda, Max: w, Sampler: "*my.Sampler"}
	return table.Entry{Cell: cell, Parameters: own, Origin: origin}.With(v)
}

func writtenAs(t *testing.T, format sheet.Format, entries ...table.Entry) string {
	t.Helper()
	var file strings.Builder
	if err := table.Table(entries).Write(&file, format); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// The fixtures are exports of studies/testdata/v3.db. Those with no parameters of a runner's have the new
// columns under the old version number.
func TestVersion3ReadsWholeAndIsWrittenAsItWas(t *testing.T) {
	for name, want := range map[string][]string{
		"lambda": {
			`λ = 1.2000; 333.75 generated; cost 0; budget 0; {0 0 0}; fresh "0ecd2a71cacd5560"`,
			`λ = 1.0000; 69.125 expansions; cost 1.16; budget 0; {0 0 0}; fresh ""`,
			`λ = 0.6667; NaN expansions; cost 0; budget 12000; {8 0 127.5}; fresh ""`,
		},
		"own": {`λ = 2.0000, tie = low, width = 32; 222 expansions; cost 0; budget 0; {0 0 0}; fresh ""`},
		"xbae": {
			`λ = 0.0625, γ = 0.9688, ω = 3.0312, share = 0.5000, turn = fixed, decay = 0.5, tie = low, width = 32; ` +
				`0.213 seconds; cost 0; budget 0; {0 0 0}; fresh ""`,
		},
	} {
		for _, format := range []sheet.Format{sheet.CSV, sheet.JSON} {
			file, readErr := os.ReadFile("testdata/v3-" + name + "." + string(format))
			entries, err := table.Parse("v3", file)
			if err := errors.Join(readErr, err); err != nil {
				t.Fatal(err)
			}
			if written := writtenAs(t, format, entries...); written != string(file) {
				t.Errorf("%s as %s is written back as\n%s", name, format, written)
			}
			var read []string
			for _, e := range entries {
				o := e.Origin
				read = append(read, fmt.Sprintf("%s; %g %s; cost %g; budget %g; %v; fresh %q",
					e.Kind().Describe(e.Values()), o.Mean(), o.Objective, o.MaxCostRatio, o.Budget, o.Partial,
					o.Confirmed.Fingerprint))
			}
			if !slices.Equal(read, want) {
				t.Errorf("%s as %s reads as %#v", name, format, read)
			}
		}
	}
}

func TestOwnParametersReadBack(t *testing.T) {
	respelled := withOwn(t, kind.Single, 4*solver.One, "x")
	respelled.Parameters, _ = kind.Declare("beam_width=a,b")
	respelled = respelled.With(respelled.Kind().Defaults(respelled.W))
	for word := range strings.FieldsSeq(`high =cmd|x - NA none 007 -1.5 '=a "q" a−b true 1.000`) {
		entries := table.Table{table.Published()[0], respelled}
		for _, k := range kind.All() {
			entries = append(entries, withOwn(t, k, 2*solver.One, word))
		}
		for _, format := range []sheet.Format{sheet.CSV, sheet.JSON} {
			file := writtenAs(t, format, entries...)
			if read, err := table.Parse("own", []byte(file)); err != nil || !reflect.DeepEqual(read, entries) {
				t.Errorf("%s reads as %+v; error %v", file, read, err)
			}
		}
	}
}

func TestVersion3IsMarkedForOlderReaders(t *testing.T) {
	for k, marks := range map[kind.Kind]int{kind.Single: 1, kind.PerDirection: 1, kind.XBAE: 2} {
		e := withOwn(t, k, 2*solver.One, "high")
		csv, json := writtenAs(t, sheet.CSV, e), writtenAs(t, sheet.JSON, e)
		if strings.Count(csv, " (version 3),") != marks || !strings.Contains(json, `"version": 3,`) {
			t.Errorf("%s is written as\n%s%s", k, csv, json)
		}
	}
}

func TestAnObjectiveKeepsItsDigitsAndTheVersion(t *testing.T) {
	e := table.Published()[0]
	e.Origin = &table.Origin{Trials: 1, Objective: kind.Seconds, MeanObjective: 4.12345e-7, MeanExpansions: math.NaN()}
	json := writtenAs(t, sheet.JSON, e)
	if !strings.Contains(json, `"version": 1,`) || !strings.Contains(json, `"mean_expansions": null`) {
		t.Error(json)
	}
	for _, file := range []string{json, writtenAs(t, sheet.CSV, e)} {
		read, err := table.Parse("seconds", []byte(file))
		if err != nil {
			t.Fatal(err)
		}
		if o := read[0].Origin; o.Objective != kind.Seconds || o.Mean() != 4.12345e-7 || !math.IsNaN(o.MeanExpansions) {
			t.Errorf("%s reads as %+v", file, o)
		}
	}
}

func TestOwnValuesAsASpreadsheetSavesThem(t *testing.T) {
	const header = "domain;heuristic;w;lambda;per_direction;parameters;n\nd;h;2;"
	for row, want := range map[string]string{
		"0.5;FALSE (VERSION 3);n=1..9999;1,500":    "n=1500",
		"0,5;false (version 3);n=1..9999;1.500":    "n=1500",
		"0,5;;n=0.0..9999;1,500":                   "n=1.5",
		"0,5;;n=-1.0..1;−0,25":                     "n=-0.25",
		"0.5;;n=1e-9..1:log;1E-07":                 "n=0.0000001",
		"0.5;false\u00a0(version\u00a03);n=1..9;4": "n=4",
		"0.5;;n=1..9;3.0":                          "n=3",
		"0,5;;n=0.5,true;0,50":                     "n=0.5",
		"0.5;;n=0.5,true;TRUE":                     "n=true",
		"0.5;;my own remark;3":                     "",

		"1;;n=0.0..9999;1,500":           "may be decimal or not",
		"0.5;;n=1..9;10":                 "outside the range",
		"0.5;;n=1..9;2.5":                "whole numbers",
		"0.5;;n=a,b;c":                   "choose one of a, b",
		"0.5;false (version 3);n=1..9;":  "has no value for it",
		"0.5;false (version 3);;3":       "does not declare them",
		"0.5;false (version 3);n=9..1;3": "lower end first",
		"0.5;false (version 4);n=1..9;3": "use a newer lambdatune",
	} {
		read, err := table.Parse("saved", []byte(header+row))
		if err == nil && read[0].Own.String() != want || err != nil && (want == "" || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s reads as %+v with error %v, not as %q", row, read, err, want)
		}
	}
	if _, err := table.Parse("twice", []byte("domain,heuristic,w,lambda,parameters,n,N\nd,h,2,1,n=1..9,2,3")); err == nil {
		t.Error("one of two values was taken in silence")
	}
}

func TestValuesThatLostTheirDeclarationAreNotDroppedInSilence(t *testing.T) {
	entries := table.Table{withOwn(t, kind.Single, 2*solver.One, "a"), withOwn(t, kind.Single, 3*solver.One, "a")}
	for _, count := range []int{1, 2} {
		file := strings.Replace(writtenAs(t, sheet.JSON, entries...), entries[0].Parameters.String(), "", count)
		if _, err := table.Parse("lost", []byte(file)); err == nil || !strings.Contains(err.Error(), "does not declare") {
			t.Errorf("with %d lost, the error is %v", count, err)
		}
	}
}

func TestBetweenTwoWeightsOwnValuesAreTheNearerOnes(t *testing.T) {
	entries := table.Table{withOwn(t, kind.XBAE, 2*solver.One, "near"), withOwn(t, kind.XBAE, 5*solver.One, "far")}
	cell := entries[0].Cell
	cell.W = 3 * solver.One
	if v, err := entries.InterpolateValues(cell); err != nil || v.Own != entries[0].Own {
		t.Errorf("got %+v, error %v", v, err)
	}
	entries[1].Parameters, entries[1].Own = kind.Declared{}, kind.Own{}
	if _, err := entries.InterpolateValues(cell); err == nil || !strings.Contains(err.Error(), "other parameters") {
		t.Errorf("between unlike studies, the error is %v", err)
	}
}

func TestEveryFormatHasOwnValuesAsText(t *testing.T) {
	for _, k := range kind.All() {
		e := withOwn(t, k, 2*solver.One, `=<b>$\x`)
		for format, word := range map[sheet.Format]string{
			sheet.Text: `=<b>$\x`, sheet.CSV: `,'=<b>$\x`, sheet.Markdown: `=&lt;b&gt;\$\\x`,
			sheet.LaTeX: `=\textless{}b\textgreater{}\$\textbackslash{}x`, "cpp": `"tie", "=<b>$\134x", 0}`,
		} {
			file := cppHeader(t, e)
			if format != "cpp" {
				file = writtenAs(t, format, e)
			}
			for _, want := range []string{word, "Beam-width", "316", "0.0000001", "my.Sampler"} {
				if !strings.Contains(file, want) {
					t.Errorf("no %s in\n%s", want, file)
				}
			}
		}
	}
}

func TestShippedTablesComeWithTheirErrors(t *testing.T) {
	builtin, err := table.Shipped(table.BuiltinTable)
	if err != nil || !reflect.DeepEqual(builtin, slices.Concat(table.Builtin(), table.BuiltinXBAE())) {
		t.Errorf("%d entries, error %v", len(builtin), err)
	}
	if _, err := table.Shipped("mine"); err == nil {
		t.Error("an unknown name gives no error")
	}
}
