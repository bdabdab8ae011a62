package typeset

import (
	"math"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/results"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

func TestFiguresReadAsInAPaper(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 0.29: "0.29", 7: "7.0", 9.96: "10", 417.4: "417", 999.6: "1.0K", 2340: "2.3K", 54_321: "54K",
		999_700: "1.0M", 2.3e6: "2.3M", 4.1e10: "41G", -2340: "-2.3K",
	} {
		if got := count(x, math.Round).plain; got != want {
			t.Errorf("a mean of %v reads %s, want %s", x, got, want)
		}
	}
	for x, want := range map[float64]string{
		0: "0 ms", 4e-6: "0.004 ms", 6.1e-5: "0.06 ms", 9.9e-5: "0.10 ms", 0.00234: "2.3 ms", 0.054: "54 ms",
		0.9996: "1.0 s", 59.28: "59 s", 4321: "4321 s",
	} {
		if got := duration(x, math.Round).plain; got != want {
			t.Errorf("%v seconds read %s, want %s", x, got, want)
		}
	}
	for x, want := range map[float64]string{999.9: "999", 2399: "2.3K", 2300: "2.3K"} {
		if got := count(x, math.Floor).plain; got != want {
			t.Errorf("a lower bound of %v reads %s, want %s", x, got, want)
		}
	}
}

func result(algorithm solver.Algorithm, policy studies.Policy, w, expansions float64) results.Result {
	return results.Result{Score: studies.Score{
		Cell:      table.Cell{Row: table.Row{Domain: "hanoi", Size: "12", Heuristic: "pdb-10+2"}, W: solver.Round(w)},
		Contender: studies.Contender{Algorithm: algorithm, Policy: policy},
		TestSet:   "test", Bound: solver.GCD, Instances: 10, Solved: 10,
		MeanExpansions: expansions, MeanCostRatio: math.NaN(),
	}}
}

func TestATableJoinsKindsAndMarksItsCells(t *testing.T) {
	shaped := result(solver.XBAE, studies.Tuned, 2, 54_400)
	stopped, finished := result(solver.WA, "", 2, 1999), result(solver.WA, "", 3, 700)
	shaped.Tunes, shaped.Table, stopped.Solved, finished.Tunes = solver.XBAE, studies.Builtin, 9, solver.XBAE
	again := result(solver.WA, "", 3, 100)
	again.Solved = 1
	tables := Results([]results.Result{
		shaped, result(solver.WBAE, studies.Tuned, 2, 54_100), result(solver.WBAE, "1/w²", 2, 2.3e6),
		result(solver.WBAE, "1/W^2", 3, 800), stopped, again, finished,
	}, []solver.Decimal{solver.One})
	if len(tables) != 2 || tables[0].Name != "expansions_hanoi-12" || tables[1].Name != "time_hanoi-12" {
		t.Fatalf("the tables are %v", tables)
	}
	const rows = `WA* & -- & ${\geq}$1.9K & \textbf{700} \\
\midrule
WBAE*, $\lambda = 1/W^2$ & -- & 2.3M & 800 \\
WBAE*, $\lambda^*$ & -- & \textbf{54K} & -- \\
XBAE*, built-in & -- & \textbf{54K} & -- \\
`
	for _, want := range []string{rows, "ToH-12, PDB (10+2)", "Not run", "A lower bound"} {
		if !strings.Contains(tables[0].LaTeX, want) {
			t.Errorf("no %s in\n%s", want, tables[0].LaTeX)
		}
	}
	var csv strings.Builder
	err := sheet.Write(&csv, sheet.CSV, tables[0].CSV)
	if want := `heuristic,algorithm,W=1,W=2,W=3
pdb-10+2,WA*,,>=1999,700
pdb-10+2,"WBAE*, λ = 1/W²",,2300000,800
pdb-10+2,"WBAE*, λ*",,54100,
pdb-10+2,"XBAE*, built-in",,54400,
`; err != nil || csv.String() != want {
		t.Errorf("the CSV is\n%s%v", &csv, err)
	}
}

func TestOtherExperimentsHaveTablesOfTheirOwn(t *testing.T) {
	for want, change := range map[string]func(*results.Result){
		"expansions_hanoi-12_label-a-b":         func(r *results.Result) { r.Label = "A/b" },
		"expansions_hanoi-12_on-my.txt":         func(r *results.Result) { r.TestSet, r.Fingerprint = "x/my.txt", "f" },
		"expansions_hanoi-12_bound-alb":         func(r *results.Result) { r.Bound = solver.ALB },
		"expansions_hanoi-12_objective-seconds": func(r *results.Result) { r.Objective = "seconds" },
		"expansions_hanoi-12_runner":            func(r *results.Result) { r.Runner = "./solver" },
	} {
		usual, other := result(solver.WA, "", 2, 1), result(solver.WA, "", 2, 2)
		change(&other)
		if tables := Results([]results.Result{usual, other}, nil); len(tables) != 4 || tables[2].Name != want {
			t.Errorf("no table %s among %v", want, tables)
		}
	}
}

func TestAWideTableIsSplitAndLosesNoCell(t *testing.T) {
	for _, size := range []struct{ heuristics, weights, bands int }{{2, 9, 1}, {3, 9, 2}, {1, 40, 2}, {12, 2, 3}} {
		var all []results.Result
		for h := range size.heuristics {
			for w := range size.weights {
				r := result(solver.WA, "", float64(1+w), 54_000)
				r.Heuristic += strings.Repeat("0", h%3) + string(rune('a'+h))
				all = append(all, r)
			}
		}
		text := Results(all, nil)[0].LaTeX
		bands, cells := strings.Count(text, `\begin{tabular}`), strings.Count(text, "54K")
		if bands != size.bands || cells != len(all) {
			t.Errorf("%+v: %d bands and %d cells", size, bands, cells)
		}
	}
}
