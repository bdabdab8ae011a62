package tuner

import (
	"cmp"
	"context"
	"fmt"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/tuning"
)

// ErrIncomplete marks a run that went as far as it could, and whose results are
// returned with the error.
var ErrIncomplete = evaluate.ErrIncomplete

// Summary is the outcome of Tune.
type Summary struct {
	// Studies are the wanted studies as they now stand; see [studies.Table].
	Studies []studies.Study
	// Searches and Expansions are the work of this call, without stored results.
	Searches, Expansions int64
	// TimeUp says that Options.Deadline left work undone.
	TimeUp bool
	// Doubtful are the finished studies, not confirmed, whose tuning set leaves it open
	// that another trial is better by over 5%: the best trial's ratio to it, plus two standard errors
	// on the instances that both ran, is above 1.05. That is a hint, and most studies have it.
	Doubtful []table.Cell
}

// Tune runs the studies, or what is left of them, cheap ones first. Nothing is
// stored unless all are valid and agree with what db holds. Every search is stored
// within a moment of its end, and before Tune returns, so calling Tune again resumes
// after any interruption.
//
// Before a Runner's stored searches are trusted, a few are run again. If they now give other
// results, a new study searches afresh, and one that has begun is an error.
//
// Values that run out of memory are a rejected trial, which a call with more tries again.
// If none of a study's openers fits, the other studies still finish and the
// error wraps ErrIncomplete. So it does if the deadline leaves a study with no answer.
func Tune(ctx context.Context, db *studies.DB, wanted []Study, options Options) (Summary, error) {
	stored, err := db.Studies(ctx)
	if err != nil {
		return Summary{}, err
	}
	chains, cells := make([][]tuning.Study, len(wanted)), map[table.Cell]bool{}
	for i, study := range wanted {
		if err := cmp.Or(study.Validate(), study.checkOwnSampler(wanted[:i])); err != nil {
			return Summary{}, err
		}
		if cells[study.Cell()] {
			return Summary{}, fmt.Errorf("the study %s is asked for twice", study.Cell())
		}
		chains[i], cells[study.Cell()] = study.resuming(stored).stages(), true
	}
	session, err := options.start(db)
	if err != nil {
		return Summary{}, err
	}
	defer session.Workers.Close()
	if err := options.chooseStudyBuilds(ctx, session, wanted, chains); err != nil {
		return Summary{}, err
	}
	summary, err := tuning.Run(ctx, session, chains, options.Deadline)
	return Summary(summary), err
}
