package slurm

import (
	"fmt"
	"strings"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
)

// preamble returns the start of a batch script, which can also be submitted by hand.
func (j *Job) preamble(b batch, more ...string) string {
	script := "#!/bin/bash"
	for _, word := range append(j.options(b), more...) {
		if strings.HasPrefix(word, "-") {
			script += "\n#SBATCH"
		}
		script += " " + quoteOption(word)
	}
	return script + "\nset -eu\ncd " + sheet.ShellLine(j.WorkDir) + "\n"
}

// quoteOption quotes for sbatch, which reads its lines without a shell.
func quoteOption(word string) string {
	if !strings.ContainsAny(word, " \t\"'\\#") {
		return word
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(word) + `"`
}

func (j *Job) tuneScript(wanted []tuner.Study) string {
	findLimit, limit := j.timeLimit()
	script := j.preamble(tuning, fmt.Sprint("--array=0-", len(wanted)-1, j.throttle())) + findLimit +
		"# The argument is the first study of this array.\ncase $((${1:-0} + SLURM_ARRAY_TASK_ID)) in\n"
	for task, study := range wanted {
		cell := study.Cell()
		words := []string{
			j.Program, "tune", "--shared-disk", "--db", j.database(cell),
			"--domain", cell.Domain, "--heuristic", cell.Heuristic, "--weight", cell.W.String(),
		}
		if cell.Size != "" {
			words = append(words, "--size", cell.Size)
		}
		if cell.Tunes != "" {
			// The size of its set has been settled here.
			words = append(words, "--algorithm", string(cell.Tunes), "--instances", string(study.Set.Name))
		}
		words = append(words, cell.LabelFlags()...)
		script += fmt.Sprintf("  %d) exec %s%s ;;\n", task, sheet.ShellLine(append(words, j.Flags...)...), limit)
	}
	return script + "esac\n"
}

const mergeBody = `databases=(
%s)
# A task that never started has no database.
present=()
for database in "${databases[@]}"; do
  if [[ -e $database ]]; then present+=("$database"); fi
done
if ((${#present[@]})); then
  %s "${present[@]}"
fi
`

func (j *Job) mergeScript() string {
	var databases strings.Builder
	for _, study := range j.Studies {
		fmt.Fprintf(&databases, "  %s\n", sheet.ShellLine(j.database(study.Cell())))
	}
	script := j.preamble(merging) +
		fmt.Sprintf(mergeBody, &databases, sheet.ShellLine(j.Program, "merge", "--shared-disk", "--db", j.Merged))
	if len(j.Afterwards) > 0 {
		script += sheet.ShellLine(append([]string{j.Program}, j.Afterwards...)...) + "\n"
	}
	return script
}
