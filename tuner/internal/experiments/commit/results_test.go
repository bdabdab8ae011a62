package main

import (
	"testing"

	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
)

func TestOnlyTimesAndFurtherColumnsMayDiffer(t *testing.T) {
	printed := func(text string) []result {
		rows, err := harness.ParseCSV(text)
		if err != nil {
			t.Fatal(err)
		}
		return []result{{"solve", rows}}
	}
	theirs := printed("cost,expansions,seconds\n5,20,0.1\n7,30,0.2")
	for ours, equal := range map[string]bool{
		"cost,expansions,seconds\n5,20,0.3\n7,30,0.4":          true,
		"expansions,new,cost\n20,a,5\n30,b,7":                  true,
		"cost,expansions,seconds\n5,20,0.1\n7,31,0.2":          false,
		"cost,expansions,seconds\n5,20,0.1\n,30,0.2":           false,
		"cost,seconds\n5,0.1\n7,0.2":                           false,
		"cost,expansions,seconds\n5,20,0.1":                    false,
		"cost,expansions,seconds\n5,20,0.1\n7,30,0.2\n1,1,0.1": false,
	} {
		if err := compare(printed(ours), theirs); (err == nil) != equal {
			t.Errorf("%q: %v", ours, err)
		}
	}
}
