package slurm

import (
	"fmt"
	"strings"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

const submitStart = `#!/bin/sh
# SBATCH_* variables override a script's #SBATCH lines, but not the command line,
# so the options are repeated here. These three have no option that undoes them.
unset SBATCH_ARRAY_INX SBATCH_ERROR SBATCH_WAIT
set -eu
cd %s
status=0 arrays= cluster=
also_after=%s

# submit KIND SBATCH-ARGUMENT... sets $job.
submit() {
  kind=$1
  shift
  answer=$(sbatch --parsable "$@") || status=1
  job=${answer%%%%;*}
  case $job in '' | *[!0-9]*)
    echo "sbatch gave no number for the $kind job." >&2
    status=1
    return 1 ;;
  esac
  # A job can only wait for those of its own cluster.
  case $answer in *\;*) cluster=--clusters=${answer#*;} ;; esac
  echo "$kind job $job"
}
`

// submitArrays passes each array the number of its first study as an argument,
// which arrives whatever --export says.
const submitArrays = `
tasks=%d
size=$(scontrol show config 2>/dev/null | tr , '\n' |
  sed -n -e 's/^MaxArraySize *= *\([0-9][0-9]*\).*/\1/p' ` +
	`-e 's/.*max_array_tasks=\([0-9][0-9]*\).*/\1/p' | sort -n | head -n 1)
size=${size:-1001}
if [ "$size" -eq 0 ]; then
  echo "This cluster allows no job arrays (MaxArraySize is 0); run lambdatune tune in a job of your own." >&2
  exit 1
fi
first=0
while [ -e tune.sbatch ] && [ $first -lt $tasks ]; do
  count=$((tasks - first < size ? tasks - first : size))
  submit array %s $cluster --array=0-$((count - 1))%s tune.sbatch $first || break
  arrays=$arrays:$job first=$((first + count))
done
if [ $status -ne 0 ]; then
  [ -n "$arrays" ] || exit 1
  [ $first -eq $tasks ] || echo "Only $first of $tasks tasks are submitted; ` +
	`when they have ended, run lambdatune slurm again." >&2
fi
`

const submitMerge = `
# What the other tasks found is merged even if one fails.
submit merge %s $cluster %s merge.sbatch
exit $status
`

const afterArrays = `${arrays:+"--dependency=afterany$arrays$also_after"}`

func (j *Job) submitScript(tasks int) string {
	// Ours replaces the user's dependency, so it includes it. Slurm cannot mix "any
	// of" with "all of"; the first array still waits for that.
	var alsoAfter string
	if given := optionValue(j.Options, "--dependency", "-d"); given != "" && !strings.Contains(given, "?") {
		alsoAfter = sheet.ShellLine("," + given)
	}
	script := fmt.Sprintf(submitStart, sheet.ShellLine(j.Folder), alsoAfter)
	if tasks > 0 {
		throttle := j.throttle()
		if throttle != "" {
			// Slurm limits each array by itself, so they take turns.
			throttle += " " + afterArrays
		}
		script += fmt.Sprintf(submitArrays, tasks, sheet.ShellLine(j.options(tuning)...), throttle)
	}
	return script + fmt.Sprintf(submitMerge, sheet.ShellLine(j.options(merging)...), afterArrays)
}
