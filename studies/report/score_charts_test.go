package report

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
)

// measured returns a contender's scores at W = 2, 3 and so on, given path costs and expansions by turns.
func measured(a solver.Algorithm, policy studies.Policy, bound solver.Bound, figures ...float64) []studies.Score {
	var scores []studies.Score
	row := table.Row{Domain: "<b>", Heuristic: "h"}
	for pair := range slices.Chunk(figures, 2) {
		scores = append(scores, studies.Score{
			Cell:      table.Cell{Row: row, W: solver.Round(float64(2 + len(scores)))},
			Contender: studies.Contender{Algorithm: a, Policy: policy},
			Bound:     bound, Instances: 5, Solved: 5, Ratio: studies.Interval{Estimate: math.NaN()},
			MeanCostRatio: pair[0], MeanExpansions: pair[1], MeanSeconds: 1 / pair[1],
		})
	}
	return scores
}

func TestTheGainAtEqualCost(t *testing.T) {
	single := measured(solver.WBAE, studies.Tuned, solver.GCD, 1, 1600, 1.4, 100)
	for want, figures := range map[string][]float64{
		// λ* takes 800 at 1.1, 400 at 1.2 and 100 at 1.4.
		"takes 0.50 of λ*'s expansions (between 0.25 and 1.00)": {1.2, 100, 1.3, 100 - 1e-9, 1.6, 100 - 2e-9},
		"both reach, 1.100 to 1.400":                            {1.1, 400, 1.5, 25},
		// The W that costs 1.2 is beaten in both.
		"takes 0.50 of λ*'s expansions (between 0.50 and 0.50)": {1.1, 400, 1.2, 9000, 1.5, 25},
		"share no range": {1.5, 50, 1.6, 25},
	} {
		test := append(measured(solver.XBAE, studies.Tuned, solver.GCD, figures...), single...)
		if got := equalCostWords(test); !strings.Contains(got, want) {
			t.Errorf("%v gives %q, without %q", figures, got, want)
		}
	}
	unfinished := measured(solver.XBAE, studies.Tuned, solver.GCD, 1.1, 400, 1.5, 25)
	unfinished[0].Solved = 4
	if got := equalCostWords(append(unfinished, single...)); strings.Contains(got, "takes") {
		t.Errorf("a lower bound gives %q", got)
	}
}

func TestScoreFiguresAreNamedAndWellFormed(t *testing.T) {
	scores := slices.Concat(
		measured(solver.WA, "", solver.GCD, 1, 80, math.NaN(), 0),
		measured(solver.WBAE, "1/W^2", solver.GCD, 1, 9, 1, 9),
		measured(solver.WA, "", solver.Plain, 1, 100, 1, 50), measured(solver.WA, "", solver.ALB, 1, 40),
	)
	scores[0].Solved = 4
	var names []string
	for _, figure := range ScoreFigures(nil, scores) {
		names = append(names, figure.Name)
		svg, err := figure.SVG()
		_, pdfErr := figure.PDF()
		if err != nil || pdfErr != nil || xml.Unmarshal(svg, new(struct{})) != nil ||
			strings.Contains(string(svg), "NaN") {
			t.Errorf("%s: errors %v and %v in %s", figure.Name, err, pdfErr, svg)
		}
		if len(names) == 1 {
			checkHas(t, string(svg), true, ">WA*<", ">WBAE* λ = 1/W²<", ">lower bound<", "&lt;b&gt;")
		}
	}
	want := []string{
		"expansions_b-h", "cost_b-h", "expansions_b-h-bound-plain", "cost_b-h-bound-plain",
		"bounds_b-h-gcd-expansions", "bounds_b-h-gcd-time", "bounds_b-h-alb-expansions", "bounds_b-h-alb-time",
	}
	if !slices.Equal(names, want) {
		t.Errorf("the figures are %q", names)
	}
}

func TestABoundIsComparedWithFinishedSearchesOnly(t *testing.T) {
	plain := measured(solver.WA, "", solver.Plain, 1, 100, 1, 100, 1, 100)
	gcd := measured(solver.WA, "", solver.GCD, 1, 50, 1, 10, 1, 80)
	plain[1].Solved, gcd[2].Solved = 4, 4
	charts := boundCharts(append(gcd, plain...))
	for i, want := range [][2]float64{{0.5, 0.8}, {2, 1.25}} {
		got := charts[i].curves[0].points
		if len(got) != 2 || math.Abs(got[0].Y-want[0])+math.Abs(got[1].Y-want[1]) > 1e-9 ||
			got[0].atLeast || !got[1].atLeast {
			t.Errorf("%s has the points %v", charts[i].aspect, got)
		}
	}
}

func TestCurvesDifferWithoutColour(t *testing.T) {
	var all []look
	for n := range 20 {
		all = append(all, spareLook(n))
	}
	for _, l := range looks {
		all = append(all, l)
	}
	for i, a := range all {
		for _, b := range all[:i] {
			if a.mark.filled == b.mark.filled && slices.Equal(a.mark.corners, b.mark.corners) &&
				slices.Equal(a.dashes, b.dashes) {
				t.Errorf("%v and %v differ in colour alone", a, b)
			}
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for span, want := range map[[2]float64]string{
		{0, 2}: "0 0.5 1 1.5 2", {0, 1.7}: "0 0.5 1 1.5", {0, 3}: "0 1 2 3", {-3, 5}: "-2 0 2 4",
		{0.999, 1.001}: "0.999 0.9995 1 1.0005 1.001", {900, 5000}: "1K 2K 3K 4K 5K",
	} {
		var labels []string
		for _, tick := range roundTicks(span[0], span[1]) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v has the ticks %s", span, got)
		}
	}
}

func TestAPDFEmbedsItsFontWhateverTheLetters(t *testing.T) {
	scores := measured(solver.WBAE, "tuned:(\\) 種 🙂", solver.GCD, 1, 80, 1.1, 40)
	pdf, err := ScoreFigures(nil, scores)[0].PDF()
	if text := string(pdf); err != nil || !strings.Contains(text, "/FontFile2") || len(pdf) > 40_000 {
		t.Errorf("%d bytes, error %v", len(pdf), err)
	}
}

func TestThePageMarksTheBestThatFinished(t *testing.T) {
	scores := slices.Concat(
		measured(solver.WA, "", solver.GCD, 1, 900, 1, 70), measured(solver.WBAE, "1/W^2", solver.GCD, 1, 12000, 1, 80),
	)
	scores[0].Solved = 4
	var page strings.Builder
	if err := WriteAll(&page, nil, scores); err != nil {
		t.Fatal(err)
	}
	checkHas(t, page.String(), true, `>WBAE* λ = 1/W²</td><td class="w best">12,000</td><td class="w">80<`,
		`>WA*</td><td class="w">&gt;900 <small>(1 unsolved)</small></td><td class="w best">70<`)
	checkHas(t, page.String(), false, "<b>")
}
