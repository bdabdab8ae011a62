package slurm

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A task stops a twentieth of its time early, within these bounds.
const (
	marginDivisor = 20
	leastMargin   = 10 * time.Second
	mostMargin    = 5 * time.Minute
)

const unlimited time.Duration = math.MaxInt64

// askBody lowers $limit to what Slurm says is left, less the margin. It names the
// task by array and index, since one task's own id stands for the whole array too.
const askBody = `# Stop a little before Slurm would end the task, if it says when that is.
limit=%s
clock='^(([0-9]+)-)?(([0-9]+):)?([0-9]+):([0-9]+)$'
if [[ -n ${SLURM_ARRAY_JOB_ID-} ]] &&
  left=$(squeue --noheader --format=%%L --jobs="${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" 2>/dev/null) &&
  [[ $left =~ $clock ]]; then
  left=$(((10#0${BASH_REMATCH[2]} * 24 + 10#0${BASH_REMATCH[4]}) * 3600 + ` +
	`10#${BASH_REMATCH[5]} * 60 + 10#${BASH_REMATCH[6]}))
  margin=$((left / %d))
  margin=$((margin < %[3]d ? %[3]d : margin > %[4]d ? %[4]d : margin))
  left=$((left > margin ? left - margin : 1))
  if [[ -z $limit ]] || ((left <= %[5]d)); then limit=${left}s; fi
fi
`

// timeLimit returns the shell words that give a task its --time-limit, and the
// lines that must run before them.
func (j *Job) timeLimit() (lines, words string) {
	limit := unlimited
	if j.TimeLimit > 0 {
		limit = j.TimeLimit
	}
	allowed, known := parseTime(optionValue(j.Options, "--time", "-t"))
	if known && allowed != unlimited {
		limit = min(limit, allowed-min(max(allowed/marginDivisor, leastMargin), mostMargin))
	}
	var text string
	if limit != unlimited {
		text, words = limit.String(), " --time-limit "+limit.String()
	}
	// With --time-min, Slurm may grant less than --time.
	if known && !slices.ContainsFunc(j.Options, func(word string) bool { return strings.HasPrefix(word, "--time-") }) {
		return "", words
	}
	lines = fmt.Sprintf(askBody, text, marginDivisor,
		leastMargin/time.Second, mostMargin/time.Second, limit/time.Second)
	return lines, ` ${limit:+--time-limit "$limit"}`
}

// timeForms match days, hours, minutes and seconds, each of which may be empty.
var timeForms = []*regexp.Regexp{
	regexp.MustCompile(`^()()(\d+)(?::(\d+))?$`),
	regexp.MustCompile(`^()(\d+):(\d+):(\d+)$`),
	regexp.MustCompile(`^(\d+)-(\d+)(?::(\d+)(?::(\d+))?)?$`),
}

// parseTime reads a time as sbatch does, which rounds seconds up to a minute.
// What it does not know is left for sbatch to judge.
func parseTime(text string) (allowed time.Duration, known bool) {
	if slices.Contains([]string{"UNLIMITED", "INFINITE", "-1"}, strings.ToUpper(text)) {
		return unlimited, true
	}
	for _, form := range timeForms {
		match := form.FindStringSubmatch(text)
		if match == nil {
			continue
		}
		var seconds float64
		for i, unit := range []float64{24 * 3600, 3600, 60, 1} {
			count, _ := strconv.ParseFloat("0"+match[1+i], 64) // too many digits give infinity
			seconds += count * unit
		}
		if minutes := math.Ceil(seconds / 60); minutes > 0 && minutes < unlimited.Minutes() {
			return time.Duration(minutes) * time.Minute, true
		}
		return unlimited, true
	}
	return 0, false
}
