package tuner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/crew"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// Comparison says what to run on the test set of one cell.
type Comparison struct {
	Set          *instances.Set
	Heuristic    string
	W            solver.Decimal
	PerDirection bool
	// Contenders are compared with the one whose Policy is [studies.Tuned], if any.
	Contenders []studies.Contender
	Bound      solver.Bound
	// Limit is the most expansions of one search; 0 means no limit.
	Limit  int64
	Optima Optima
}

// Cell returns the cell that c tests.
func (c Comparison) Cell() table.Cell { return cellOf(c.Set, c.Heuristic, c.W, c.PerDirection) }

// Validate reports the first thing that would keep c from running.
func (c Comparison) Validate() error {
	if err := checkSet(c.Set, c.Heuristic, true); err != nil {
		return err
	}
	if !slices.Contains([]Optima{"", StatedOptima, SearchedOptima, NoOptima}, c.Optima) {
		return fmt.Errorf("unknown source of optima %q; choose stated, search or none", c.Optima)
	}
	for _, contender := range c.Contenders {
		if err := (solver.Params{Algorithm: contender.Algorithm, Bound: c.Bound, W: c.W, Lambda: contender.Lambda, Limit: c.Limit}).Validate(); err != nil {
			return err
		}
	}
	return nil
}

func (c Comparison) setting(contender studies.Contender) studies.Setting {
	setting := studies.Setting{Heuristic: c.Heuristic, Algorithm: cmp.Or(contender.Algorithm, solver.WBAE), Bound: cmp.Or(c.Bound, solver.GCD), W: c.W}
	if setting.Algorithm == solver.WBAE {
		setting.Lambda = contender.Lambda
	}
	return setting
}

// Test runs the comparisons, and stores and returns a score per contender. Stored
// searches are not run again. It refuses to test the λ* of a study in db on that
// study's own instances, and fails on any cost above W times the optimum.
//
// If a search runs out of memory, the rest still run and the error wraps ErrIncomplete.
func Test(ctx context.Context, db *studies.DB, comparisons []Comparison, options Options) ([]studies.Score, error) {
	if err := checkComparisons(ctx, db, comparisons); err != nil {
		return nil, err
	}
	workers, err := options.start()
	if err != nil {
		return nil, err
	}
	defer workers.Close()
	shared, progress := &session{db: db, memory: options.Memory}, &reporter{report: options.Progress}

	var keys []*answerKey
	runs := make([]*testRun, len(comparisons))
	for i, c := range comparisons {
		k := slices.IndexFunc(keys, func(key *answerKey) bool { return key.set == c.Set && key.source == c.Optima })
		if k < 0 {
			key, err := newAnswerKey(ctx, shared, c, progress)
			if err != nil {
				return nil, err
			}
			k, keys = len(keys), append(keys, key)
		}
		runs[i] = newTestRun(c, keys[k], progress)
	}
	if err := workers.Run(ctx, len(keys), func(ctx context.Context, worker *crew.Worker, i int) error { return keys[i].fill(ctx, worker) }); err != nil {
		return nil, err
	}
	cheapFirst := slices.SortedStableFunc(slices.Values(runs), func(a, b *testRun) int { return cmp.Compare(a.progress.stepWork, b.progress.stepWork) })
	if err := workers.Run(ctx, len(runs), func(ctx context.Context, worker *crew.Worker, i int) error { return cheapFirst[i].run(ctx, worker) }); err != nil {
		return nil, err
	}

	var scores []studies.Score
	var shortfalls []error
	for _, run := range runs {
		scores, shortfalls = append(scores, run.scores...), append(shortfalls, run.shortfall)
	}
	return scores, errors.Join(shortfalls...)
}

func checkComparisons(ctx context.Context, db *studies.DB, comparisons []Comparison) error {
	stored, err := db.Studies(ctx)
	if err != nil {
		return err
	}
	for _, c := range comparisons {
		if err := c.Validate(); err != nil {
			return err
		}
		i := slices.IndexFunc(stored, func(s studies.Study) bool { return s.Cell == c.Cell() })
		if i < 0 || !slices.ContainsFunc(c.Contenders, func(c studies.Contender) bool { return c.Policy == studies.Tuned }) {
			continue
		}
		tuning, err := db.TuningSet(ctx, &stored[i])
		if err != nil {
			return err
		}
		identities := make([]string, len(tuning))
		for j, instance := range tuning {
			identities[j] = instance.Identity
		}
		if err := c.Set.CheckHeldOut(instances.Spec(stored[i].TuningSet), identities); err != nil {
			return err
		}
	}
	return nil
}

