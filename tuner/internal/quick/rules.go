package quick

import "github.com/lambdatune/lambdatune/studies/kind"

// The constants come from replays on generated instances, at smaller sizes than the paper's.
const (
	// The first stage has so many instances, and one with rivals has growth times those of the one before.
	firstSize, growth = 2, 1.5
	// A stage's cap is so many times the leader's median.
	capFactor = 5
	// Values that match the leader on so many instances search alike, and are no rival.
	alikeAfter = 8
	// An instance is left out once so many different values have reached the cap on it, and none has not.
	// One would favour the leader, by keeping just the instances on which it was lucky.
	failures = 2
	// A pass is so many instances, whatever the size of the set.
	passSize = 100
	// In the estimate of a pass, an instance that reaches the cap counts for so many caps.
	hardFactor = 3
	// With our solver, the default budget is at least so many expansions, which take a second or two.
	leastBudget = 5e6
	// A stage is begun if the budget has room for the leader and one rival on its new instances.
	room = 2
	// Each of a user's own parameters adds so many proposals to a stage: no opener knows good values for it.
	proposalsPerOwn = 6
)

// ShorterPathsFactor bounds the work while no trial meets a limit on the cost ratio. Shorter
// paths take more search, so values may take so many times the work of some that were over it.
const ShorterPathsFactor = 20

// rules are the constants that depend on the kind of study.
type rules struct {
	// Until the stages have so many instances, they run the leader alone and double. That
	// gives an early answer, and a cap that does not rest on one lucky instance.
	raceSize int
	// Each stage runs so many rivals again, which lie apart along some axis of the cube, and so many new proposals.
	rivals, proposals int
	apart             float64
	// A proposal on n instances must gain this share over √n to take the lead at once. A smaller
	// gain is often luck, so it waits to be a rival on the next stage's new instances.
	gain float64
	// The default budget is so many estimated passes.
	passes float64
}

func rulesFor(k kind.Kind) rules {
	r := rules{raceSize: 8, rivals: 2, proposals: 2, apart: 0.04, gain: 0.1, passes: 0.85}
	if k.Wide() {
		r = rules{raceSize: 16, rivals: 3, proposals: 3, apart: 0.1, gain: 0.2, passes: 2.4}
	}
	r.proposals += proposalsPerOwn * len(k.Own().Words())
	return r
}
