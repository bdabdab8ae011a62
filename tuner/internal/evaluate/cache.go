package evaluate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/singleflight"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// Evaluator is a solver and an objective, on a set of instances that the database knows.
type Evaluator struct {
	*Session
	Solver    Solver
	Objective kind.Measure
	Set       *instances.Set
	IDs       []studies.InstanceID
	// Ended counts the searches that were not interrupted.
	Ended *atomic.Int64
	// Searched, if not nil, is given the objective's value of each of those.
	Searched func(value float64)

	// grows says that a Cache may be asked for instances that were added after it was made.
	grows bool
}

// Evaluator returns one with no instances yet. A nil solver means ours.
func (s *Session) Evaluator(outside Solver, objective kind.Measure) *Evaluator {
	if outside == nil {
		outside = embedded{s.Memory, objective == kind.Seconds}
	}
	return &Evaluator{
		Session: s, Solver: outside, Objective: objective, Set: &instances.Set{}, Ended: new(atomic.Int64),
	}
}

// Fork returns an Evaluator like e, with no instances yet. Its searches count as e's.
func (e *Evaluator) Fork() *Evaluator {
	fork := *e
	fork.Set, fork.IDs, fork.grows = &instances.Set{}, nil, true
	return &fork
}

// Use makes set the instances to run on. Only a Fork may be given another, which must start with the last.
func (e *Evaluator) Use(ctx context.Context, set *instances.Set) error {
	if set == e.Set {
		return nil
	}
	ids, err := e.DB.Intern(ctx, Storable(set, len(e.IDs)))
	if err == nil {
		e.Set, e.IDs = set, append(e.IDs, ids...)
	}
	return err
}

// Storable returns a set's instances from a position on, as the database keeps them.
func Storable(set *instances.Set, from int) []studies.Instance {
	all := make([]studies.Instance, len(set.Instances)-from)
	for i, instance := range set.Instances[from:] {
		all[i] = studies.Instance{
			Domain: string(set.Domain), Size: set.Size,
			Content: instance.Content(), Identity: instance.Identity(), Name: instance.String(),
		}
	}
	return all
}

// Stops reports whether a search ends at its limit, and costs no more.
func (e *Evaluator) Stops() bool { return e.Solver.Cap() > 0 }

// Result is a search with its value: the measure that is minimised.
type Result struct {
	studies.Search
	Value float64
}

// Cache holds the results of one setting. It is safe for concurrent use.
type Cache struct {
	*Evaluator
	Setting       studies.Setting
	configuration int

	mu      sync.Mutex
	known   map[studies.InstanceID]studies.Search
	running singleflight.Group // a set may list an instance twice
}

// Cache reads what is stored for a setting.
func (e *Evaluator) Cache(ctx context.Context, setting studies.Setting, configuration int) (*Cache, error) {
	setting.Runner = e.Solver.Key()
	first, last := studies.InstanceID(0), studies.InstanceID(math.MaxInt64)
	if !e.grows && len(e.IDs) > 0 {
		first, last = slices.Min(e.IDs), slices.Max(e.IDs)
	}
	known, err := e.DB.SearchesBetween(ctx, setting, first, last)
	return &Cache{Evaluator: e, Setting: setting, configuration: configuration, known: known}, err
}

// Get returns a result for the instance at a position of the set that is solved or
// rejected, has reached limit or the solver's cap, or ran out of memory.
func (c *Cache) Get(ctx context.Context, worker *pool.Worker, position int, limit float64) (Result, error) {
	most := cmp.Or(c.Solver.Cap(), Unlimited)
	limit = min(limit, most)
	for {
		if known, enough := c.Known(position, limit); enough {
			if known.Value >= most { // it may have been stored under a higher cap
				known = c.StoppedAt(known, most)
			}
			return known, nil
		}
		_, err, _ := c.running.Do(fmt.Sprint(c.IDs[position]), func() (any, error) {
			if _, enough := c.Known(position, limit); enough {
				return nil, nil
			}
			return nil, c.search(ctx, worker, position, limit)
		})
		if err != nil {
			return Result{}, err
		}
	}
}

// StoppedAt returns a result as if its search had been stopped at a lower limit.
func (e *Evaluator) StoppedAt(result Result, limit float64) Result {
	result.Status = solver.Stopped
	return Result{result.WithMeasure(e.Objective, limit), limit}
}

// Known returns what is known without searching, and whether that is all that Get would give.
func (c *Cache) Known(position int, limit float64) (known Result, enough bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	search, ok := c.known[c.IDs[position]]
	known = Result{search, search.Measure(c.Objective)}
	ended := search.Status == solver.Solved || search.Status == studies.RejectedSearch
	return known, ok && (ended || known.Value >= limit || search.Memory >= c.Memory)
}

func (c *Cache) search(ctx context.Context, worker *pool.Worker, position int, limit float64) error {
	result, err := c.Solver.Solve(ctx, worker, Job{c.Setting, c.Set, position, c.Objective, limit, c.configuration})
	// A cancelled search is still a lower bound worth keeping.
	if err != nil && (ctx.Err() == nil || result.Status != solver.Stopped || result.Expansions == 0) {
		return err
	}
	result.Instance = c.IDs[position]
	c.Searches.Add(1)
	c.Expansions.Add(int64(result.Expansions))
	if err == nil {
		c.Ended.Add(1)
		if c.Searched != nil {
			c.Searched(result.Measure(c.Objective))
		}
	}
	c.mu.Lock()
	c.known[result.Instance] = c.settled(result)
	c.mu.Unlock()
	return errors.Join(c.DB.QueueSearch(ctx, c.Setting, result), err)
}

// Again runs a search to its end or the solver's cap, whatever is known of it, and stores nothing.
func (c *Cache) Again(ctx context.Context, worker *pool.Worker, position int) (studies.Search, error) {
	job := Job{c.Setting, c.Set, position, c.Objective, cmp.Or(c.Solver.Cap(), Unlimited), c.configuration}
	result, err := c.Solver.Solve(ctx, worker, job)
	c.Searches.Add(1)
	c.Expansions.Add(int64(result.Expansions))
	return result, err
}
