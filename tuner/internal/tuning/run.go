package tuning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/borrow"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/optima"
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
	chains, shared := make([]chain, len(wanted)), optima.Shared{}
	for i, stages := range wanted {
		var run *studyRun
		for _, s := range stages {
			if run, err = newStudyRun(ctx, s, run, session); err != nil {
				return Summary{}, err
			}
			if s.Wanted.MaxCostRatio > 0 {
				run.optima = shared.For(session, optima.Request{
					Set: s.Set, Row: s.Wanted.Row, Source: optima.Source{Stated: true, Searched: true},
					Runner: s.Solver, Objective: s.Wanted.Objective,
				})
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
			shortfalls = append(shortfalls,
				fmt.Errorf("the study %s is %w: %s", stuck.stored.Cell, evaluate.ErrIncomplete, stuck.shortfall()))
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
