package studies

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const resamples = 2000

// PairedRatio returns the total of ours over that of theirs, with a 95% percentile
// interval from resampling the instances. Both list one measure on the same instances.
func PairedRatio(ours, theirs []float64) Interval {
	ratio := func(pick func(i int) int) float64 {
		var above, below float64
		for i := range ours {
			picked := pick(i)
			above, below = above+ours[picked], below+theirs[picked]
		}
		if above == below { // also if both are 0
			return 1
		}
		return above / below
	}
	interval := Interval{Estimate: ratio(func(i int) int { return i }), Low: 0, High: math.Inf(1)}
	if len(ours) < 2 {
		return interval // one instance says nothing about others
	}
	source, ratios := rand.NewPCG(1, 1), make([]float64, resamples)
	for i := range ratios {
		ratios[i] = ratio(func(int) int {
			picked, _ := bits.Mul64(source.Uint64(), uint64(len(ours)))
			return int(picked)
		})
	}
	slices.Sort(ratios)
	interval.Low = stat.Quantile(0.025, stat.Empirical, ratios, nil)
	interval.High = stat.Quantile(0.975, stat.Empirical, ratios, nil)
	return interval
}
