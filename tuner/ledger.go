package tuner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/singleflight"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/crew"
)

var unlimited = math.Inf(1)

// session is what all searches of one run share.
type session struct {
	db     *studies.DB
	memory int64
	// searches and expansions count the work really done, as opposed to looked up.
	searches, expansions atomic.Int64
}

// ledger answers for one setting on one set: from the database where it can,
// else by searching and storing the result.
type ledger struct {
	*session
	set     *instances.Set
	ids     []studies.InstanceID
	setting studies.Setting
	// runner and call are set for an outside solver.
	runner Runner
	call   Call

	mu      sync.Mutex
	known   map[studies.InstanceID]studies.Search
	running singleflight.Group // a set may list an instance twice
}

func (s *session) ledger(ctx context.Context, set *instances.Set, ids []studies.InstanceID, setting studies.Setting) (*ledger, error) {
	known, err := s.db.Searches(ctx, setting)
	return &ledger{session: s, set: set, ids: ids, setting: setting, known: known}, err
}

// search returns a result for the instance at a position of the set that is
// solved, has reached limit, or ran out of memory.
func (l *ledger) search(ctx context.Context, worker *crew.Worker, position int, limit float64) (studies.Search, error) {
	id := l.ids[position]
	for {
		if known, enough := l.lookUp(id, limit); enough {
			return known, nil
		}
		_, err, _ := l.running.Do(fmt.Sprint(id), func() (any, error) {
			if _, enough := l.lookUp(id, limit); enough {
				return nil, nil
			}
			return nil, l.run(ctx, worker, position, limit)
		})
		if err != nil {
			return studies.Search{}, err
		}
	}
}

func (l *ledger) lookUp(id studies.InstanceID, limit float64) (known studies.Search, enough bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	known, ok := l.known[id]
	return known, ok && (known.Status == solver.Solved || known.Expansions >= limit || known.Memory >= l.memory)
}

func (l *ledger) run(ctx context.Context, worker *crew.Worker, position int, limit float64) error {
	var result studies.Search
	var err error
	if l.runner != nil {
		result, err = l.runOutside(ctx, position)
	} else {
		result, err = l.runEmbedded(ctx, worker, position, limit)
	}
	// A cancelled search is still a lower bound worth keeping.
	if err != nil && (ctx.Err() == nil || result.Status != solver.Stopped || result.Expansions == 0) {
		return err
	}
	result.Instance = l.ids[position]
	l.searches.Add(1)
	l.expansions.Add(int64(result.Expansions))
	l.mu.Lock()
	l.known[result.Instance] = result
	l.mu.Unlock()
	// A trial that ends cancels ctx, and must not cost a finished search its place in a busy database.
	saving, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(500*time.Millisecond, cancel) })()
	return errors.Join(l.db.SaveSearch(saving, l.setting, result), err)
}

func (l *ledger) runEmbedded(ctx context.Context, worker *crew.Worker, position int, limit float64) (studies.Search, error) {
	instance := l.set.Instances[position]
	params := solver.Params{Algorithm: l.setting.Algorithm, Bound: l.setting.Bound, W: l.setting.W, Lambda: l.setting.Lambda}
	if limit < 1<<62 {
		params.Limit = max(int64(math.Ceil(limit)), 1)
	}
	found, err := searchInstance(ctx, worker, instance, l.setting.Heuristic, params)
	result := studies.Search{
		Status: found.Status, Cost: math.NaN(),
		Expansions: float64(found.Expansions), Generated: found.Generated, Seconds: found.Elapsed.Seconds(),
	}
	switch {
	case err != nil:
	case found.Status == solver.Solved:
		result.Cost = instance.Length(found.Cost)
	case found.Status == solver.OutOfMemory:
		result.Memory = l.memory
	case found.Status == solver.Unsolvable:
		err = fmt.Errorf("the instance %q of %s is unsolvable; remove it from the set", instance, l.set.Name)
	}
	return result, err
}

func (l *ledger) runOutside(ctx context.Context, position int) (studies.Search, error) {
	call, began := l.call, time.Now()
	call.Position, call.Instance = position, l.set.Instances[position]
	value, err := l.runner.Run(ctx, call)
	if err == nil && !(value >= 0 && value <= 1e15) {
		err = fmt.Errorf("%s gave %v for %q; it must give a number from 0 to 1e15", l.runner, value, call.Instance)
	}
	return studies.Search{Status: solver.Solved, Cost: math.NaN(), Expansions: value, Seconds: time.Since(began).Seconds()}, err
}
