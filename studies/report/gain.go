package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/duel"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// basis says what a gain rests on.
type basis int

const (
	nothing basis = iota
	tuningSet
	testSet
)

// gain is a study's mean over that of what it is measured against.
type gain struct {
	basis basis
	ratio float64
	// tie says that the test found no real difference.
	tie bool
	// open says that a rival with unsolved instances may yet be the best.
	open bool
	// rivals are those that solved the whole test set.
	rivals []studies.Contender
	// words gives the comparison in full, or says why there is none.
	words string
}

// gainOf takes the current scores of the study's cell.
func gainOf(s *studies.Study, scores []studies.Score) gain {
	// The choice among tests must not depend on how they came out.
	tests := group.By(where(scores, func(score studies.Score) bool { return score.Objective == s.Objective }), testOf)
	slices.SortStableFunc(tests, func(a, b []studies.Score) int {
		return cmp.Or(cmp.Compare(b[0].Instances, a[0].Instances), cmp.Compare(len(b), len(a)))
	})
	for _, test := range tests {
		if g, ok := testedGain(test); ok {
			return g
		}
	}
	return tuningGain(s)
}

// testedGain reports false if the test lacks the tuned values, or a rival that finished.
func testedGain(test []studies.Score) (gain, bool) {
	// A score of XBAE* is stored only for the study's own values, under whatever word.
	test = where(test, func(s studies.Score) bool { return s.Algorithm != solver.XBAE || s.Policy == studies.Tuned })
	duels := duel.All(test)
	if len(duels) == 0 {
		return gain{}, false
	}
	ours, best := duels[0].Tuned, duels[0].Rival
	if !ours.SolvedAll() {
		return gain{words: fmt.Sprintf("left %d of the %d instances of %q unsolved",
			ours.Instances-ours.Solved, ours.Instances, ours.TestSet)}, true
	}
	if !duels[0].Compared() {
		return gain{}, false
	}
	g := gain{
		basis: testSet, ratio: over(ours.Mean(), best.Mean()),
		tie: best.Verdict() == studies.NoDifference, open: duels[0].Open,
	}
	for _, s := range test {
		if !s.IsReference(s.Cell) && s.SolvedAll() {
			g.rivals = append(g.rivals, s.Contender)
		}
	}
	ratio, low, high := sheet.FormatInterval(g.ratio, best.Ratio.Low, best.Ratio.High)
	g.words = fmt.Sprintf("%s of %s, on the %d instances of %q", ratio, best.Contender, best.Instances, best.TestSet)
	if !math.IsNaN(best.Ratio.Estimate) {
		g.words += fmt.Sprintf("; 95%% interval %s to %s", low, high)
	}
	return g, true
}

// tuningGain compares the winner with the best trial that needs no study of its kind.
func tuningGain(s *studies.Study) gain {
	if _, ok := s.Winner(); !ok {
		return gain{words: "no result yet"}
	}
	trials, winner := s.Standings()
	plain := where(trials, func(t studies.Trial) bool { return !math.IsNaN(t.Value) && isBaseline(s, t) })
	if len(plain) == 0 {
		return gain{words: "no rival has finished a test, and no trial has a value for a " + baselineName(s.Kind())}
	}
	best := slices.MinFunc(plain, func(a, b studies.Trial) int { return cmp.Compare(a.Value, b.Value) })
	ratio := over(winner.Value, best.Value)
	words := fmt.Sprintf("about %s of WBAE* at λ = %s, on the tuning set", sheet.FormatRatio(ratio), best.Lambda)
	if best.Stage > 0 {
		words += fmt.Sprintf(", by capped searches in stage %d of %d", best.Stage, s.Trials[len(s.Trials)-1].Stage)
	}
	return gain{basis: tuningSet, ratio: ratio, words: words}
}

// refines reports whether k starts from a single λ*, and seeks a λ for each direction.
func refines(k kind.Kind) bool {
	_, ok := k.Base()
	return ok
}

func baselineName(k kind.Kind) string {
	if refines(k) {
		return "single λ"
	}
	return "fixed policy of WBAE*"
}

func isBaseline(s *studies.Study, t studies.Trial) bool {
	if t.Lambda.Forward != t.Lambda.Backward || s.Tunes == solver.XBAE && t.Shape != solver.WBAEShape(s.W) {
		return false
	}
	return refines(s.Kind()) || slices.ContainsFunc(studies.FixedPolicies(), func(p studies.Policy) bool {
		lambda, _ := p.At(s.W) // a study's W is in range
		return lambda == t.Lambda.Forward
	})
}

// over divides, and takes 0 over 0 for 1.
func over(ours, theirs float64) float64 {
	if ours == theirs {
		return 1
	}
	return ours / theirs
}
