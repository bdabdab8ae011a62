package comparison

import (
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
)

func (r *run) resultsOf(contender studies.Contender) []evaluate.Result {
	return r.results[slices.Index(r.settings, contender.Setting(r.Cell, r.Bound))]
}

func (r *run) score(contender studies.Contender) studies.Score {
	s, setting, nan := r.Score, contender.Setting(r.Cell, r.Bound), math.NaN()
	s.Contender = contender.With(setting.Values())
	s.Algorithm = setting.Algorithm
	s.Bound = setting.Bound
	s.Ratio = studies.Interval{Estimate: nan, Low: nan, High: nan}
	for position, result := range r.resultsOf(contender) {
		if result.Status == solver.Solved {
			s.Solved++
		}
		s.MeanExpansions += result.Expansions
		s.MeanGenerated += float64(result.Generated)
		s.MeanSeconds += result.Seconds
		s.MeanCostRatio += r.costRatio(position, result)
	}
	for _, total := range []*float64{&s.MeanExpansions, &s.MeanGenerated, &s.MeanSeconds, &s.MeanCostRatio} {
		*total /= float64(s.Instances)
	}
	s.Median, s.P95 = r.quantileOf(contender, 0.5), r.quantileOf(contender, 0.95)
	// A count that a runner does not report is stored as 0.
	if r.Solver != nil && s.MeanExpansions == 0 && !r.Objective.IsExpansions() {
		s.MeanExpansions = nan
	}
	if r.Solver != nil && s.MeanGenerated == 0 && r.Objective != kind.Generated {
		s.MeanGenerated = nan
	}
	return s
}

// compare sets the reference against each other contender, where both have solved everything.
func (r *run) compare() {
	reference := slices.IndexFunc(r.Contenders, func(c studies.Contender) bool { return c.IsReference(r.Cell) })
	if reference < 0 || !r.scores[reference].SolvedAll() {
		return
	}
	values := func(contender int) (all []float64) {
		for _, result := range r.resultsOf(r.Contenders[contender]) {
			all = append(all, result.Measure(r.Objective))
		}
		return all
	}
	for i := range r.scores {
		if i != reference && r.scores[i].SolvedAll() {
			r.scores[i].Ratio = studies.PairedRatio(values(reference), values(i))
		}
	}
}

// quantileOf returns a quantile of the objective, or NaN if it depends on how far an unsolved search would go.
func (r *run) quantileOf(contender studies.Contender, share float64) float64 {
	var least, most []float64
	for _, result := range r.resultsOf(contender) {
		value := result.Measure(r.Objective)
		least = append(least, value)
		if result.Status != solver.Solved {
			value = math.MaxFloat64
		}
		most = append(most, value)
	}
	if low := quantile(least, share); low == quantile(most, share) {
		return low
	}
	return math.NaN()
}

// quantile sorts the values, and interpolates between the two nearest as R, NumPy and pandas do.
func quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	place := float64(share * float64(len(values)-1))
	below, above := values[int(place)], values[int(math.Ceil(place))]
	return below + float64((place-math.Floor(place))*(above-below))
}

// detail returns a contender's results by instance, if they were asked for.
func (r *run) detail(contender studies.Contender) (all []studies.InstanceResult) {
	if !r.Detailed {
		return nil
	}
	for position, result := range r.resultsOf(contender) {
		optimum := math.NaN()
		if r.hasOptima {
			optimum = r.optima.At(position).Cost
		}
		all = append(all, studies.InstanceResult{
			Search: result.Search, Name: r.Set.Instances[position].String(),
			Optimum: optimum, CostRatio: r.costRatio(position, result),
		})
	}
	return all
}
