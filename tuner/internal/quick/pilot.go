package quick

import "github.com/lambdatune/lambdatune/studies/kind"

// The pilot's cap starts at so many expansions and grows fourfold. It takes so many
// openers, and at most so many instances.
const (
	firstCap, pilotGrowth        = 1024, 4
	pilotOpeners, pilotInstances = 4, 8
)

// Search runs values on the instance at a position, under a limit. over says that no
// higher limit would help: they were rejected, or ran out of memory or time.
type Search func(values kind.Values, position int, limit float64) (cost float64, solved, over bool, err error)

// Pilot finds a first step: values that solve some instance, and a cap to suit them.
// Nothing is known yet, and any one opener or instance may be hopeless, so it tries
// several in turn under a growing cap. The first opener gets the most. If none solves
// anything, the step runs the first with no cap of its own, or has the sampler propose.
func (s *Study) Pilot(openers []kind.Values, search Search, left float64) (p Piloted, err error) {
	type attempt struct{ opener, place int }
	openers = openers[:min(len(openers), pilotOpeners)]
	over, most, mostSize := map[attempt]bool{}, firstCap*s.Unit, min(len(s.Order), pilotInstances)
	p.Step = Step{stage: stage{number: 1, size: min(firstSize, len(s.Order)), cap: s.highestCap()}, opens: true}
	if s.overLimit.size > 0 {
		p.stage.cap = min(p.stage.cap, ShorterPathsFactor*s.overLimit.cap)
	}
	for round := 0; len(over) < len(openers)*mostSize; round, most = round+1, most*pilotGrowth {
		p.Values = &openers[0]
		for place := range min(1+round/2, mostSize) {
			for i := range openers {
				if over[attempt{i, place}] {
					continue
				}
				wanted := min(most, s.highestCap())
				if i > 0 {
					wanted = min(most/pilotGrowth, s.highestCap())
				}
				limit := min(wanted, left-p.Spent)
				cost, solved, ended, err := search(openers[i], s.Order[place], limit)
				if s.SolverCap > 0 && cost >= limit { // a stored search may know more than was asked
					cost, solved, ended = limit, false, limit == s.SolverCap
				}
				p.Spent += cost
				p.OverBudget = p.Spent >= left || !solved && !ended && limit < wanted
				if err != nil || p.OverBudget {
					return p, err
				}
				if solved {
					p.Values, p.Found, p.piloted = &openers[i], true, results{}.with(place, result{cost, true})
					p.stage.size = max(p.stage.size, place+1)
					p.stage.cap = min(max(capFactor*cost, s.Unit), s.highestCap())
					return p, nil
				}
				if ended {
					over[attempt{i, place}] = true
				}
			}
		}
	}
	return p, nil
}

// Piloted is the outcome of a Pilot.
type Piloted struct {
	Step
	Spent float64
	// Found says that the step's values have solved an instance.
	Found, OverBudget bool
}
