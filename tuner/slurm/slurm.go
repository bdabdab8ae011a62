// Package slurm writes and submits job arrays with one task per study, and a
// job that merges the tasks' databases. Slurm does all scheduling.
package slurm

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
)

// Job is studies to run on a cluster. Its paths are absolute, and on a disk that
// all nodes see.
type Job struct {
	// Program is the lambdatune binary, and WorkDir where it is to run.
	Program, WorkDir string
	// Folder takes the scripts, the logs and a database per task.
	Folder string
	// Merged is the database that all tasks are merged into.
	Merged  string
	Studies []tuner.Study
	// Flags are the flags of `tune` that all studies share.
	Flags []string
	// Options are the words of sbatch options, for both jobs.
	Options []string
	// Afterwards are the arguments of a lambdatune command to run after the merge, if any.
	Afterwards []string
	// TimeLimit, if positive, is the most that a task may take. Each task also stops
	// a little before the end of the time that Slurm gives it.
	TimeLimit time.Duration
	// MaxRunning, if positive, is the most tasks that run at once, over all arrays.
	MaxRunning int
}

// database names a task's file by its cell, so that any later job finds it again.
func (j *Job) database(cell table.Cell) string {
	key := fmt.Appendf(nil, "%q %q %q %d %t", cell.Domain, cell.Size, cell.Heuristic, cell.W, cell.PerDirection)
	if cell.Tunes != "" || cell.Label != "" {
		key = fmt.Appendf(key, " %q %q", cell.Tunes, cell.Label)
	}
	sum := sha256.Sum256(key)
	return filepath.Join(j.Folder, fmt.Sprintf("%s-%x.db", sheet.FileName(cell.String()), sum[:3]))
}

// Write writes the scripts, and returns how many studies are unfinished: there
// is a task for each of those only, whose database starts with what the merged one
// has of its study. It refuses a set-up that disagrees with either database.
func (j *Job) Write(ctx context.Context) (unfinished int, err error) {
	if err := j.checkOptions(); err != nil {
		return 0, err
	}
	if _, err := os.Stat(filepath.Dir(j.Merged)); err != nil {
		return 0, fmt.Errorf("the merged database cannot be created: %w; create its folder first", err)
	}
	left, err := j.unfinished(ctx)
	if err != nil {
		return 0, err
	}
	if err := os.MkdirAll(j.Folder, 0o777); err != nil {
		return 0, err
	}
	if err := studies.Distribute(ctx, j.Merged, studies.SharedDisk, j.shares(left)); err != nil {
		return 0, err
	}
	scripts := map[string]string{
		tuning.script: j.tuneScript(left), merging.script: j.mergeScript(), "submit.sh": j.submitScript(len(left)),
	}
	for name, text := range scripts {
		err = errors.Join(err, os.WriteFile(filepath.Join(j.Folder, name), []byte(text), 0o777))
	}
	if len(left) == 0 {
		err = errors.Join(err, os.Remove(filepath.Join(j.Folder, tuning.script)))
	}
	return len(left), err
}

func (j *Job) unfinished(ctx context.Context) ([]tuner.Study, error) {
	merged, err := storedIn(ctx, j.Merged)
	if err != nil {
		return nil, err
	}
	ofAnyKind := map[table.Cell][]studies.Study{}
	for _, study := range merged {
		key := study.As(kind.Single)
		ofAnyKind[key] = append(ofAnyKind[key], study)
	}
	var left []tuner.Study
	for _, study := range j.Studies {
		own, err := storedIn(ctx, j.database(study.Cell()))
		if err != nil {
			return nil, err
		}
		related := slices.Concat(ofAnyKind[study.Cell().As(kind.Single)], own)
		if finished, err := study.FinishedIn(related); err != nil {
			return nil, err
		} else if !finished {
			left = append(left, study)
		}
	}
	return left, nil
}

// shares returns the cells that each task's database holds: its study's, and those
// that the study starts from.
func (j *Job) shares(tasks []tuner.Study) map[string][]table.Cell {
	shares := map[string][]table.Cell{}
	for _, study := range tasks {
		cell := study.Cell()
		path := j.database(cell)
		for k, more := cell.Kind(), true; more; k, more = k.Base() {
			shares[path] = append(shares[path], cell.As(k))
		}
	}
	return shares
}

// Script returns the path of the written script that submits all jobs.
func (j *Job) Script() string { return filepath.Join(j.Folder, "submit.sh") }

// Submit runs the Script, and returns its lines with the jobs' numbers.
func (j *Job) Submit(ctx context.Context) (string, error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return "", fmt.Errorf("%w; run %s on the cluster's login node", err, j.Script())
	}
	var complaints strings.Builder
	submit := exec.CommandContext(ctx, "sh", j.Script())
	submit.Stderr = &complaints
	output, err := submit.Output()
	if err != nil {
		err = fmt.Errorf("sbatch refused the job; correct its options and submit again:\n%s",
			strings.TrimSpace(complaints.String()))
	}
	return string(output), err
}

func storedIn(ctx context.Context, path string) ([]studies.Study, error) {
	all, err := studies.ReadAll(ctx, path)
	if errors.Is(err, studies.ErrNoDatabase) {
		return nil, nil
	}
	return all, err
}
