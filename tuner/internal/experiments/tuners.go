package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
)

// tunerName is a tuner whose regret is measured.
type tunerName string

const (
	withConfirm    tunerName = "with --confirm"
	withoutConfirm tunerName = "without"
	release        tunerName = "the release"
	optuna         tunerName = "Optuna"
	irace          tunerName = "irace"
)

var tunerNames = []tunerName{withConfirm, withoutConfirm, release, optuna, irace}

// tuned is what a tuner returned, and the expansions that it spent.
type tuned struct {
	Params solver.Params
	Spent  float64
}

func paramsOf(study studies.Study, trial studies.Trial) solver.Params {
	if study.Tunes == solver.XBAE {
		return trial.Values().Params(solver.XBAE, study.W)
	}
	return solver.Params{W: study.W, Lambda: trial.Lambda}
}

func tunedOf(study studies.Study) tuned {
	winner, _ := study.Winner()
	result := tuned{paramsOf(study, winner), study.Spent()}
	if study.Confirmation != nil {
		result.Spent += study.Confirmation.Spent
	}
	return result
}

// tuneInTurn runs the stages of one study on a database of its own, and returns a summary for each.
func (l *lab) tuneInTurn(ctx context.Context, stages ...tuner.Study) (summaries []tuner.Summary, err error) {
	err = l.inScratch(func(folder string) error {
		db, err := studies.Open(ctx, filepath.Join(folder, "studies.db"), studies.ReadWrite)
		if err != nil {
			return err
		}
		for i := 0; err == nil && i < len(stages); i++ {
			var summary tuner.Summary
			summary, err = tuner.Tune(ctx, db, stages[i:i+1], tuner.Options{Jobs: 1})
			summaries = append(summaries, summary)
		}
		return errors.Join(err, db.Close())
	})
	return summaries, err
}

// ownRun is one study, before its confirmation and after.
type ownRun struct {
	Plain, Confirmed tuned
	Doubtful         bool
	// Settled, Within and Known are what the confirmation claims of the winner and the Others, its finalists.
	Settled bool
	Within  float64 // finite, for JSON
	Known   string
	Others  []solver.Params
}

// tuneOwn runs a study without its confirmation, and then with it.
func (l *lab) tuneOwn(ctx context.Context, study tuner.Study) (ownRun, error) {
	plain := study
	plain.Confirm = nil
	summaries, err := l.tuneInTurn(ctx, plain, study)
	if err != nil {
		return ownRun{}, err
	}
	confirmed := summaries[1].Studies[0]
	c := confirmed.Confirmation
	run := ownRun{
		Plain: tunedOf(summaries[0].Studies[0]), Confirmed: tunedOf(confirmed), Doubtful: len(summaries[0].Doubtful) > 0,
		Settled: c.Outcome == studies.Settled, Within: min(c.Within(), math.MaxFloat64), Known: confirmed.Known(),
	}
	for _, finalist := range c.Finalists {
		if finalist.Number != c.Winner {
			run.Others = append(run.Others, paramsOf(confirmed, confirmed.Trials[finalist.Number]))
		}
	}
	return run, nil
}

func (l *lab) tuneWithRelease(ctx context.Context, a arena, set *instances.Set, seed int) (result tuned, err error) {
	err = l.inScratch(func(folder string) error {
		path, spec := filepath.Join(folder, "studies.db"), string(set.Name)
		if a.domain == domains.Grid { // the release cannot draw pairs on maps
			spec = filepath.Join(folder, "tuning.txt")
			if err := saveLines(spec, set.Lines()); err != nil {
				return err
			}
		}
		words := strings.Fields(fmt.Sprint("tune --jobs 1", a.flags(), " --seed ", seed))
		if _, err := execute(ctx, l.release, append(words, "--instances", spec, "--maps", l.mazeFolder(), "--db", path)...); err != nil {
			return err
		}
		stored, err := studies.ReadAll(ctx, path)
		if err == nil {
			result = tunedOf(stored[0])
		}
		return err
	})
	return result, err
}
