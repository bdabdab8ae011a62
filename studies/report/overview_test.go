package report

import (
	"encoding/xml"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

const two = 2 * solver.One

// scored returns a score on ten instances, all solved. The policy "tuned" has the study's values.
func scored(s studies.Study, algorithm solver.Algorithm, policy studies.Policy, mean float64) studies.Score {
	score := studies.Score{
		Cell: s.Cell, Contender: studies.Contender{Algorithm: algorithm, Policy: policy}, TestSet: "test", Fingerprint: "f", Bound: solver.GCD,
		Instances: 10, Solved: 10, MeanExpansions: mean, Ratio: studies.Interval{Estimate: math.NaN()},
	}
	if winner, _ := s.Winner(); policy == studies.Tuned {
		score.Contender = score.With(winner.Values())
	}
	return score
}

func capped(s studies.Score) studies.Score {
	s.Solved--
	return s
}

func TestTheGainIsOverTheBestRivalThatFinished(t *testing.T) {
	s := drawn(kind.XBAE, two, 5)
	ours := scored(s, solver.XBAE, studies.Tuned, 60)
	rival := func(algorithm solver.Algorithm, mean float64) studies.Score { return scored(s, algorithm, "", mean) }
	elsewhere := func(score studies.Score, instances int) studies.Score {
		score.Fingerprint, score.Instances, score.Solved = "other", instances, instances
		return score
	}
	stale, tie, labelled := ours, rival(solver.WA, 61), rival(solver.WMM, 1)
	stale.Lambda.Forward++
	tie.Ratio, labelled.Label = studies.Interval{Estimate: 0.98, Low: 0.9, High: 1.1}, "other"
	for name, test := range map[string]struct {
		scores      []studies.Score
		text, words string
	}{
		"the cheapest":          {[]studies.Score{ours, rival(solver.WA, 300), rival(solver.WBiA, 100)}, "0.60", "of wbia"},
		"a loss":                {[]studies.Score{ours, rival(solver.WA, 40)}, "1.50", "of wa"},
		"a tie":                 {[]studies.Score{ours, tie}, "≈0.98", "0.90 to 1.10"},
		"capped above the best": {[]studies.Score{ours, capped(rival(solver.WA, 101)), rival(solver.WBiA, 100)}, "0.60", "of wbia"},
		"capped below the best": {[]studies.Score{ours, capped(rival(solver.WA, 10)), rival(solver.WBiA, 100)}, "0.60†", "of wbia"},
		"all capped":            {[]studies.Score{ours, capped(rival(solver.WA, 10))}, "–", "no rival has finished"},
		"ours capped":           {[]studies.Score{capped(ours), rival(solver.WA, 100)}, "–", "left 1 of the 10"},
		"other values":          {[]studies.Score{stale, rival(solver.WA, 100)}, "–", "no rival has finished"},
		"itself, as builtin":    {[]studies.Score{ours, scored(s, solver.XBAE, studies.Builtin, 60), rival(solver.WA, 100)}, "0.60", "of wa"},
		"another label":         {[]studies.Score{ours, labelled, rival(solver.WA, 100)}, "0.60", "of wa"},
		"another set":           {[]studies.Score{ours, elsewhere(rival(solver.WMM, 1), 20), rival(solver.WA, 100)}, "0.60", "of wa"},
		"the larger set":        {[]studies.Score{ours, rival(solver.WA, 100), elsewhere(ours, 20), elsewhere(rival(solver.WA, 75), 20)}, "0.80", "20 instances"},
		"no work at all":        {[]studies.Score{scored(s, solver.XBAE, studies.Tuned, 0), rival(solver.WA, 0)}, "1.00", "of wa"},
		"a rival with no work":  {[]studies.Score{ours, rival(solver.WA, 0)}, "∞", "of wa"},
	} {
		cell := gainMaps([]studies.Study{s}, test.scores)[0].Rows[0].Cells[0]
		if cell.Text() != test.text || !strings.Contains(cell.Words(), test.words) || cell.Shade().Fill == "" {
			t.Errorf("%s: the cell has %s, for %s", name, cell.Text(), cell.Words())
		}
	}
}

func TestAnUntestedStudyIsComparedWithWhatNeedsNoTuning(t *testing.T) {
	quarter, odd := solver.Both(solver.One/4), solver.Both(1234)
	for k, trials := range map[kind.Kind][]studies.Trial{
		kind.Single:       {{Lambda: odd, Value: 110}, {Lambda: quarter, Value: 200}, {Lambda: solver.Both(two), Value: 900}, {Value: math.NaN()}},
		kind.PerDirection: {{Lambda: solver.Lambda{Backward: two}, Value: 110}, {Lambda: odd, Value: 200}},
		kind.XBAE: {
			{Lambda: quarter, Shape: solver.Shape{Gamma: solver.One, Omega: two, Turn: solver.Gain}, Value: 110},
			{Lambda: odd, Shape: solver.WBAEShape(two), Value: 120}, {Lambda: quarter, Shape: solver.WBAEShape(two), Value: 200},
		},
	} {
		s := drawn(k, two, 1)
		s.Trials = append(s.Trials, trials...)
		m := gainMaps([]studies.Study{s}, nil)[0]
		if text := m.Rows[0].Cells[0].Text(); text != "(0.50)" || strings.Contains(m.Title, "rival") || len(m.Notes) != 1 || !strings.Contains(m.Notes[0], "tuning set") {
			t.Errorf("%s: %s in %+v", k, text, m)
		}
	}
}

func TestTheMeanIsOfTestedCellsAlone(t *testing.T) {
	all := []studies.Study{drawn(kind.Single, two, 1), drawn(kind.Single, 3*solver.One, 1), drawn(kind.Single, 5*solver.One, 1)}
	all[2].Trials = append(all[2].Trials, studies.Trial{Value: 1e6})
	m := gainMaps(all, []studies.Score{
		scored(all[0], solver.WBAE, studies.Tuned, 25), scored(all[0], solver.WBAE, "1/W^2", 100), capped(scored(all[0], solver.WMM, "", 500)),
		scored(all[1], solver.WBAE, studies.Tuned, 100), scored(all[1], solver.WBAE, "0", 100), scored(all[1], solver.WA, "", 200),
	})[0]
	if !strings.HasSuffix(m.Lead, "of the 2 tested cells is 0.50.") || !strings.HasSuffix(m.Notes[0], ": WBAE* (λ = 1/W², 0), WA*.") {
		t.Errorf("the map is %+v", m)
	}
}

func TestEachCellLeadsToItsStudy(t *testing.T) {
	all := []studies.Study{drawn(kind.Single, two, 5), drawn(kind.Single, solver.One, 0), drawn(kind.PerDirection, two, 5), drawn(kind.XBAE, two, 5), drawn(kind.XBAE, two, 5)}
	all[4].Label = "second"
	text := pageOf(t, all...)
	links := regexp.MustCompile(`<a href="#(study-\d+)" title="([^:]*):`).FindAllStringSubmatch(text, -1)
	for _, link := range links {
		_, figure, _ := strings.Cut(text, `<figure id="`+link[1]+`">`)
		if figure, _, _ = strings.Cut(figure, "</figure>"); !strings.Contains(figure, ">"+link[2]+"<") && !strings.Contains(figure, link[2]+" has no result") {
			t.Errorf("%s leads to %.200s", link[2], figure)
		}
	}
	if len(links) != len(all) || strings.Contains(text, "ZgotmplZ") {
		t.Errorf("%d studies have the links %v", len(all), links)
	}
}

func TestOverviewsAreWellFormedAndNamedApart(t *testing.T) {
	all := []studies.Study{drawn(kind.Single, two, 5), drawn(kind.XBAE, two, 0), drawn(kind.XBAE, two, 5), drawn(kind.XBAE, two, 5)}
	all[2].Label, all[3].Label, all[3].Domain = "<b>", "&b", "</text>\x01"
	var names []string
	for _, overview := range Overviews(all, nil) {
		names = append(names, overview.Name)
		svg := string(overview.SVG())
		var err error
		for decoder := xml.NewDecoder(strings.NewReader(svg)); err == nil; {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) || strings.Contains(svg, "NaN") || strings.Contains(svg, "%!") {
			t.Errorf("%s: error %v in\n%s", overview.Name, err, svg)
		}
	}
	if want := []string{"overview_xbae", "overview_xbae-b", "overview_xbae-b_2", "overview_lambda"}; !slices.Equal(names, want) {
		t.Errorf("the names are %q", names)
	}
}

// luminance is WCAG's, plus the 0.05 that its contrast adds.
func luminance(t *testing.T, hex string) float64 {
	t.Helper()
	var c color.RGBA
	if _, err := fmt.Sscanf(hex, "#%02x%02x%02x", &c.R, &c.G, &c.B); err != nil {
		t.Fatal(err)
	}
	linear := func(channel uint8) float64 { return math.Pow((float64(channel)/255+0.055)/1.055, 2.4) }
	return 0.05 + 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
}

func TestTheScaleIsLegibleAndDarkensAwayFromOne(t *testing.T) {
	even := slices.Index(scale, shadeOf(1))
	for i, s := range scale {
		fill, ink := luminance(t, s.Fill), luminance(t, s.Ink)
		if contrast := max(fill/ink, ink/fill); contrast < 4.5 {
			t.Errorf("%s has a contrast of %.1f", s.Name, contrast)
		}
		if i > 0 && (fill > luminance(t, scale[i-1].Fill)) != (i <= even) {
			t.Errorf("%s is out of order", s.Name)
		}
	}
	for ratio, want := range map[float64]string{0: "≤ 0.35", 0.504: "≤ 0.50", 0.976: "even", 1.024: "even", 1.03: "≥ 1.03", 1.2: "≥ 1.20"} {
		if got := shadeOf(ratio).Name; got != want {
			t.Errorf("%g is shaded as %s", ratio, got)
		}
	}
}

func TestAWideSheetIsDividedAndLosesNothing(t *testing.T) {
	wide, row := sheet.Sheet{Columns: []string{"name"}}, []sheet.Value{sheet.String("a (b)")}
	for w := range 11 {
		wide.Columns, row = append(wide.Columns, fmt.Sprint("W=", w)), append(row, sheet.String(fmt.Sprint(w, " [0, 1]")))
	}
	wide.Add(row...)
	tables := pageTables(wide)
	if want := []pageField{{Text: "a (b)"}, {Text: "9", Remark: "[0, 1]", OfWeight: true}, {Text: "10", Remark: "[0, 1]", OfWeight: true}}; len(tables) != 2 || len(tables[0].Head) != 10 || !slices.Equal(tables[1].Rows[0], want) {
		t.Errorf("the tables are %+v", tables)
	}
}
