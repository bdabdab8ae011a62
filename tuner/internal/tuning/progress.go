package tuning

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

const (
	// What a trial after the first costs, in passes over the tuning set, until the study's own show more.
	racedTrial, wholeTrial = 0.12, 1.5
	// That guess counts for so many trials.
	guessWeight = 6
	// A confirmation may settle long before its budget is spent.
	confirmShare, confirmDoubt = 0.45, 2.5
	// budgetSteps is the resolution of the progress of the protocol quick.
	budgetSteps = 100
	// A study is slow if it takes over slowSeconds, which is not judged on less than patientSeconds.
	slowSeconds, patientSeconds = 120, 2
)

// meter reports a study's progress, and forecasts its work in expansions.
type meter struct {
	*progress.Part
	run *studyRun
	// budget is what a study of the protocol quick may spend, or 0 while that is not known.
	budget float64

	// mu guards the rest, which other goroutines see.
	mu sync.Mutex
	// worked is the work of this run's searches, of which so many have ended.
	worked, searches float64
	outlook          outlook
}

// outlook is what a study had before it when its last trial or round ended.
type outlook struct {
	// worked is the meter's at that time.
	worked float64
	// trials and confirmation are the work that they have left. Unless measured, that rests on a guess at a pass.
	trials, confirmation, doubt float64
	measured, answered          bool
}

// track announces the study's parts to the user.
func (r *studyRun) track(reporter *progress.Reporter) {
	name, steps := r.stored.Cell.String(), r.Wanted.Wanted
	if r.stored.Protocol == Quick {
		steps = budgetSteps
	}
	m := &meter{Part: reporter.Add(name, steps, r.stored.Cell), run: r, budget: r.stored.Budget}
	r.progress, r.tuning.Searched, m.Forecast = m, m.searched, m.forecast
	if r.stored.Protocol == Fast {
		m.Advice = m.advice
	}
	if r.Confirm != nil {
		r.confirming = reporter.Add(name+", confirming", confirmSteps, r.stored.Cell)
		r.confirming.Forecast = func() progress.Forecast { return progress.Forecast{Doubt: 1} } // the meter's has it
		if r.reached(confirmed) {
			r.confirming.Done = confirmSteps
		}
	}
	m.Done, m.Best = m.steps(), m.best()
	m.look()
}

// follow is resume, with the study timed meanwhile.
func (r *studyRun) follow(ctx context.Context, worker *pool.Worker, goal milestone) error {
	defer r.progress.Start()()
	defer r.progress.look()
	return r.resume(ctx, worker, goal)
}

// update reports the study as it is stored, which tells its steps, with a line for the user unless note is empty.
func (m *meter) update(note string) {
	const manyTrials, every = 500, 50 // a look reads all trials
	if trials := len(m.run.stored.Trials); trials > manyTrials && trials%every != 0 && !m.run.hasAllTrials() {
		m.Part.Advance(0, note)
		return
	}
	m.look()
	m.Reach(m.steps(), m.best(), note)
	if confirming := m.run.confirming; confirming != nil {
		confirming.Best = m.Best
	}
}

// steps counts the trials, or under a budget the share of it that is spent.
func (m *meter) steps() int {
	switch s := &m.run.stored; {
	case m.run.hasAllTrials():
		return m.Total
	case s.Protocol != Quick:
		return s.OwnTrials()
	default:
		share := max(s.Spent()/cmp.Or(m.budget, math.Inf(1)), float64(len(s.Trials))/float64(m.run.Wanted.Wanted))
		return min(int(share*budgetSteps), budgetSteps-1)
	}
}

func (m *meter) best() string {
	if !m.run.isAnswered() {
		return ""
	}
	best, _ := m.run.stored.Winner()
	return m.run.kind.Describe(best.Values())
}

// work puts an amount of the objective, spent on so many searches, into expansions.
func (m *meter) work(amount, searches float64) float64 {
	return amount/evaluate.PerExpansion(m.run.Wanted.Objective) + searches*progress.SearchOverhead
}

func (m *meter) workOf(trials []studies.Trial) (work float64) {
	for _, trial := range trials {
		work += m.work(trial.Expansions, float64(trial.Instances))
	}
	return work
}

func (m *meter) searched(value float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.worked, m.searches = m.worked+m.work(value, 1), m.searches+1
}

