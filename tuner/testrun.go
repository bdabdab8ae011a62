package tuner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/crew"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

// testRun is one comparison while it runs.
type testRun struct {
	Comparison
	key *answerKey
	// settings are the contenders' settings, each once: at W = 1 most policies agree.
	settings []studies.Setting
	progress *part
	// foreign says that the reference is not the database's own result.
	foreign bool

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
	test := r.key.bench
	test.solver = test.evaluatorFor(r.Runner, r.Seed, r.PerDirection)
	for i, setting := range r.settings {
		var err error
		if ledgers[i], err = test.ledger(ctx, setting, i); err != nil {
			return err
		}
	}
	err := worker.Share(ctx, len(results), func(ctx context.Context, worker *crew.Worker, i int) error {
		result, err := ledgers[i/count].search(ctx, worker, i%count, limit)
		note := ""
		if errors.Is(err, ErrTimeOut) {
			result, note = studies.Search{Status: solver.Stopped}, fmt.Sprintf("a run on %q took too long, and counts as unsolved", r.Set.Instances[i%count])
		} else if err != nil {
			return err
		}
		if result.Expansions > limit || result.Expansions == limit && result.Status != solver.Solved {
			// A stored result may know more than this run is allowed to.
			result.Status, result.Expansions = solver.Stopped, limit
		}
		results[i] = result
		r.progress.advance(1, note)
		return r.key.check(i%count, result, ledgers[i/count].setting)
	})
	if err != nil {
		return fmt.Errorf("%s: %w", r.Cell(), err)
	}
	if slices.ContainsFunc(results, func(s studies.Search) bool { return s.Status == solver.OutOfMemory }) {
		r.shortfall = fmt.Errorf("the test of %s is %w: searches ran out of memory %s", r.Cell(), ErrIncomplete, r.key.shortage())
	}
	r.score(func(c studies.Contender) []studies.Search {
		return results[slices.Index(r.settings, r.setting(c))*count:][:count]
	})
	r.progress.advance(0, "tested")
	if r.foreign {
		return nil
	}
	return r.key.db.SaveScores(ctx, r.scores)
}

func (r *testRun) score(resultsOf func(studies.Contender) []studies.Search) {
	count, fingerprint, nan := float64(len(r.Set.Instances)), r.Set.Fingerprint(), math.NaN()
	for _, contender := range r.Contenders {
		setting := r.setting(contender)
		contender = contender.With(setting.Values())
		contender.Algorithm = setting.Algorithm
		s := studies.Score{
			Cell: r.Cell(), Contender: contender, TestSet: string(r.Set.Name), Fingerprint: fingerprint, Bound: setting.Bound,
			Instances: len(r.Set.Instances), Ratio: studies.Interval{Estimate: nan, Low: nan, High: nan},
		}
		if r.Runner != nil {
			s.Runner = r.Runner.String()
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
	reference := r.reference()
	if reference < 0 || !r.scores[reference].SolvedAll() {
		return
	}
	for i := range r.scores {
		if s := &r.scores[i]; i != reference && s.SolvedAll() {
			s.Ratio = studies.PairedRatio(expansions(resultsOf(r.Contenders[reference])), expansions(resultsOf(r.Contenders[i])))
		}
	}
}

func expansions(searches []studies.Search) (all []float64) {
	for _, search := range searches {
		all = append(all, search.Expansions)
	}
	return all
}
