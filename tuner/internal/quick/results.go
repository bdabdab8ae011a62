package quick

import (
	"encoding/json"
	"fmt"
)

// result is what is known of some values on one instance: its cost if solved, and
// else a lower bound. The zero result knows nothing.
type result struct {
	cost   float64
	solved bool
}

// beyondReach is the result of a search that ran out of memory or time while it had no
// rival. No cap is high enough for its instance.
var beyondReach = result{cost: 1e18}

// settles reports whether a search under a limit would show nothing new.
func (r result) settles(limit float64) bool { return r.solved || r.cost >= limit }

// solvedWithin reports whether the search ends below a cap.
func (r result) solvedWithin(most float64) bool { return r.solved && r.cost < most }

// capped returns what the search counts for under a cap.
func (r result) capped(most float64) float64 {
	if r.solved {
		return min(r.cost, most)
	}
	return most
}

// results are those of some values, by place in the study's order of instances.
type results []result

func (all results) at(place int) result {
	if place >= len(all) {
		return result{}
	}
	return all[place]
}

// with returns all with a result added, unless it knows more already.
func (all results) with(place int, r result) results {
	all = append(all, make(results, max(place+1-len(all), 0))...)
	if !all[place].solved && (r.solved || r.cost > all[place].cost) {
		all[place] = r
	}
	return all
}

// String returns a JSON array, with a lower bound as a negative number and null where nothing is known.
func (all results) String() string {
	numbers := make([]*float64, len(all))
	for place, r := range all {
		if r.solved {
			numbers[place] = &r.cost
		} else if r.cost > 0 {
			numbers[place] = new(-r.cost)
		}
	}
	text, _ := json.Marshal(numbers) // they are finite
	return string(text)
}

func parseResults(text string) (results, error) {
	var numbers []*float64
	if err := json.Unmarshal([]byte(text), &numbers); err != nil {
		return nil, fmt.Errorf("its results are not a list of numbers: %w", err)
	}
	all := make(results, len(numbers))
	for place, x := range numbers {
		if x != nil {
			all[place] = result{max(*x, -*x), *x >= 0}
		}
	}
	return all, nil
}
