package race_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lambdatune/lambdatune/tuner/internal/race"
)

func generator(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

func total(costs []float64) (sum float64) {
	for _, cost := range costs {
		sum += cost
	}
	return sum
}

// rivals returns heavy-tailed, loosely related costs whose totals have about the given ratio.
func rivals(seed, size int, ratio float64) (own, best []float64) {
	random := generator(seed)
	for range size {
		hardness := 0.8 * random.NormFloat64()
		own = append(own, math.Exp(hardness+0.5*random.NormFloat64()))
		best = append(best, math.Ceil(1000*math.Exp(hardness+0.5*random.NormFloat64())))
	}
	scale := ratio * total(best) / total(own)
	for i := range own {
		own[i] = math.Ceil(own[i] * scale)
	}
	return own, best
}

func finish(r *race.Race, costs []float64) *race.Race {
	for !r.Dropped() && r.Done() < len(r.Order()) {
		r.Record(costs[r.Order()[r.Done()]], true)
	}
	return r
}

func run(seed int, own, best []float64) *race.Race {
	return finish(race.Against(generator(-seed).Perm(len(own)), best, true), own)
}

const seeds = 200

func TestALargerSetKeepsMoreWinners(t *testing.T) {
	for _, c := range []struct{ size, least int }{{100, 80}, {600, 150}, {2000, 190}} {
		kept := 0
		for seed := range seeds {
			own, best := rivals(seed, c.size, 0.93)
			if r := run(seed, own, best); !r.Dropped() && r.Mean() == total(own)/float64(c.size) {
				kept++
			}
		}
		if kept < c.least {
			t.Errorf("on %d instances, %d of %d winners were kept", c.size, kept, seeds)
		}
	}
}

func TestWidenMarginKeepsMoreWinners(t *testing.T) {
	gained := 0
	for seed := range seeds {
		own, best := rivals(seed, 100, 0.93)
		plain := run(seed, own, best)
		favoured := race.Against(plain.Order(), best, true)
		favoured.WidenMargin()
		if finish(favoured, own).Done() < plain.Done() {
			t.Fatalf("seed %d: favour cut %d steps to %d", seed, plain.Done(), favoured.Done())
		}
		if plain.Dropped() && !favoured.Dropped() {
			gained++
		}
	}
	if gained < seeds/5 {
		t.Errorf("favour kept %d more winners of %d", gained, seeds)
	}
}

func TestClearLosersAreCheapAndFairlyEstimated(t *testing.T) {
	for _, ratio := range []float64{1.5, 3} {
		var passes, miss float64
		for seed := range seeds {
			own, best := rivals(seed, 600, ratio)
			r := run(seed, own, best)
			passes += r.Spent() / total(best) / seeds
			miss += math.Abs(math.Log(r.Mean()*600/total(own))) / seeds
		}
		if passes > 0.15 || miss > 0.3 {
			t.Errorf("a loser by %v takes %.3f passes, and its estimate misses by %.2f", ratio, passes, miss)
		}
	}
}

func TestSmallInstancesDoNotSpeakForAKnownTail(t *testing.T) {
	// The trial is a fifth worse on the small instances, which come first.
	trial := func(ownLarge, bestLarge float64) *race.Race {
		own, best, order := make([]float64, 100), make([]float64, 100), make([]int, 100)
		for i := range order {
			own[i], best[i], order[i] = float64(110+20*(i%2)), 100, i
			if i >= 10 && i < 20 {
				own[i], best[i] = ownLarge, bestLarge
			}
		}
		return finish(race.Against(order, best, true), own)
	}
	if heavy, light := trial(2000, 5000), trial(40, 100); heavy.Dropped() || !light.Dropped() || light.Done() > 10 {
		t.Errorf("stopped after %d steps with a heavy tail, and after %d with none", heavy.Done(), light.Done())
	}
}

func TestAWinnerMayMeetItsLargeInstanceFirst(t *testing.T) {
	own, best, order := slices.Repeat([]float64{90}, 100), slices.Repeat([]float64{100}, 100), generator(1).Perm(100)
	own[order[0]], best[order[99]] = 1500, 2000
	if r := finish(race.Against(order, best, true), own); r.Dropped() {
		t.Errorf("dropped after %d steps", r.Done())
	}
}

func TestATieHasExactlyTheMeanOfTheBest(t *testing.T) {
	for size, steps := range map[int]int{1: 1, 3: 3, 100: 5, 2000: 100} {
		for seed := range 20 {
			_, costs := rivals(seed, size, 1)
			for i := range costs {
				costs[i] /= 7 // an outside solver's costs need not be whole
			}
			best := finish(race.New(generator(seed).Perm(size), math.Inf(1), false), costs)
			r := finish(race.Against(generator(seed+1).Perm(size), costs, false), costs)
			if !r.Tied() || r.Done() != steps || r.Mean() != best.Mean() {
				t.Fatalf("on %d instances: tied %t after %d steps, mean %v for %v", size, r.Tied(), r.Done(), r.Mean(), best.Mean())
			}
		}
	}
}

func TestAWinnerOnAFewInstancesIsNoTie(t *testing.T) {
	kept := 0
	for seed := range seeds {
		_, best := rivals(seed, 2000, 1)
		own := slices.Clone(best)
		for i := range 100 {
			own[i] = math.Ceil(own[i] / 2)
		}
		if !run(seed, own, best).Dropped() {
			kept++
		}
	}
	if kept < 190 {
		t.Errorf("%d of %d winners were kept", kept, seeds)
	}
}

func TestReachingTheBestTotalLosesAndIsNoTie(t *testing.T) {
	r := finish(race.Against([]int{0, 1}, []float64{10, 20}, true), []float64{5, 90})
	if !r.Dropped() || r.Tied() || r.Spent() != 30 || r.Mean() <= 15 {
		t.Errorf("dropped %t, tied %t, spent %v, mean %v", r.Dropped(), r.Tied(), r.Spent(), r.Mean())
	}
}

func TestARivalThatCostsNothingLeavesAnEstimate(t *testing.T) {
	if r := finish(race.Against([]int{0, 1}, []float64{0, 0}, false), []float64{4, 4}); !r.Dropped() || r.Mean() != 2 {
		t.Errorf("dropped %t, mean %v", r.Dropped(), r.Mean())
	}
}

func TestWithNoRivalOnlyTheCeilingDrops(t *testing.T) {
	order, costs := []int{2, 0, 1}, []float64{20, 30, 10}
	if r := finish(race.New(order, 61, true), costs); r.Dropped() || r.Mean() != 20 {
		t.Errorf("below the ceiling: dropped %t, mean %v", r.Dropped(), r.Mean())
	}
	for interruptible, spent := range map[bool]float64{true: 25, false: 30} {
		if r := finish(race.New(order, 25, interruptible), costs); !r.Dropped() || r.Tied() || r.Done() != 2 || r.Spent() != spent || !math.IsNaN(r.Mean()) {
			t.Errorf("interruptible %t: %d steps, spent %v, mean %v", interruptible, r.Done(), r.Spent(), r.Mean())
		}
	}
}

func TestSearchingAheadChangesNothing(t *testing.T) {
	for seed := range seeds {
		own, best := rivals(seed, 40, []float64{0.8, 1, 2, 50}[seed%4])
		unlimited := run(seed, own, best)
		r := race.Against(unlimited.Order(), best, true)
		var first []float64
		for step := range own {
			first = append(first, r.Limit(step))
		}
		for !r.Dropped() && r.Done() < len(own) {
			limit, cost := r.Limit(r.Done()), own[r.Order()[r.Done()]]
			if ahead := first[r.Done()] - r.Spent(); ahead < limit {
				t.Fatalf("seed %d, step %d: the limit was %v ahead, and is %v", seed, r.Done(), ahead, limit)
			}
			r.Record(min(cost, math.Ceil(limit)), cost < limit)
		}
		if r.Done() != unlimited.Done() || r.Spent() != unlimited.Spent() || r.Mean() != unlimited.Mean() {
			t.Fatalf("seed %d: %d steps and mean %v under limits, %d and %v without", seed, r.Done(), r.Mean(), unlimited.Done(), unlimited.Mean())
		}
	}
}
