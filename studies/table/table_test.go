package table_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

func ExampleTable_Lookup() {
	// table.Load reads a file that `lambdatune export` wrote.
	entry, err := table.Published().Lookup(table.Cell{Row: table.Row{Domain: "stp", Heuristic: "md"}, W: solver.Round(1.5)})
	fmt.Println(entry.Lambda.Forward, err)
	// Output: 0.0296 <nil>
}

func TestPublishedHas97Cells(t *testing.T) {
	if published := table.Published(); len(published) != 97 || len(published.Rows()) != 11 {
		t.Errorf("%d cells in %d rows", len(published), len(published.Rows()))
	}
}

func TestBuiltinHasEveryCellOfAppendixF(t *testing.T) {
	builtin, published := table.Builtin(), table.Published()
	for _, row := range published.Rows() {
		for _, w := range published.Weights() {
			paired := (row.Domain == "hanoi" || row.Domain == "pancake") && w > solver.One && w <= 2*solver.One
			for _, perDirection := range []bool{false, paired} {
				if _, err := builtin.Lookup(table.Cell{Row: row, W: w, PerDirection: perDirection}); err != nil {
					t.Error(err)
				}
			}
			if _, err := table.BuiltinXBAE().Lookup(table.Cell{Row: row, W: w, Tunes: solver.XBAE}); err != nil {
				t.Error(err)
			}
		}
	}
	if len(builtin) != 99+30 {
		t.Errorf("%d entries", len(builtin))
	}
}

func TestBuiltinXBAEIsATableOfItsOwn(t *testing.T) {
	shipped := table.BuiltinXBAE()
	if len(shipped) == 0 || len(shipped.Select(table.Filter{Tunes: solver.XBAE})) < len(shipped) {
		t.Fatalf("its kinds and labels are %v", shipped.Families())
	}
	shipped[0].Origin.Trials = -1
	if table.BuiltinXBAE()[0].Origin.Trials < 0 {
		t.Error("a caller has changed the shipped table")
	}
}

func TestShippedXBAEInterpolatesToPermittedValues(t *testing.T) {
	random, shipped := rand.New(rand.NewPCG(5, 6)), table.BuiltinXBAE()
	for _, row := range shipped.Rows() {
		weights := shipped.Select(table.Filter{Domains: []string{row.Domain}, Heuristics: []string{row.Heuristic}, Tunes: solver.XBAE}).Weights()
		for range 200 {
			i := random.IntN(len(weights) - 1)
			w := weights[i] + solver.Decimal(random.Int64N(int64(weights[i+1]-weights[i])))
			values, err := shipped.InterpolateValues(table.Cell{Row: row, W: w, Tunes: solver.XBAE})
			if err := errors.Join(err, values.Params(solver.XBAE, w).Validate()); err != nil {
				t.Fatalf("%s at W = %s: %v", row, w, err)
			}
		}
	}
}

var awkward = table.Table{
	{Cell: table.Cell{Row: table.Row{Domain: `=A<&_%"x`, Heuristic: "'h, 2"}, W: 17_000, PerDirection: true, Label: "=a, b"}, Lambda: solver.Lambda{Forward: 1, Backward: 17_000}, Origin: &table.Origin{
		MeanExpansions: 12.25, Low: solver.Lambda{Backward: 9}, High: solver.Lambda{Forward: 8, Backward: 17_000}, Trials: 3, Seed: 1<<62 + 1,
		Protocol: "fast", TuningSet: "-a;b.txt", Fingerprint: "0012e4", Program: "0.1.0", Incomplete: "3 of 50 trials",
		Method: "1+2", TestFingerprint: "77e1", Min: 1, Max: 17_000, Runner: `sh "my solver"`, TestSet: "random:5:2", Flags: []string{"--diagonal=sqrt2", `--maps=/my "maps", all`},
	}},
	table.Published()[0],
	{
		Cell:   table.Cell{Row: table.Published()[0].Row, W: 50_000, Tunes: solver.XBAE},
		Lambda: solver.Both(50_000), Shape: solver.Shape{Gamma: -30_000, Omega: 130_000, Share: 1, Turn: solver.Fewest},
	},
}

func TestTablesReadBackWhole(t *testing.T) {
	for _, format := range []sheet.Format{sheet.CSV, sheet.JSON} {
		var file bytes.Buffer
		if err := awkward.Write(&file, format); err != nil {
			t.Fatal(err)
		}
		if got, err := table.Parse("t", file.Bytes()); err != nil || !reflect.DeepEqual(got, awkward) {
			t.Errorf("%s reads back as %+v, error %v", &file, got, err)
		}
	}
}

