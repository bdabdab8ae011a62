package studies_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// testdata/v2.csv is what the version that wrote the fixture reads from it. It has a study of each
// kind, a labelled one and a runner's, with two confirmations, and tests in which one rival was capped.
func TestVersion2OpensWhole(t *testing.T) {
	path, want := filepath.Join(t.TempDir(), "v2.db"), string(contents(t, "testdata/v2.csv"))
	check(t, os.WriteFile(path, contents(t, "testdata/v2.db"), 0o666))
	read := func() string {
		db := open(t, path, studies.ReadOnly)
		all, err := db.Studies(t.Context())
		check(t, err)
		got := bytes.NewBufferString(dump(t, db))
		for i := range all {
			if all[i].Confirmation != nil {
				check(t, sheet.Write(got, sheet.CSV, all[i].FinalistSheet()))
			}
			set, err := db.TuningSet(t.Context(), &all[i])
			check(t, err)
			names := make([]string, len(set))
			for i, instance := range set {
				names[i] = instance.Name
			}
			got.WriteString(strings.Join(names, ",") + "\n")
		}
		check(t, db.Close())
		return got.String()
	}
	if got := read(); got != want || !bytes.Equal(contents(t, path), contents(t, "testdata/v2.db")) {
		t.Errorf("the database has changed, or reads as\n%s\nwant\n%s", got, want)
	}
	if touch(t, path); read() != want {
		t.Errorf("after a write, the database reads as\n%s", read())
	}
}
