package report

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// withOwn returns an outside solver's study of seeded random trials, with a parameter of each sort.
func withOwn(t *testing.T, k kind.Kind) studies.Study {
	own, err := kind.Declare("decay=0.1..0.9", "tie=<b>,a-word-that-is-much-too-long,low", "width=1..1000:log", "x=1..3")
	if err != nil {
		t.Fatal(err)
	}
	s := drawn(k, 2*solver.One, 40)
	s.Parameters, s.Runner, s.Objective = own, "./solve", kind.Seconds
	random, cube := rand.New(rand.NewPCG(3, 4)), kind.Cube{Kind: s.Kind(), Region: s.Region()}
	for i, trial := range s.Trials {
		point := append(kind.Cube{Kind: k, Region: s.Region()}.Point(trial.Values()),
			random.Float64(), float64(i%3), random.Float64(), random.Float64())
		trial.Value *= 1e-7
		s.Trials[i] = trial.With(cube.Values(point))
	}
	return s
}

func checkHas(t *testing.T, page string, wanted bool, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if strings.Contains(page, text) != wanted {
			t.Errorf("that the page has %q is not %t", text, wanted)
		}
	}
}

func TestEachOwnParameterHasAPlotAndAFlag(t *testing.T) {
	for _, k := range kind.All() {
		s := withOwn(t, k)
		charts := map[string]*chart{}
		for _, c := range studyCharts(&s) {
			charts[c.aspect] = c
		}
		for _, p := range s.Kind().Parameters() {
			c := charts[p.Name]
			if c == nil || (c.X.Scale == plot.LogScale{}) != p.IsLog() || c.Y.Label.Text != "mean seconds" {
				t.Fatalf("%s has the wrong plot of %s, or none", k, p.Name)
			}
		}
		page := pageOf(t, s)
		checkHas(t, page, true, "--parameter width=1..1000:log", "--parameter &#39;tie=&lt;b&gt;,", "--objective seconds",
			"Seconds spent on tuning", "in seconds")
		checkHas(t, page, false, "<b>", "xpansions", "NaN", "mean cost")
		checkHas(t, page, k == kind.XBAE, "Trials of XBAE*", "equal priority")
	}
}

func TestAnotherSamplerIsNamedAndHasNoCommand(t *testing.T) {
	s := drawn(kind.Single, 2*solver.One, 5)
	checkHas(t, pageOf(t, s), true, "lambdatune tune")
	s.Sampler = "*cmaes.Sampler"
	checkHas(t, pageOf(t, s), false, "lambdatune tune")
	checkHas(t, pageOf(t, s), true, "<dd>*cmaes.Sampler")
}

func TestTestsThatDifferHaveTheirOwnHeadingAndCommand(t *testing.T) {
	s := drawn(kind.Single, 2*solver.One, 5)
	scores := slices.Repeat([]studies.Score{scored(s, solver.WBAE, "0", 100)}, 4)
	scores[1].TestFlags, scores[2].Limit, scores[3].Objective = "--diagonal sqrt2", 5000, kind.Generated
	sections := testSections(rowsOf([]studies.Study{s})[0], scores)
	if len(sections) != len(scores) {
		t.Fatalf("the sections are %+v", sections)
	}
	for i, want := range [][2]string{
		{"with --diagonal sqrt2:", " --diagonal sqrt2"},
		{"at most 5,000 expansions", " --max-expansions 5000"},
		{"comparing generated nodes", " --objective generated"},
	} {
		if got := sections[i+1]; !strings.Contains(got.Description, want[0]) || got.Command != sections[0].Command+want[1] {
			t.Errorf("%q is repeated by %q", got.Description, got.Command)
		}
	}
}

func TestARivalThatRanWithOtherOwnValuesIsLeftOut(t *testing.T) {
	s := withOwn(t, kind.Single)
	scores := slices.Repeat([]studies.Score{scored(s, solver.WBAE, "0", 100)}, 2)
	scores[0].Own, scores[1].Own = s.Trials[1].Own, s.Trials[0].Own
	if kept := current(studies.Table([]studies.Study{s}), scores); len(kept) != 1 || kept[0].Own != s.Trials[0].Own {
		t.Errorf("kept %+v", kept)
	}
}
