package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
)

// answer is what a tuner returned.
type answer struct {
	values kind.Values
	// work is in expansions. It is understated if a run was killed before it could say what it had expanded.
	work        float64
	understated bool
	// The values rest on so many instances, and leftOut more were too hard.
	instances, leftOut int
}

// The files in a study's folder.
const (
	databaseFile = "study.db"
	logFile      = "tune.log" // what each run said, after a line runMark
	doneFile     = "done"
	runMark      = "$ lambdatune "
)

var errNoStudy = errors.New("its study has not ended; run the part quick first")

// study returns the answer of our tuner, from a database that holds no other study's searches.
func (b *benchmark) study(ctx context.Context, c benchCase) (answer, error) {
	name := fmt.Sprintf("%s_%s_%s_%s_seed%d",
		c.shipped.Domain, c.shipped.Heuristic, c.shipped.W, c.kind().Algorithm(), c.seed)
	folder := b.Path(filepath.Join(b.protocol+"-studies", name))
	_, err := os.Stat(filepath.Join(folder, doneFile))
	if errors.Is(err, fs.ErrNotExist) {
		err = errNoStudy
		if b.wants(quickPart) {
			err = b.tune(ctx, c, folder)
		}
	}
	if err != nil {
		return answer{}, err
	}
	return readStudy(ctx, c, folder)
}

// tune runs or resumes a study. With one job it starts no search that the study does not need.
func (b *benchmark) tune(ctx context.Context, c benchCase, folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	log, err := os.OpenFile(filepath.Join(folder, logFile), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o666)
	if err != nil {
		return err
	}
	defer func() { _ = log.Close() }() // nothing is buffered
	args := slices.Concat([]string{"tune"}, c.shipped.Cell.Flags(), []string{
		"--protocol", b.protocol, "--seed", strconv.Itoa(c.seed), "--jobs", "1",
		"--memory", fmt.Sprint(b.memoryGiB, "GiB"), "--db", filepath.Join(folder, databaseFile),
	})
	if _, err := fmt.Fprintln(log, runMark+strings.Join(args, " ")); err != nil {
		return err
	}
	if _, _, err := harness.Follow(ctx, log, b.Program, args...); err != nil {
		return fmt.Errorf("%w; see %s", err, log.Name())
	}
	return os.WriteFile(filepath.Join(folder, doneFile), nil, 0o666)
}

func readStudy(ctx context.Context, c benchCase, folder string) (answer, error) {
	log, err := os.ReadFile(filepath.Join(folder, logFile))
	if err != nil {
		return answer{}, err
	}
	db, err := studies.Open(ctx, filepath.Join(folder, databaseFile), studies.ReadOnly)
	if err != nil {
		return answer{}, err
	}
	defer func() { _ = db.Close() }() // it was only read
	study, err := db.Study(ctx, c.shipped.Cell)
	if err != nil {
		return answer{}, err
	}
	best, ok := study.Best()
	if !ok {
		return answer{}, fmt.Errorf("the study in %s has no answer", folder)
	}
	tunedOn, err := db.TuningSet(ctx, &study)
	if err != nil {
		return answer{}, err
	}
	var identities []string
	for _, instance := range tunedOn {
		identities = append(identities, instance.Identity)
	}
	expanded, all := expandedByRuns(string(log))
	a := answer{values: best.Values(), work: max(study.Spent(), expanded), understated: !all, instances: len(tunedOn)}
	if best.Partial.Instances > 0 {
		a.instances, a.leftOut = best.Partial.Instances, best.Partial.LeftOut
	}
	return a, c.judging.CheckHeldOut(c.tuning.Name, identities)
}

var runFigure = regexp.MustCompile(`This run: \d+ searches, (\d+) expansions`)

// expandedByRuns adds up what the runs of a log really expanded, and reports whether all have said so.
func expandedByRuns(log string) (expansions float64, all bool) {
	figures := runFigure.FindAllStringSubmatch(log, -1)
	for _, figure := range figures {
		n, _ := strconv.ParseFloat(figure[1], 64) // it is all digits
		expansions += n
	}
	return expansions, len(figures) == strings.Count(log, runMark)
}
