package tuning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/borrow"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
)

// Summary is tuner.Summary.
type Summary struct {
	Studies              []studies.Study
	Searches, Expansions int64
	TimeUp               bool
	Doubtful             []table.Cell
}

// Run registers the studies and runs what is left of them, cheap ones first. Each
// list in wanted is a study, after those that it starts from.
func Run(ctx context.Context, session *evaluate.Session, wanted [][]Study, deadline time.Time) (Summary, error) {
	var plans []studies.Plan
	for _, s := range slices.Concat(wanted...) {
		if err := s.checkTries(ctx, session.DB); err != nil {
			return Summary{}, err
		}
		plans = append(plans, studies.Plan{Study: s.Wanted, Instances: evaluate.Storable(s.Set, 0)})
	}
	err := session.DB.Register(ctx, plans)
	if err != nil {
		return Summary{}, err
	}
	chains := make([]chain, len(wanted))
	for i, stages := range wanted {
		var run *studyRun
		for _, s := range stages {
			if run, err = newStudyRun(ctx, s, run, session); err != nil {
				return Summary{}, err
			}
			chains[i] = append(chains[i], run)
		}
	}
	for _, run := range slices.Concat(chains...) {
		if warning := borrow.Warning(run.Source, &run.stored); warning != "" {
			run.progress.Advance(0, warning)
		}
	}
	slices.SortStableFunc(chains, func(a, b chain) int { return cmp.Compare(a.effort(), b.effort()) })
	session.Progress.Deadline = deadline
	timeUp, err := schedule{session.Workers, deadline}.run(ctx, chains)
	if err := session.Finish(ctx, err); err != nil {
		return Summary{}, err
	}
	summary := Summary{Searches: session.Searches.Load(), Expansions: session.Expansions.Load(), TimeUp: timeUp}
	return summarize(ctx, chains, summary)
}

// summarize reads the studies again, since another process may have run some.
func summarize(ctx context.Context, chains []chain, summary Summary) (Summary, error) {
	var shortfalls []error
	var unanswered, promising []string
	for _, runs := range chains {
		last := runs.last()
		if stored, err := last.db.Study(ctx, last.stored.Cell); err == nil && stored.Conflict(&last.stored) == nil {
			last.stored, last.best = stored, incumbent{}
		}
		summary.Studies = append(summary.Studies, last.stored)
		switch stuck := runs.stuck(); {
		case stuck != nil:
			shortfalls = append(shortfalls, fmt.Errorf("the study %s is %w: %s", stuck.stored.Cell, evaluate.ErrIncomplete, stuck.shortfall()))
		case !last.isAnswered():
			unanswered = append(unanswered, last.stored.Cell.String())
			known, err := runs.promising(ctx)
			if err != nil {
				return Summary{}, err
			}
			promising = append(promising, known)
		case !summary.TimeUp && !last.stored.Confirmation.Ended():
			doubtful, err := last.isDoubtful(ctx)
			if err != nil {
				return Summary{}, err
			}
			if doubtful {
				summary.Doubtful = append(summary.Doubtful, last.stored.Cell)
			}
		}
	}
	if len(unanswered) > 0 {
		shortfalls = append(shortfalls, fmt.Errorf(
			"the run is %w: the time was up before %s had an answer; run again to go on%s",
			evaluate.ErrIncomplete, strings.Join(unanswered, "; "), strings.Join(promising, "")))
	}
	slices.SortFunc(summary.Studies, func(a, b studies.Study) int { return a.Compare(b.Cell) })
	slices.SortFunc(summary.Doubtful, table.Cell.Compare)
	return summary, errors.Join(shortfalls...)
}

// chain is studies that run one after another, each starting from the one before.
type chain []*studyRun

func (c chain) last() *studyRun { return c[len(c)-1] }

// effort guesses the work of a pass over the chain's tuning set.
func (c chain) effort() float64 {
	return paper.Effort(c[0].stored.Cell) * float64(len(c[0].Set.Instances))
}

// isOver reports whether the chain has reached a milestone, or cannot.
func (c chain) isOver(goal milestone) bool {
	lacksTrials := slices.ContainsFunc(c, func(r *studyRun) bool { return !r.hasAllTrials() })
	return c.stuck() != nil || c.last().reached(goal) && (goal == firstAnswer || !lacksTrials)
}

