package instances_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
)

// The vectors come from an independent implementation of docs/search.md.
func TestSearchVectorsMatchExactly(t *testing.T) {
	content, err := os.ReadFile("testdata/search-vectors.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	if err != nil || len(rows) != 1+258 {
		t.Fatalf("read %d rows, error %v", len(rows), err)
	}
	decimal := func(text string) solver.Decimal {
		d, _ := solver.ParseDecimal(text) // λ is empty, so 0, for the other algorithms
		return d
	}
	var loader instances.Loader
	workspace := solver.NewWorkspace(nil)
	defer workspace.Release()
	for i, row := range rows[1:] {
		t.Run(fmt.Sprintf("line %d %s", i+2, strings.Join(row[:4], " ")), func(t *testing.T) {
			instance := loadText(t, &loader, domains.Name(row[0]), row[6]).Instances[0]
			task, err := instance.Task(row[1])
			if err != nil {
				t.Fatal(err)
			}
			found, err := task.Search(t.Context(), workspace, solver.Params{
				Algorithm: solver.Algorithm(row[2]), W: decimal(row[3]),
				Lambda: solver.Lambda{Forward: decimal(row[4]), Backward: decimal(row[5])},
			})
			got, want := fmt.Sprint(instance.Length(found.Cost), found.Expansions), row[7]+" "+row[8]
			if err != nil || got != want {
				t.Errorf("cost and expansions are %s, want %s (error %v)", got, want, err)
			}
		})
	}
}
