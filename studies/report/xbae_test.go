package report

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// drawn returns a study of seeded random trials, of which the first is the best.
func drawn(k kind.Kind, w solver.Decimal, trials int) studies.Study {
	s := studies.Study{Cell: table.Cell{Row: table.Row{Domain: "pancake", Heuristic: "gap"}, W: w}.As(k), Setup: studies.Setup{Max: w}}
	random, cube := rand.New(rand.NewPCG(1, 2)), kind.Cube{Kind: k, Region: s.Region()}
	for i := range trials {
		trial := studies.Trial{Number: i, State: studies.Pruned, Value: float64(100 + 37*i)}
		if i%10 == 0 {
			trial.State = studies.Complete
		}
		s.Trials = append(s.Trials, trial.With(cube.Values([]float64{random.Float64(), random.Float64(), random.Float64(), random.Float64(), float64(i % 3)})))
	}
	return s
}

func pageOf(t *testing.T, all ...studies.Study) string {
	t.Helper()
	var text strings.Builder
	if err := Write(&text, all, nil); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestFiguresAreNamedAfterTheirParameters(t *testing.T) {
	const w = 2 * solver.One
	shaped := []string{"-w-2-xbae-lambda", "-w-2-xbae-gamma", "-w-2-xbae-omega", "-w-2-xbae-share", "-w-2-xbae-turn", "-w-2-xbae-shape"}
	for _, test := range []struct {
		all  []studies.Study
		want []string
	}{
		{[]studies.Study{drawn(kind.XBAE, w, 5)}, shaped},
		{[]studies.Study{drawn(kind.XBAE, w, 0)}, nil},
		{
			[]studies.Study{drawn(kind.Single, w, 5), drawn(kind.PerDirection, w, 5), drawn(kind.XBAE, w, 5)},
			append([]string{"", "-w-2", "-w-2-per-direction-forward", "-w-2-per-direction-backward"}, shaped...),
		},
	} {
		var names []string
		for _, figure := range Figures(test.all) {
			names = append(names, strings.TrimPrefix(figure.Name, "pancake-gap"))
			if _, err := figure.PDF(); err != nil {
				t.Errorf("%s: %v", figure.Name, err)
			}
		}
		if !slices.Equal(names, test.want) {
			t.Errorf("the figures are %q, not %q", names, test.want)
		}
	}
}

func TestARowsPlotHasNoPlaceForXBAE(t *testing.T) {
	single := drawn(kind.Single, 2*solver.One, 5)
	if c := rowsOf([]studies.Study{single, drawn(kind.XBAE, 7*solver.One, 5)})[0].chart(); len(c.X.Tick.Marker.Ticks(0, 1)) != 1 {
		t.Errorf("one λ* has the ticks %v", c.X.Tick.Marker.Ticks(0, 1))
	}
}

func TestEachAxisSpansWhatIsPermitted(t *testing.T) {
	for w, want := range map[solver.Decimal][][2]float64{
		solver.One:     {{0, 1}, {0, 2}, {0, 2}, {0, 1}, {-0.5, 2.5}},
		5 * solver.One: {{0, 5}, {-3, 5}, {5, 13}, {0, 1}, {-0.5, 2.5}},
	} {
		s := drawn(kind.XBAE, w, 30)
		for i, p := range s.Kind().Parameters() {
			c := studyCharts(&s)[i]
			svg, err := c.svg()
			if got := [2]float64{c.X.Min, c.X.Max}; err != nil || got != want[i] {
				t.Errorf("W = %s: %s spans %v, not %v; error %v", w, p.Name, got, want[i], err)
			}
			if marked := strings.Contains(string(svg), "stroke-dasharray"); marked != p.IsLambda() {
				t.Errorf("W = %s: %s has policy lines: %t", w, p.Name, marked)
			}
			if chosen := p.Symbol + " = " + p.Text(s.Trials[0].Values()); !strings.Contains(string(svg), chosen) {
				t.Errorf("W = %s: no mark for %s", w, chosen)
			}
		}
	}
}

func TestTheShapesLineHasOnePriority(t *testing.T) {
	for _, weight := range []solver.Decimal{solver.One, solver.Round(1.1), 10 * solver.One} {
		shapes := []solver.Shape{solver.WBAEShape(weight), {Gamma: weight, Omega: weight}}
		for _, trial := range drawn(kind.XBAE, weight, 50).Trials {
			shapes = append(shapes, trial.Shape)
		}
		for _, shape := range shapes {
			w, line := weight.Float(), levelLine(weight, shape, 1.25*weight.Float())
			for i, to := range line[1:] {
				for _, part := range []float64{0, 0.1, 0.5, 1} {
					g, h := line[i].X+part*(to.X-line[i].X), line[i].Y+part*(to.Y-line[i].Y)
					if priority := min(w*(g+h), shape.Gamma.Float()*g+shape.Omega.Float()*h); !(math.Abs(priority-w) < 1e-9) || g < 0 || h < 0 {
						t.Errorf("W = %s, %v: (%g, %g) has the priority %g", weight, shape, g, h, priority)
					}
				}
			}
		}
	}
}

func TestPanelsAreLightAndWellFormed(t *testing.T) {
	for _, w := range []solver.Decimal{solver.One, 3 * solver.One} {
		s := drawn(kind.XBAE, w, 100)
		elements, err := panels(studyCharts(&s)...)
		size := 0
		for _, element := range elements {
			size += len(element)
			decoder := xml.NewDecoder(strings.NewReader(string(element)))
			var xmlErr error
			for xmlErr == nil {
				_, xmlErr = decoder.Token()
			}
			if !errors.Is(xmlErr, io.EOF) || strings.Contains(string(element), "NaN") || strings.Count(string(element), "<path") > 15 {
				t.Errorf("W = %s: error %v in %s", w, xmlErr, element)
			}
		}
		_, estimates, _ := strings.Cut(string(elements[1]), `stroke="#777777"`)
		estimates, _, _ = strings.Cut(estimates, "/>")
		dots, crosses := strings.Count(string(elements[1]), " 0 1 0 0 .1"), strings.Count(estimates, "M")/2
		if err != nil || len(elements) != 6 || size > 33_000 || dots != 10 || crosses != 90 {
			t.Errorf("W = %s: %d panels take %d bytes, or lack trials; error %v", w, len(elements), size, err)
		}
	}
}

func TestThePageOfAnXBAEStudy(t *testing.T) {
	s := drawn(kind.XBAE, 2*solver.One, 5)
	s.Label = "<b>"
	text := pageOf(t, s)
	if strings.Count(text, "<svg") != 6 || strings.Contains(text, "<b>") || strings.Count(text, "--algorithm xbae") != 1 || !strings.Contains(text, "Up to the knee") {
		t.Errorf("the page is\n%s", text)
	}
	if text = pageOf(t, drawn(kind.Single, 2*solver.One, 5)); strings.Contains(text, "XBAE") {
		t.Errorf("a page of λ* is\n%s", text)
	}
}

func TestEachTunedScoreIsHeldToItsOwnStudy(t *testing.T) {
	shaped, single := drawn(kind.XBAE, 2*solver.One, 5), drawn(kind.Single, 2*solver.One, 5)
	score := func(algorithm solver.Algorithm, policy studies.Policy, trial studies.Trial) studies.Score {
		return studies.Score{
			Cell: shaped.Cell, Contender: studies.Contender{Algorithm: algorithm, Policy: policy}.With(trial.Values()),
			TestSet: "test", Bound: solver.GCD, Ratio: studies.Interval{Estimate: 0.5},
		}
	}
	both := []studies.Study{single, shaped}
	for name, test := range map[string]struct {
		all              []studies.Study
		reference, rival int // the trials whose values were tested
		kept, ratios     int
		flags            string
	}{
		"both current":    {both, 0, 0, 3, 3, "--algorithm xbae,wbae --lambda tuned,0"},
		"stale rival":     {both, 0, 1, 2, 2, "--algorithm xbae,wbae --lambda 0"},
		"no rival study":  {both[1:], 0, 0, 3, 3, "--algorithm xbae,wbae --lambda tuned,0 --table FILE"},
		"stale reference": {both, 1, 0, 2, 0, "--algorithm xbae,wbae --lambda tuned,0"},
	} {
		scores := []studies.Score{
			score(solver.XBAE, studies.Tuned, shaped.Trials[test.reference]),
			score(solver.WBAE, studies.Tuned, single.Trials[test.rival]),
			score(solver.WBAE, "0", studies.Trial{}),
		}
		kept := current(studies.Table(test.all), scores)
		ratios := slices.DeleteFunc(slices.Clone(kept), func(s studies.Score) bool { return math.IsNaN(s.Ratio.Estimate) })
		if len(kept) != test.kept || len(ratios) != test.ratios {
			t.Errorf("%s: %d scores and %d ratios are kept", name, len(kept), len(ratios))
		}
		want := "lambdatune test --domain pancake --heuristic gap -w 2 --instances test --bound gcd " + test.flags
		if sections := testSections(rowsOf(test.all)[0], scores); len(sections) != 1 || sections[0].Command != want {
			t.Errorf("%s: the sections are %v", name, sections)
		}
	}
}
