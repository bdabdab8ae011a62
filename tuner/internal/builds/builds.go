// Package builds notices that an outside solver has changed. A build is a state of the solver
// that gives results of its own, and searches are stored by build. One is told from another by
// the hash of the solver's files and, since a wrapper script hides those, by running stored searches again.
package builds

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/evaluate"
	"github.com/lambdatune/lambdatune/tuner/internal/pool"
	"github.com/lambdatune/lambdatune/tuner/internal/progress"
)

// Of returns a solver whose searches are stored as those of a build.
func Of(solver evaluate.Solver, build string) evaluate.Solver {
	if build == "" {
		return solver
	}
	return built{solver, build}
}

type built struct {
	evaluate.Solver
	build string
}

func (b built) Key() string { return b.Solver.Key() + " build " + b.build }

// Use is a runner that is about to work on a cell.
type Use struct {
	Cell table.Cell
	// Hash is that of the Command's files as they are now, or empty if it has none.
	Command, Hash string
	// Study is the stored study whose results are to be relied on, or nil for new work.
	Study   *studies.Study
	Sources []Source
}

// choice is the build that a Use goes on with.
type choice struct {
	build string
	finding
	// rehash says that the study's results count as those of the present hash from now on.
	rehash bool
	note   string
}

// Choose returns the build of each use, and records it. It fails, and stores nothing, if a study's
// runner now gives other results. unchanged is the user's word that stored results still hold.
func Choose(ctx context.Context, session *evaluate.Session, uses []Use, unchanged bool) ([]string, error) {
	if len(uses) == 0 {
		return nil, nil
	}
	known, err := session.DB.RunnerBuilds(ctx)
	if err != nil {
		return nil, err
	}
	c, choices := chooser{session.DB, known, unchanged}, make([]choice, len(uses))
	err = session.Workers.Run(ctx, len(uses), func(ctx context.Context, worker *pool.Worker, i int) (err error) {
		if uses[i].Study == nil {
			choices[i], err = c.forNewWork(ctx, worker, uses[i])
		} else {
			choices[i], err = c.forStudy(ctx, worker, uses[i])
		}
		if err != nil {
			return fmt.Errorf("%s: %w", uses[i].Cell, err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	var names []string
	var seen []studies.RunnerBuild
	var rehashed []studies.Study
	for i, chosen := range choices {
		use := uses[i]
		names = append(names, chosen.build)
		seen = append(seen, studies.RunnerBuild{
			Command: use.Command, Hash: use.Hash, Build: chosen.build,
			Repeats: sql.NullBool{Bool: chosen.agrees, Valid: chosen.agrees || chosen.varies && !chosen.timed},
		})
		if chosen.rehash {
			study := *use.Study
			study.RunnerHash = use.Hash
			rehashed = append(rehashed, study)
		}
		if report := session.Progress.Report; report != nil && chosen.note != "" {
			report(progress.Update{Part: use.Cell.String(), Note: chosen.note})
		}
	}
	return names, session.DB.SaveRunnerBuilds(ctx, seen, rehashed)
}

type chooser struct {
	db        *studies.DB
	known     []studies.RunnerBuild
	unchanged bool
}

const variesNote = "the runner does not repeat itself, so only a change in its files will be noticed"

// forStudy keeps a study's build, unless the runner now gives other results.
func (c chooser) forStudy(ctx context.Context, worker *pool.Worker, use Use) (choice, error) {
	before := use.Study.RunnerHash
	isOtherHash := before != "" && use.Hash != "" && before != use.Hash
	chosen := choice{build: use.Study.RunnerBuild}
	if c.unchanged {
		chosen.rehash = use.Hash != ""
		return chosen, nil
	}
	var err error
	chosen.finding, chosen.note, err = c.examine(ctx, worker, use, chosen.build, before)
	switch {
	case errors.As(err, &failure{}):
		return chosen, fmt.Errorf("running a stored search again, which --runner-unchanged leaves out: %w", err)
	case err != nil:
		return chosen, err
	case chosen.difference != "":
		return chosen, changed(chosen.difference)
	case isOtherHash && chosen.varies:
		return chosen, changed("its files are others, and its results cannot be compared since they do not repeat")
	case isOtherHash:
		evidence := "no stored search could be run again"
		if chosen.agrees {
			evidence = "the few searches that were run again give the same"
		}
		chosen.note = "warning: the runner's files have changed since this study began, and " + evidence +
			", so its results are kept; confirm that with --runner-unchanged, or tune afresh under a new --label"
	default:
		chosen.rehash = before == "" && use.Hash != ""
	}
	return chosen, nil
}

func changed(evidence string) error {
	return fmt.Errorf("the runner has changed since this study's searches: %s; "+
		"tune afresh under a new --label, drop the study with `lambdatune remove`, "+
		"or give --runner-unchanged if its results still hold", evidence)
}

// forNewWork takes the latest build that no other hash has touched, if its searches repeat, and else begins one.
func (c chooser) forNewWork(ctx context.Context, worker *pool.Worker, use Use) (chosen choice, err error) {
	if c.unchanged {
		for _, b := range c.known {
			if b.Command == use.Command {
				chosen.build = b.Build
			}
		}
		return chosen, nil
	}
	latest, next := c.buildsOf(use)
	chosen.build = latest
	chosen.finding, chosen.note, err = c.examine(ctx, worker, use, latest, use.Hash)
	if errors.As(err, &failure{}) && ctx.Err() == nil {
		// It may no longer take those values. If it is broken, the work itself will say so.
		chosen.difference, err = "it fails in a search that it once finished", nil
	}
	if chosen.difference != "" {
		chosen = choice{build: next, note: "the runner has changed, so the searches start afresh: " + chosen.difference}
	}
	return chosen, err
}

// buildsOf returns the name of the build for new work, and an unused one to follow it. Builds are named after the
// hash that began them, as HASH, HASH-2 and so on, so that databases agree on them when they are merged.
func (c chooser) buildsOf(use Use) (latest, next string) {
	name := func(number int) string {
		if number == 1 {
			return use.Hash
		}
		return strings.TrimPrefix(fmt.Sprint(use.Hash, "-", number), "-")
	}
	isKnown := func(number int, byOtherHash bool) bool {
		return slices.ContainsFunc(c.known, func(b studies.RunnerBuild) bool {
			return b.Command == use.Command && b.Build == name(number) && (!byOtherHash || b.Hash != use.Hash)
		})
	}
	number := 1
	for isKnown(number+1, false) || isKnown(number, true) {
		number++
	}
	return name(number), name(number + 1)
}

// examine runs searches of a build again, unless it is known not to repeat itself under a hash.
func (c chooser) examine(
	ctx context.Context, worker *pool.Worker, use Use, build, hash string,
) (found finding, note string, err error) {
	varying := studies.RunnerBuild{Command: use.Command, Hash: hash, Build: build, Repeats: sql.NullBool{Valid: true}}
	if slices.Contains(c.known, varying) {
		return finding{varies: true}, "", nil
	}
	if found, err = use.repeat(ctx, c.db, worker, build); found.varies {
		note = variesNote
	}
	return found, note, err
}
