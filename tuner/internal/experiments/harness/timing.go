package harness

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Timing is one run of a solver on a list of instances.
type Timing struct {
	Usage
	Expansions, SearchSeconds float64
	Costs                     []float64
}

// AddSearch counts a search.
func (t *Timing) AddSearch(cost, expansions, seconds float64) {
	t.Costs = append(t.Costs, cost)
	t.Expansions += expansions
	t.SearchSeconds += seconds
}

// AddSolved counts the searches that solve has printed.
func (t *Timing) AddSolved(searches []Record) {
	for _, r := range searches {
		t.AddSearch(r.Number("cost"), r.Number("expansions"), r.Number("seconds"))
	}
}

// Side runs one of the things that are compared, once. It is nil for one that is absent.
type Side func() (Timing, error)

// Timings are the runs of a side, one a round.
type Timings []Timing

// ByTurns runs the sides one after another, round after round, so that a slow
// spell of the machine falls on all of them.
func ByTurns(rounds int, sides ...Side) ([]Timings, error) {
	if rounds < 1 {
		return nil, errors.New("--rounds must be at least 1")
	}
	all := make([]Timings, len(sides))
	for range rounds {
		for i, run := range sides {
			if run == nil {
				continue
			}
			timing, err := run()
			if err != nil {
				return nil, err
			}
			all[i] = append(all[i], timing)
		}
	}
	return all, nil
}

// Measure is a figure of one run.
type Measure func(Timing) float64

// The measures. Seconds are of whole processes; the times per expansion and per search, of the searches alone.
var (
	Seconds             Measure = func(t Timing) float64 { return t.Seconds }
	CPUSeconds          Measure = func(t Timing) float64 { return t.CPUSeconds }
	PeakMiB             Measure = func(t Timing) float64 { return t.PeakMiB }
	NanosPerExpansion   Measure = func(t Timing) float64 { return t.SearchSeconds * 1e9 / t.Expansions }
	MicrosPerSearch     Measure = func(t Timing) float64 { return t.SearchSeconds * 1e6 / float64(len(t.Costs)) }
	ExpansionsPerSearch Measure = func(t Timing) float64 { return t.Expansions / float64(len(t.Costs)) }
)

// Samples are the values of a measure, one a round.
type Samples []float64

// Of measures each run.
func (m Measure) Of(runs Timings) (samples Samples) {
	for _, run := range runs {
		samples = append(samples, m(run))
	}
	return samples
}

// Ratio divides round by round, since the two runs of a round are closest in time.
func (m Measure) Ratio(above, below Timings) (ratios Samples) {
	for i := range min(len(above), len(below)) {
		ratios = append(ratios, m(above[i])/m(below[i]))
	}
	return ratios
}

func (s Samples) median() float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(s))
	return (sorted[(len(s)-1)/2] + sorted[len(s)/2]) / 2
}

// Median is empty if there is no sample.
func (s Samples) Median(decimals int) sheet.Value { return sheet.Fixed(s.median(), decimals) }

// Spread is the median, with the least and the greatest.
func (s Samples) Spread(decimals int) sheet.Value {
	if len(s) < 2 || math.IsNaN(s.median()) {
		return s.Median(decimals)
	}
	least, greatest := sheet.Fixed(slices.Min(s), decimals), sheet.Fixed(slices.Max(s), decimals)
	return sheet.String(fmt.Sprintf("%s (%s–%s)", s.Median(decimals), least, greatest))
}

// TimedSheet says in its title how the cells of Spread are read.
func TimedSheet(title string, rounds int, columns ...string) sheet.Sheet {
	return sheet.Sheet{Title: fmt.Sprintf("%s: median (least–greatest) of %d rounds", title, rounds), Columns: columns}
}
