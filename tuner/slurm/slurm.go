// Package slurm writes and submits a job array with one task per study, and a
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
	"regexp"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/studies"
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
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9.+]+`)

// database names a task's file by its cell, so that any later job finds it again.
func (j *Job) database(cell table.Cell) string {
	name := strings.Trim(unsafeInName.ReplaceAllString(cell.String(), "-"), "-.")
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %d %t", cell.Domain, cell.Size, cell.Heuristic, cell.W, cell.PerDirection))
	return filepath.Join(j.Folder, fmt.Sprintf("%.80s-%x.db", name, sum[:3]))
}

// Write writes the scripts, and returns how many studies are unfinished: the
// array has a task for each of those only. It refuses a set-up that disagrees
// with a task's database or the merged one.
func (j *Job) Write(ctx context.Context) (unfinished int, err error) {
	directives, err := directives(j.Options)
	if err != nil {
		return 0, err
	}
	merged, err := storedIn(ctx, j.Merged)
	if err != nil {
		return 0, err
	}
	var cases, databases []string
	for _, study := range j.Studies {
		path := j.database(study.Cell())
		own, err := storedIn(ctx, path)
		if err != nil {
			return 0, err
		}
		if finished, err := study.FinishedIn(slices.Concat(merged, own)); err != nil {
			return 0, err
		} else if !finished {
			cases = append(cases, fmt.Sprintf("  %d) exec %s ;;\n", len(cases), j.tuneLine(study.Cell(), path)))
		}
		databases = append(databases, "  "+sheet.ShellLine(path)+"\n")
	}

	header := func(name, log string) string {
		return fmt.Sprintf("#!/bin/bash\n#SBATCH --job-name=%s\n#SBATCH --chdir=%s\n#SBATCH --output=%s\n#SBATCH --open-mode=append\n#SBATCH --requeue\n%s",
			name, quoteOption(j.Folder), log, directives)
	}
	prologue := "set -eu\ncd " + sheet.ShellLine(j.WorkDir) + "\n"
	scripts := map[string]string{
		"merge.sbatch": header("lambdatune-merge", "merge-%j.log") + prologue +
			"databases=(\n" + strings.Join(databases, "") + ")\n" +
			"# A task that never started has no database.\npresent=()\nfor database in \"${databases[@]}\"; do\n" +
			"  if [[ -e $database ]]; then present+=(\"$database\"); fi\ndone\n" +
			"if ((${#present[@]})); then\n  " + sheet.ShellLine(j.Program, "merge", "--shared-disk", "--db", j.Merged) + " \"${present[@]}\"\nfi\n",
		"submit.sh": "#!/bin/sh\nset -eu\ncd " + sheet.ShellLine(j.Folder) + "\n",
	}
	if len(j.Afterwards) > 0 {
		scripts["merge.sbatch"] += sheet.ShellLine(append([]string{j.Program}, j.Afterwards...)...) + "\n"
	}
	if len(cases) > 0 {
		scripts["tune.sbatch"] = header("lambdatune", "tune-%A_%a.log") + fmt.Sprintf("#SBATCH --array=0-%d\n", len(cases)-1) + prologue +
			"case $SLURM_ARRAY_TASK_ID in\n" + strings.Join(cases, "") + "esac\n"
		// afterany: what the other tasks found is merged even if one fails.
		scripts["submit.sh"] += "array=$(sbatch --parsable tune.sbatch)\narray=${array%%;*}\necho \"array job $array\"\n" +
			"merge=$(sbatch --parsable --dependency=\"afterany:$array\" merge.sbatch)\n"
	} else {
		scripts["submit.sh"] += "merge=$(sbatch --parsable merge.sbatch)\n"
	}
	scripts["submit.sh"] += "echo \"merge job ${merge%%;*}\"\n"

	if err := os.MkdirAll(j.Folder, 0o777); err != nil {
		return 0, err
	}
	_ = os.Remove(filepath.Join(j.Folder, "tune.sbatch")) // an earlier one, if no task is left
	for name, text := range scripts {
		err = errors.Join(err, os.WriteFile(filepath.Join(j.Folder, name), []byte(text), 0o777))
	}
	return len(cases), err
}

func (j *Job) tuneLine(cell table.Cell, database string) string {
	words := []string{j.Program, "tune", "--shared-disk", "--db", database, "--domain", cell.Domain, "--heuristic", cell.Heuristic, "--weight", cell.W.String()}
	if cell.Size != "" {
		words = append(words, "--size", cell.Size)
	}
	return sheet.ShellLine(append(words, j.Flags...)...)
}

// Script returns the path of the written script that submits both jobs.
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
		err = fmt.Errorf("sbatch refused the job; correct its options and submit again:\n%s", strings.TrimSpace(complaints.String()))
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

// directives returns a #SBATCH line per option, with the values that follow it.
func directives(words []string) (string, error) {
	var lines strings.Builder
	for i, word := range words {
		name, _, _ := strings.Cut(word, "=")
		switch {
		case strings.ContainsAny(word, "\r\n") || i == 0 && !strings.HasPrefix(word, "-"):
			return "", fmt.Errorf("%q is not an sbatch option; write one like --account=lab", word)
		case slices.Contains([]string{"--array", "-a", "--wrap"}, name):
			return "", fmt.Errorf("the sbatch option %s is set for you; leave it out", name)
		case strings.HasPrefix(word, "-") && i > 0:
			lines.WriteString("\n#SBATCH")
		case i == 0:
			lines.WriteString("#SBATCH")
		}
		lines.WriteString(" " + quoteOption(word))
	}
	if len(words) > 0 {
		lines.WriteString("\n")
	}
	return lines.String(), nil
}

// quoteOption quotes for sbatch, which reads its lines without a shell.
func quoteOption(word string) string {
	if !strings.ContainsAny(word, " \t\n\"'\\#") {
		return word
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", " ").Replace(word) + `"`
}
