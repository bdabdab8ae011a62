package studies_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lambdatune/lambdatune/studies"
)

func TestTheIntervalHoldsTheTrueRatio95TimesIn100(t *testing.T) {
	const samples, instances, truth = 400, 100, 0.8
	random, covered := rand.New(rand.NewPCG(1, 2)), 0
	ours, theirs := make([]float64, instances), make([]float64, instances)
	for range samples {
		for i := range ours {
			// Both share an instance's skewed difficulty, and have noise of their own with the same mean.
			difficulty := math.Exp(0.7 * random.NormFloat64())
			ours[i] = truth * difficulty * math.Exp(0.3*random.NormFloat64())
			theirs[i] = difficulty * math.Exp(0.3*random.NormFloat64())
		}
		if ratio := studies.PairedRatio(ours, theirs); ratio.Low <= truth && truth <= ratio.High {
			covered++
		}
	}
	// The share has a standard error of about 0.011.
	if share := float64(covered) / samples; share < 0.91 || share > 0.98 {
		t.Errorf("the interval held the truth in %.3f of %d samples, want about 0.95", share, samples)
	}
}
