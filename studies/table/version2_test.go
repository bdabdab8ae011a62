package table_test

import (
	"bytes"
	"errors"
	"os"
	"reflect"
	"testing"

	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// An export holds one kind of study, so each has its fixtures. Those of WBAE* have the new
// columns under the old version number, which the first release can still read.
func TestVersion2ReadsWholeAndIsWrittenAsItWas(t *testing.T) {
	for k, want := range map[kind.Kind]struct {
		entries, checked int
		label, values    string
		confirmed        bool
	}{
		kind.Single:       {3, 1, "", "λ = 1.0000", true},
		kind.PerDirection: {1, 0, "", "λ = 0.3281/1.2000", false},
		kind.XBAE:         {1, 0, "second", "λ = 0.1736, γ = 0.9711, ω = 1.4289, share = 0.5000, turn = fewest", true},
	} {
		var tables []table.Table
		for _, format := range []sheet.Format{sheet.CSV, sheet.JSON} {
			file, readErr := os.ReadFile("testdata/v2-" + string(k) + "." + string(format))
			read, err := table.Parse("v2", file)
			var written bytes.Buffer
			if err := errors.Join(readErr, err, read.Write(&written, format)); err != nil || len(read) != want.entries || !bytes.Equal(written.Bytes(), file) {
				t.Fatalf("%s as %s gives\n%s\nerror %v", k, format, &written, err)
			}
			tables = append(tables, read)
		}
		e := tables[0][want.checked]
		if e.Kind() != k || e.Label != want.label || k.Describe(e.Values()) != want.values || (e.Origin.Confirmed.Within > 1) != want.confirmed {
			t.Errorf("%s reads as %s, with %s and %+v", k, e.Cell, k.Describe(e.Values()), e.Origin)
		}
		if !reflect.DeepEqual(tables[0], tables[1]) {
			t.Errorf("%s: the CSV reads as %+v, and the JSON as %+v", k, tables[0], tables[1])
		}
	}
}