// testRun is one comparison while it runs.
type testRun struct {
	Comparison
	key *answerKey
	// settings are the contenders' settings, each once: at W = 1 most policies agree.
	settings []studies.Setting
	progress *part

	scores    []studies.Score
	shortfall error
}

func newTestRun(c Comparison, key *answerKey, progress *reporter) *testRun {
	r := &testRun{Comparison: c, key: key}
	for _, contender := range c.Contenders {
		if setting := c.setting(contender); !slices.Contains(r.settings, setting) {
			r.settings = append(r.settings, setting)
		}
	}
	r.progress = progress.add(c.Cell().String(), 0, len(r.settings)*len(c.Set.Instances), paper.Effort(c.Cell()))
	return r
}

func (r *testRun) run(ctx context.Context, worker *crew.Worker) error {
	count, limit := len(r.Set.Instances), cmp.Or(float64(r.Limit), unlimited)
	ledgers, results := make([]*ledger, len(r.settings)), make([]studies.Search, len(r.settings)*count)
	for i, setting := range r.settings {
		var err error
		if ledgers[i], err = r.key.ledger(ctx, r.Set, r.key.ids, setting); err != nil {
			return err
		}
	}
	err := worker.Share(ctx, len(results), func(ctx context.Context, worker *crew.Worker, i int) error {
		result, err := ledgers[i/count].search(ctx, worker, i%count, limit)
		if err != nil {
			return err
		}
		if result.Expansions > limit || result.Expansions == limit && result.Status != solver.Solved {
			// A stored result may know more than this run is allowed to.
			result.Status, result.Expansions = solver.Stopped, limit
		}
		results[i] = result
		r.progress.advance(1, "")
		return r.key.check(i%count, result, ledgers[i/count].setting)
	})
	if err != nil {
		return fmt.Errorf("%s: %w", r.Cell(), err)
	}
	if slices.ContainsFunc(results, func(s studies.Search) bool { return s.Status == solver.OutOfMemory }) {
		r.shortfall = fmt.Errorf("the test of %s is %w: searches ran out of memory under --memory %s; run again with more",
			r.Cell(), ErrIncomplete, machine.Bytes(r.key.memory))
	}
	r.score(func(c studies.Contender) []studies.Search {
		return results[slices.Index(r.settings, r.setting(c))*count:][:count]
	})
	r.progress.advance(0, "tested")
	return r.key.db.SaveScores(ctx, r.scores)
}

func (r *testRun) score(resultsOf func(studies.Contender) []studies.Search) {
	count, fingerprint, nan := float64(len(r.Set.Instances)), r.Set.Fingerprint(), math.NaN()
	for _, contender := range r.Contenders {
		setting := r.setting(contender)
		contender.Algorithm, contender.Lambda = setting.Algorithm, setting.Lambda
		s := studies.Score{
			Cell: r.Cell(), Contender: contender, TestSet: string(r.Set.Name), Fingerprint: fingerprint, Bound: setting.Bound,
			Instances: len(r.Set.Instances), Ratio: studies.Interval{Estimate: nan, Low: nan, High: nan},
		}
		for position, result := range resultsOf(contender) {
			if result.Status == solver.Solved {
				s.Solved++
			}
			s.MeanExpansions += result.Expansions
			s.MeanSeconds += result.Seconds
			s.MeanCostRatio += r.key.ratio(position, result)
		}
		s.MeanExpansions, s.MeanSeconds, s.MeanCostRatio = s.MeanExpansions/count, s.MeanSeconds/count, s.MeanCostRatio/count
		r.scores = append(r.scores, s)
	}
	tuned := slices.IndexFunc(r.scores, func(s studies.Score) bool { return s.Policy == studies.Tuned && s.Solved == s.Instances })
	for i := range r.scores {
		if s := &r.scores[i]; tuned >= 0 && i != tuned && s.Solved == s.Instances {
			s.Ratio = pairedRatio(resultsOf(r.Contenders[tuned]), resultsOf(r.Contenders[i]))
		}
	}
}
