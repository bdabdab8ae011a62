package instances_test

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
)

// The vectors come from independent implementations of docs/how-it-works/search.md and docs/how-it-works/xbae.md.
func TestSearchVectorsMatchExactly(t *testing.T) {
	var loader instances.Loader
	workspace := solver.NewWorkspace(nil)
	defer workspace.Release()
	for file, count := range map[string]int{"search-vectors.csv": 258, "xbae-vectors.csv": 144} {
		content, err := os.ReadFile("testdata/" + file)
		if err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
		if err != nil || len(rows) != 1+count {
			t.Fatalf("read %d rows of %s, error %v", len(rows), file, err)
		}
		for i, row := range rows[1:] {
			field := map[string]string{"algorithm": string(solver.XBAE)}
			for column, name := range rows[0] {
				field[name] = row[column]
			}
			t.Run(fmt.Sprintf("%s line %d", file, i+2), func(t *testing.T) {
				instance := loadText(t, &loader, domains.Name(field["domain"]), field["instance"]).Instances[0]
				task, err := instance.Task(field["heuristic"])
				if err != nil {
					t.Fatal(err)
				}
				found, err := task.Search(t.Context(), workspace, paramsOf(field))
				got, want := fmt.Sprint(instance.Length(found.Cost), found.Expansions), field["cost"]+" "+field["expansions"]
				if err != nil || got != want {
					t.Errorf("cost and expansions are %s, want %s (error %v)", got, want, err)
				}
			})
		}
	}
}

func paramsOf(field map[string]string) solver.Params {
	decimal := func(text string) solver.Decimal {
		d, _ := solver.ParseDecimal(text) // a value that the algorithm does not take is empty, so 0
		return d
	}
	return solver.Params{
		Algorithm: solver.Algorithm(field["algorithm"]), W: decimal(field["w"]),
		Lambda: solver.Lambda{
			Forward:  decimal(cmp.Or(field["lambda_forward"], field["lambda"])),
			Backward: decimal(cmp.Or(field["lambda_backward"], field["lambda"])),
		},
		Shape: solver.Shape{Gamma: decimal(field["gamma"]), Omega: decimal(field["omega"]), Share: decimal(field["share"]), Turn: solver.Turn(field["turn"])},
	}
}