// stuck returns the first study that cannot go on, or nil.
func (c chain) stuck() *studyRun {
	if i := slices.IndexFunc(c, func(r *studyRun) bool { return r.shortfall() != "" }); i >= 0 {
		return c[i]
	}
	return nil
}

func (c chain) resume(ctx context.Context, worker *pool.Worker, goal milestone) error {
	for _, run := range c[:len(c)-1] {
		if err := run.follow(ctx, worker, allTrials); err != nil || run.shortfall() != "" {
			return err
		}
	}
	return c.last().follow(ctx, worker, goal)
}

func (c chain) searched() (count int64) {
	for _, run := range c {
		count += run.tuning.Ended.Load()
	}
	return count
}

// schedule decides which study runs when. That never changes a result.
type schedule struct {
	workers  *pool.Pool
	deadline time.Time
}

// run takes all chains to their end. Under a deadline, all reach one milestone
// before any goes on to the next.
func (s schedule) run(ctx context.Context, chains []chain) (timeUp bool, err error) {
	if s.deadline.IsZero() {
		return false, s.reach(ctx, chains, confirmed)
	}
	timed, cancel := Until(ctx, s.deadline)
	defer cancel()
	for goal := firstAnswer; goal <= confirmed && err == nil; goal++ {
		err = s.reach(timed, chains, goal)
	}
	if IsTimeUp(timed, err) {
		return true, nil
	}
	return false, err
}

// reach passes over the chains until all are over. It comes back to those whose
// turn ran out, and to those that another process is running: they may be finished
// by then, or free to be taken up.
func (s schedule) reach(ctx context.Context, chains []chain, goal milestone) error {
	for pass := 0; ; pass++ {
		chains = slices.DeleteFunc(slices.Clone(chains), func(c chain) bool { return c.isOver(goal) })
		if len(chains) == 0 {
			return nil
		}
		var locked atomic.Bool
		err := s.workers.Run(ctx, len(chains), func(ctx context.Context, worker *pool.Worker, i int) error {
			turn, endTurn := s.turn(ctx, chains[i], len(chains), i, pass == 0)
			defer endTurn()
			err := chains[i].resume(turn, worker, goal)
			if errors.Is(err, studies.ErrLocked) {
				locked.Store(true)
			} else if turnOver := turn.Err() != nil && ctx.Err() == nil; !turnOver || !isInterruption(err) {
				return err
			}
			return nil
		})
		if err != nil {
			return err
		}
		if locked.Load() {
			time.Sleep(50 * time.Millisecond)
		}
	}
}

// turn gives the chain at a place in a pass its share of the time that is left. The
// first pass is brief and strict, so that no endless search keeps the others
// waiting. A later turn lasts until some search has ended, so that a long one gets done.
func (s schedule) turn(ctx context.Context, c chain, count, place int, first bool) (context.Context, context.CancelFunc) {
	turn, end := context.WithCancel(ctx)
	jobs := s.workers.Size()
	if s.deadline.IsZero() || count <= jobs {
		return turn, end
	}
	const shortest, glance = 20 * time.Millisecond, 5 * time.Millisecond
	share := time.Until(s.deadline) / time.Duration(max(count-place, jobs)) * time.Duration(jobs)
	if first {
		share = min(share, time.Until(s.deadline)/time.Duration(count)*time.Duration(jobs)) / 3
	}
	before := c.searched()
	go func() {
		defer end()
		for wait := max(share, shortest); ; wait = glance {
			select {
			case <-turn.Done():
				return
			case <-time.After(wait):
			}
			if first || c.searched() > before {
				return
			}
		}
	}()
	return turn, end
}

// errTimeUp is the cause with which a deadline ends a run.
var errTimeUp = errors.New("the time is up")

// Until returns a context that ends at a deadline, unless that is zero.
func Until(ctx context.Context, deadline time.Time) (context.Context, context.CancelFunc) {
	if deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadlineCause(ctx, deadline, errTimeUp)
}

// IsTimeUp reports whether err is what the deadline of such a context did.
func IsTimeUp(timed context.Context, err error) bool {
	return isInterruption(err) && errors.Is(context.Cause(timed), errTimeUp)
}

func isInterruption(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}
