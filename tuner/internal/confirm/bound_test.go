package confirm

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Two finalists are equally good, so a bound below 1 is wrong. It is looked at after every round.
func TestTheBoundCoversTheTrueRatioAtAllLooksInNineteenRunsOfTwenty(t *testing.T) {
	const runs, instances = 1000, 3000
	random, wrong := rand.New(rand.NewPCG(1, 1)), 0
	own, rival := make([]float64, instances), make([]float64, instances)
	for range runs {
		for i := range own {
			size := math.Exp(0.5 * random.NormFloat64())
			own[i], rival[i] = size*math.Exp(0.5*random.NormFloat64()), size*math.Exp(0.5*random.NormFloat64())
		}
		for n := FirstRound; n <= instances; n = n * 3 / 2 {
			if _, high := bound(own[:n], rival[:n], 1); high < 1 {
				wrong++
				break
			}
		}
	}
	// One that is never wrong is wider than it need be, and wastes the budget.
	if wrong > risk*runs || wrong < 5 {
		t.Errorf("the bound was too low in %d of %d runs", wrong, runs)
	}
	t.Logf("wrong in %d of %d runs", wrong, runs)
}