// look renews the outlook. Only the study's own goroutine may call it.
func (m *meter) look() {
	r, s := m.run, &m.run.stored
	best, answered := s.Best()
	count := float64(len(r.Set.Instances))
	o := outlook{answered: answered, measured: answered, doubt: m.Doubt}
	switch {
	case r.hasAllTrials() || r.blocked:
		o.measured, o.doubt = true, 1
	case s.Protocol == Quick && m.budget > 0:
		o.trials, o.measured, o.doubt = m.work(max(m.budget-s.Spent(), 0.01*m.budget), 0), true, 1.5
	case s.Protocol == Quick:
		o.trials, o.measured = m.Guess*count, false
	case answered:
		// Later trials are the better guide, since the sampler closes in on the best.
		pass, recent := m.work(best.Value*count, count), s.Trials[(len(s.Trials)+1)/2:]
		each := (m.workOf(recent) + guessWeight*m.trialPasses()*pass) / float64(len(recent)+guessWeight)
		o.trials, o.doubt = each*float64(max(r.Wanted.Wanted-s.OwnTrials(), 1)), 1.6+4/float64(len(s.Trials)+3)
	default:
		o.trials = m.passes() * m.Guess * count
	}
	if r.Confirm != nil && !r.blocked && !r.reached(confirmed) {
		total := m.workOf(s.Trials) + o.trials
		// The budget of a study that has spent that much, and no more for its searches' overhead.
		spent := studies.Trial{Expansions: total * evaluate.PerExpansion(s.Objective)}
		o.confirmation = total * r.budgetFor(&studies.Study{Setup: s.Setup, Trials: []studies.Trial{spent}})
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	o.worked = m.worked
	m.outlook = o
}

func (m *meter) trialPasses() float64 {
	if m.run.Wanted.Protocol == Paper {
		return wholeTrial
	}
	return racedTrial
}

// passes guesses the work of all the study's trials.
func (m *meter) passes() float64 { return 1 + m.trialPasses()*float64(m.run.Wanted.Wanted-1) }

func (m *meter) forecast() progress.Forecast {
	m.mu.Lock()
	defer m.mu.Unlock()
	const fewSearches, overrun = 8, 0.1
	o, since := m.outlook, m.worked-m.outlook.worked
	if !o.measured && m.searches > 0 && m.run.Wanted.Protocol != Quick {
		// The first values may be far from the best, so this cannot make a good estimate by itself.
		pass := m.worked / m.searches * float64(len(m.run.Set.Instances))
		if m.searches >= fewSearches || pass*m.passes() > o.trials*o.doubt {
			o.trials, o.doubt = pass*m.passes(), 4
		}
	}
	if o.trials > 0 {
		o.trials = max(o.trials-since, o.trials/2)
	} else {
		o.confirmation = max(o.confirmation-since, o.confirmation*overrun)
	}
	confirmation := confirmShare * o.confirmation
	least := o.trials/o.doubt + confirmation/confirmDoubt
	most := o.trials*o.doubt + confirmation*confirmDoubt
	if most == 0 {
		return progress.Forecast{Done: m.worked, Doubt: 1}
	}
	return progress.Forecast{Done: m.worked, Left: math.Sqrt(least * most), Doubt: math.Sqrt(most / least)}
}

// advice names the protocol quick if the study, which has had so many seconds, is slow.
func (m *meter) advice(seconds float64) string {
	f := m.forecast()
	m.mu.Lock()
	defer m.mu.Unlock()
	// The search that is running has taken no longer than a mean one, for all we know.
	expected := seconds / (m.searches + 1) * float64(len(m.run.Set.Instances)) * m.passes()
	if m.outlook.answered {
		expected = seconds * min(f.Left, m.outlook.trials) / max(f.Done, 1)
	}
	if seconds < patientSeconds || expected < slowSeconds || m.outlook.trials == 0 || m.outlook.answered && f.Done == 0 {
		return ""
	}
	return "by its searches so far, this study will take minutes or more. " + quickHint(m.outlook.answered)
}

// quickHint says how to get an answer sooner. A study that has trials keeps its protocol.
func quickHint(hasTrials bool) string {
	if hasTrials {
		return "--protocol quick, with a --label of its own, gives an answer sooner"
	}
	return "--protocol quick gives an answer sooner"
}

// promising returns a further line for the error of a chain that the time limit has left with no answer.
// It is empty under the protocol quick, which answers as soon as anything is known.
func (c chain) promising(ctx context.Context) (string, error) {
	i := slices.IndexFunc(c, func(r *studyRun) bool { return !r.isAnswered() })
	r := c[i]
	if r.stored.Protocol == Quick {
		return "", nil
	}
	found := "no search has solved its instance yet"
	if i > 0 {
		found = "the most promising values so far are " + c[i-1].progress.best() + ", from the study that it starts from"
	} else if best, err := r.bestOpener(ctx); err != nil {
		return "", err
	} else if best.solved > 0 {
		found = fmt.Sprintf("the most promising values so far are %s, which solved %d of the %d instances",
			r.kind.Describe(best.values), best.solved, len(r.Set.Instances))
	} else if r.stored.Protocol == Paper {
		found = "its first trial has not ended"
	}
	return fmt.Sprintf("\n%s: %s; %s", c.last().stored.Cell, found, quickHint(len(c[0].stored.Trials) > 0)), nil
}

// attempt is the stored searches of some values, by position. A search that is not there has the Value 0.
type attempt struct {
	values  kind.Values
	results []evaluate.Result
	solved  int
}

// beats reports whether a took less than b, on the instances that it solved and b has met.
func (a attempt) beats(b attempt) bool {
	var lead float64
	for position, own := range a.results {
		if other := b.results[position]; own.Status == solver.Solved && own.Value > 0 && other.Value > 0 {
			lead += other.Value - own.Value
		}
	}
	return lead > 0
}

// bestOpener returns the opener that has come furthest, unless another has shown itself cheaper.
func (r *studyRun) bestOpener(ctx context.Context) (best attempt, err error) {
	if err := r.tuning.Use(ctx, r.Set); err != nil {
		return best, err
	}
	var attempts []attempt
	for _, values := range r.openers() {
		cache, err := r.tuning.Cache(ctx, r.setting(values), 0)
		if err != nil {
			return best, err
		}
		a := attempt{values: values, results: make([]evaluate.Result, len(r.Set.Instances))}
		for position := range a.results {
			if result, stored := cache.Known(position, 0); stored {
				a.results[position] = result
				if result.Status == solver.Solved {
					a.solved++
				}
			}
		}
		attempts = append(attempts, a)
	}
	slices.SortStableFunc(attempts, func(a, b attempt) int { return b.solved - a.solved })
	for i, a := range attempts {
		if i == 0 || a.beats(best) {
			best = a
		}
	}
	return best, nil
}
