package tpe

import (
	"math"
	"slices"

	"github.com/c-bata/goptuna"
	goptunatpe "github.com/c-bata/goptuna/tpe"
)

// A proposal models at most so many of the best observations, and so many others. That bounds its cost.
const maxBest, maxOthers = 25, 250

// observation is a finished trial. A lower value is better, and NaN ranks worst.
type observation struct {
	point    []float64
	value    float64
	complete bool
}

// observe ranks a pruned trial by its estimate.
func observe(space []Dimension, trial *goptuna.FrozenTrial) observation {
	o := observation{make([]float64, len(space)), trial.Value, trial.State == goptuna.TrialStateComplete}
	for i, d := range space {
		o.point[i] = trial.InternalParams[d.Name]
	}
	if _, estimated := trial.GetLatestStep(); !o.complete && !estimated {
		o.value = math.NaN()
	}
	return o
}

// history is the observations, oldest first. Of equal values, the older ranks better.
type history struct {
	all []observation
	// leaders are the places of the best, best first.
	leaders []int
}

func (h *history) add(o observation) {
	rank := len(h.leaders)
	for rank > 0 && o.value < h.all[h.leaders[rank-1]].value {
		rank--
	}
	if rank < maxBest && !math.IsNaN(o.value) {
		h.leaders = slices.Insert(h.leaders, rank, len(h.all))[:min(len(h.leaders)+1, maxBest)]
	}
	h.all = append(h.all, o)
}

// split returns the best tenth, best first, and the others in their order. Of many
// others it takes an even sample.
func (h *history) split() (best, others []observation) {
	leaders := h.leaders[:min(len(h.leaders), goptunatpe.DefaultGamma(len(h.all)))]
	for _, place := range leaders {
		best = append(best, h.all[place])
	}
	leaders = slices.Sorted(slices.Values(leaders))
	rest := len(h.all) - len(best)
	others = make([]observation, min(rest, maxOthers))
	passed := 0
	for i := range others {
		place := (i+1)*rest/len(others) - 1
		for passed < len(leaders) && leaders[passed] <= place+passed {
			passed++
		}
		others[i] = h.all[place+passed]
	}
	return best, others
}