func TestLookupSaysWhatThereIs(t *testing.T) {
	for want, cell := range map[string]table.Cell{
		"only for W = 1.2, 1.5, 1.7, 2, 3, 5, 10": {Row: table.Row{Domain: "stp", Heuristic: "md-4"}, W: solver.One},
		"stp 4x4 md, stp 4x4 md-4":                {Row: table.Row{Domain: "stp"}, W: 2 * solver.One},
		"no λ* for stp 3x3 md":                    {Row: table.Row{Domain: "stp", Size: "3x3", Heuristic: "md"}, W: solver.One},
		"no per-direction λ*":                     {Row: table.Row{Domain: "dao"}, W: solver.One, PerDirection: true},
	} {
		if _, err := table.Published().Lookup(cell); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", cell, err, want)
		}
	}
}

const jsonTop = `{"format": "lambdatune-table", "version": 1, "entries": [` + "\n"

func TestBadTablesAreRefusedWithTheirPlace(t *testing.T) {
	const header = "domain,heuristic,w,lambda\n"
	for text, want := range map[string]string{
		"":                                      "no row names the columns",
		header + "stp,md,2,2.5":                 "line 2: λ = 2.5 is out of range",
		header + "stp,md,0.5,0":                 "line 2: the weight W = 0.5 is out of range",
		header + "stp,md,2,Inf":                 "line 2: column lambda",
		header + "stp,md,2":                     "line 2: the row ends before",
		header + "stp,md,1,5,0,25":              "line 2: the row has more fields",
		header + "stp,md,2,1\n\nSTP,md,2.0,0.5": "line 4: stp md W=2 is also given on line 2",
		`{"format": "lambdatune-table", "version": 4, "entries": 7}`:      "format version 4",
		"algorithm," + header + "xbae,stp,md,2,1":                         "line 2: the row is for xbae, but has no gamma",
		"gamma,omega,share,turn," + header + "0.4,2,0.5,fixed,stp,md,2,1": "line 2: γ = 0.4 is out of range",
		"trials," + header + "2.5,stp,md,2,1":                             `line 2: column trials: "2.5" is not a whole number`,
		jsonTop + "{\"w\": 2},\n]}":                                       "line 2: JSON allows no comma before ]",
		jsonTop + "{\"w\": 2,\n}]}":                                       "line 2: JSON allows no comma before }",
		jsonTop + "{}\n{}]}":                                              "line 2: a comma is missing",
		jsonTop + "\n{'w': 2}]}":                                          "line 3: JSON has text in straight double quotes",
		"// tuned\n" + jsonTop + "]}":                                     "line 1: JSON allows no comments",
		jsonTop + "{\"w\": 2\n":                                           "line 2: the file ends before",
		jsonTop + "\n7]}":                                                 "entry 1 (line 3): it is not an object",
		jsonTop + `{"lambda": 1, "Lambda": 2}]}`:                          "entry 1 (line 2): lambda is given twice",
		jsonTop + "{\"label\": \"caf\xe9\"}]}":                            "line 2 is not UTF-8",
		`[{"w": 2}]`:                                                      "not a λ* table",
		`{"entries": []}`:                                                 "not a λ* table",
	} {
		if _, err := table.Parse("t", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}

var spreadsheets = []string{
	jsonTop + `{"Domain": "stp", "heuristic": "md", "W": 1.5, "Lambda": 0.0296, "trials": NaN, "label": None, "size": {}}]}`,
	`"","domain","heuristic","w","lambda","label"` + "\n" + `"1","stp","md",1.5,0.0296,NA` + "\n" + `"2",NA,NA,NA,NA,NA`,
	"\ufeffλ* table\r\n\r\nDomain;Heuristic;W;Lambda;Per direction\r\nSTP;MD;1,5;0,0296;FALSE\r\n;;;;\r\nstp;md;2;;\r\n",
	"sep=,\ndomain,heuristic,w,lambda\nstp,md,\"1,5\",\"2,96E-02\"\n",
	"\xff\xfe" + strings.Join(strings.Split("w\tlambda\tdomain\theuristic\n1.50\t.0296\tstp\tmd\n", ""), "\x00") + "\x00",
	"\x00" + strings.Join(strings.Split("domain,heuristic,w,lambda\r\r\nstp,md,1.5,0.0296", ""), "\x00"),
	"\ufeff\ufeffdomain,heuristic,w,lambda\nstp,md,1.5,0.0296",
	`{"format": "lambdatune-table", "version": 1.0, "entries": [{"domain": " stp ", "heuristic": "md", "w": "1.5", "lambda": 0.0296}]}`,
}

func TestTablesComeBackFromSpreadsheets(t *testing.T) {
	want := table.Table{{Cell: table.Cell{Row: table.Row{Domain: "stp", Heuristic: "md"}, W: 15_000}, Lambda: solver.Both(296)}}
	for _, text := range spreadsheets {
		if got, err := table.Parse("t", []byte(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q reads as %+v, error %v", text, got, err)
		}
	}
}

func TestMissingValuesAreEmpty(t *testing.T) {
	names := strings.Fields("lambda_backward size per_direction incomplete seed runner test_set flags label algorithm gamma omega share turn within method")
	parse := func(word string) (fromCSV, fromJSON table.Table, err error) {
		cells := strings.Repeat(","+word, len(names))
		fromCSV, csvErr := table.Parse("t", []byte("domain,heuristic,w,lambda,trials,known,"+strings.Join(names, ",")+"\nown,h,2,1,5,best"+cells+"\nown,h,3,"+word+",5,best"+cells))
		entry := `{"domain": "own", "heuristic": "h", "w": 2, "lambda": 1, "trials": 5, "known": "best"`
		for _, name := range names {
			entry += fmt.Sprintf(", %q: %q", name, word)
		}
		fromJSON, jsonErr := table.Parse("t", []byte(jsonTop+entry+"}]}"))
		return fromCSV, fromJSON, errors.Join(csvErr, jsonErr)
	}
	want, _, err := parse("")
	if err != nil || len(want) != 1 || !math.IsInf(want[0].Origin.Confirmed.Within, 1) {
		t.Fatalf("read as %+v, error %v", want, err)
	}
	for _, word := range strings.Fields(`NA <NA> #N/A n/a NaN nan None NULL null \N missing . #NV`) {
		if fromCSV, fromJSON, err := parse(word); err != nil || !reflect.DeepEqual(fromCSV, want) || !reflect.DeepEqual(fromJSON, want) {
			t.Errorf("with %s, read as %+v and %+v, error %v", word, fromCSV, fromJSON, err)
		}
	}
}

func TestANameMayLookLikeAMissingValue(t *testing.T) {
	want := table.Cell{Row: table.Row{Domain: "NA", Size: "None", Heuristic: "none"}, W: 20_000, Label: "NA"}
	files := []string{
		`"domain","size","heuristic","w","lambda","label","runner"` + "\n" + `"NA","None","none",2,1,"NA",NA`,
		jsonTop + `{"domain": "NA", "size": "None", "heuristic": "none", "w": 2, "lambda": 1, "label": "NA", "within": "NA", "runner": null}]}`,
	}
	for _, format := range []sheet.Format{sheet.CSV, sheet.JSON} {
		var file strings.Builder
		if err := (table.Table{{Cell: want}}).Write(&file, format); err != nil {
			t.Fatal(err)
		}
		files = append(files, file.String())
	}
	for _, file := range files {
		if got, err := table.Parse("t", []byte(file)); err != nil || len(got) != 1 || got[0].Cell != want {
			t.Errorf("%s reads as %+v, error %v", file, got, err)
		}
	}
}

func TestThousandsSeparatorsFollowTheDecimalMark(t *testing.T) {
	for _, row := range []string{"hanoi;12.0;2;0.5;50;2,739.5", "hanoi;12,0;2;0,5;50;2.739,5", "hanoi;12;2;0,5;50;2\u00a0739,5"} {
		got, err := table.Parse("t", []byte("heuristic;domain;size;w;lambda;trials;mean_expansions\npdb-6+6;"+row))
		if err != nil || got[0].Size != "12" || got[0].Origin.MeanExpansions != 2739.5 {
			t.Errorf("%q reads as %+v, error %v", row, got, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range spreadsheets {
		f.Add([]byte(text))
	}
	for _, format := range []sheet.Format{sheet.CSV, sheet.JSON} {
		var file bytes.Buffer
		_ = awkward.Write(&file, format) // TestTablesReadBackWhole checks it
		f.Add(file.Bytes())
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		parsed, _ := table.Parse("t", content)
		for _, e := range parsed {
			for _, w := range []solver.Decimal{e.W, e.W + 1} {
				values, err := parsed.InterpolateValues(table.Cell{Row: e.Row, W: w, PerDirection: e.PerDirection, Tunes: e.Tunes, Label: e.Label})
				if invalid := values.Params(e.Tunes, w).Validate(); err == nil && invalid != nil {
					t.Error(invalid)
				}
			}
		}
	})
}

func TestVersion1ReadsWholeAndIsWrittenAsItWas(t *testing.T) {
	for _, format := range []sheet.Format{sheet.CSV, sheet.JSON} {
		want, readErr := os.ReadFile("testdata/v1." + string(format))
		read, err := table.Parse("v1", want)
		var got bytes.Buffer
		if err := errors.Join(readErr, err, read.Write(&got, format)); err != nil || len(read) != 3 || !bytes.Equal(got.Bytes(), want) {
			t.Errorf("%s gives\n%s\nerror %v", format, &got, err)
		}
	}
}
