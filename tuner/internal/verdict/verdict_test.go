package verdict_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/verdict"
)

// score is a result on 100 instances. ratio is the estimate and its ends, if there are any.
func score(policy studies.Policy, solved int, mean float64, ratio ...float64) studies.Score {
	ratio = append(ratio, math.NaN(), math.NaN(), math.NaN())
	return studies.Score{
		Contender: studies.Contender{Algorithm: solver.WBAE, Policy: policy}, Instances: 100, Solved: solved,
		MeanExpansions: mean, MeanCostRatio: math.NaN(), Ratio: studies.Interval{Estimate: ratio[0], Low: ratio[1], High: ratio[2]},
	}
}

func changed(change func(i int, s *studies.Score), scores ...studies.Score) []studies.Score {
	scores = slices.Clone(scores)
	for i := range scores {
		change(i, &scores[i])
	}
	return scores
}

func cells(each ...[]studies.Score) (all []studies.Score) {
	for w, scores := range each {
		all = append(all, changed(func(_ int, s *studies.Score) { s.W = solver.Decimal(w) }, scores...)...)
	}
	return all
}

func TestTheVerdictSaysWhatIsKnownAndNoMore(t *testing.T) {
	tuned := score(studies.Tuned, 100, 200)
	gain := []studies.Score{score("W", 100, 2000, 0.1, 0.05, 0.2), tuned, score("0", 100, 800, 0.25, 0.2, 0.3)}
	loss := []studies.Score{tuned, score("0", 100, 100, 2, 1.5, 2.5)}
	level := []studies.Score{tuned, score("0", 100, 200, 1, 1, 1)}
	unsolved := []studies.Score{score(studies.Tuned, 97, 150), score("0", 100, 300)}
	onlyTuned := []studies.Score{tuned, score("0", 40, 900), score("1", 90, 950)}
	open := append(slices.Clone(gain), score("1", 99, 500))
	free := []studies.Score{tuned, score("0", 100, 0, math.Inf(1), math.Inf(1), math.Inf(1))}
	sized := func(n int) []studies.Score {
		return changed(func(_ int, s *studies.Score) { s.Instances, s.Solved = n, n }, gain...)
	}
	xbae := changed(func(i int, s *studies.Score) {
		if s.Tunes, s.MeanCostRatio = solver.XBAE, 1.2; i == 1 {
			s.Algorithm, s.MeanCostRatio = solver.XBAE, 1.32
		}
	}, score(studies.Tuned, 100, 400, 0.5, 0.4, 0.6), tuned)
	for want, scores := range map[string][]studies.Score{
		"λ* took 0.25 times the expansions of its best rival, wbae λ=0 (200 against 800). The gain is clear: on 100 instances, the 95% interval is 0.20 to 0.30.": gain,
		"XBAE* took 0.50 times the expansions of its best rival, wbae λ=tuned (200 against 400), with paths 10% longer.":                                          xbae,

		"The loss is clear": loss,
		"no real difference: on 100 instances, the 95% interval is 0.900 to 1.003": {tuned, score("0", 100, 210, 0.95, 0.9, 1.003)},
		"level with its best rival":                                      level,
		"λ* solved 97 of 100 instances":                                  unsolved,
		"at least 150 against 300, and no interval":                      unsolved,
		"its best rival, wbae λ=1, solved 90":                            onlyTuned,
		"0.30; but a rival with unsolved searches could be better still": open,
		"One instance says nothing":                                      sized(1),
		"only a hint: on 5 instances":                                    sized(5),
		"No verdict: wbae λ=tuned ran alone, and left 3 of 200":          cells(unsolved[:1], loss[:1]),
		"No verdict: no tuned values ran":                                {score("0", 100, 1), score("1", 100, 2)},

		"0.79 times the expansions of each cell's best rival (geometric mean of 3 cells)": cells(gain, loss, level),
		"better in 1 cell, not clearly different in 1 cell and worse in 1 cell.":          cells(gain, loss, level),
		"it is not clearly different in 2 cells.":                                         cells(level, level),
		"(geometric mean of 2 of the 4 cells)":                                            cells(gain, unsolved, onlyTuned, open),
		"worse in none; λ* left searches unsolved in 1 cell, only λ* solved everything in 1 cell and a rival with unsolved searches could be better still in 1 cell.": cells(gain, unsolved, onlyTuned, open),

		"unsolved in 2 cells. Unsolved searches leave only bounds": cells(unsolved, unsolved),
		"λ* had no rival in 1 cell":                                cells(gain, loss[:1]),
		"sets of under 20 instances give only a hint":              cells(gain, sized(5)),
		"λ* met the best rival of each cell in 2 cells":            cells(gain, free),
	} {
		if got := verdict.Of(scores); !strings.Contains(got, want) || strings.Count(got, ". ") > 1 || strings.Contains(got, "NaN") {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestTheVerdictUsesAndNamesTheObjective(t *testing.T) {
	timed := changed(func(i int, s *studies.Score) {
		s.Objective, s.Runner, s.MeanSeconds = kind.Seconds, "./solve", []float64{0.000412, 0.009, 0.000824}[i]
	}, score(studies.Tuned, 100, 50), score("0", 100, 60, 0.05, 0.04, 0.06), score("1", 100, 900, 0.5, 0.4, 0.6))
	const want = "took 0.50 times the seconds of its best rival, wbae λ=1 (0.000412 against 0.000824)"
	if got := verdict.Of(timed); !strings.Contains(got, want) {
		t.Errorf("got %q", got)
	}
}
