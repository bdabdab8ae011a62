package slurm

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// batch is one of the two jobs. Its log is stem, then the pattern id, then ".log".
type batch struct{ script, name, stem, id string }

var (
	tuning  = batch{script: "tune.sbatch", name: "lambdatune", stem: "tune", id: "-%A_%a"}
	merging = batch{script: "merge.sbatch", name: "lambdatune-merge", stem: "merge", id: "-%j"}
)

// options returns the sbatch options of a job; later ones override earlier ones.
func (j *Job) options(b batch) []string {
	log := b.stem + b.id + ".log"
	if j.hasBackslash() {
		log = b.stem + ".log"
	}
	options := append([]string{
		"--job-name=" + b.name, "--chdir=" + j.Folder, "--output=" + j.inFolder(log), "--open-mode=append", "--requeue",
	}, j.Options...)
	if !strings.ContainsAny(j.Folder, `%\`) || optionValue(j.Options, "--chdir", "-D") != "" {
		return options
	}
	// sbatch would put the folder before the user's relative paths unescaped.
	for _, stream := range [][2]string{{"--output", "-o"}, {"--error", "-e"}, {"--input", "-i"}} {
		if path := optionValue(j.Options, stream[0], stream[1]); path != "" && path != "none" && !filepath.IsAbs(path) {
			options = append(options, stream[0]+"="+j.inFolder(path))
		}
	}
	return options
}

// hasBackslash reports whether Slurm will expand no pattern in a path below Folder.
func (j *Job) hasBackslash() bool { return strings.Contains(j.Folder, `\`) }

// inFolder returns the path that Slurm reads as a file name's pattern below Folder.
func (j *Job) inFolder(pattern string) string {
	special := "%"
	if j.hasBackslash() || strings.Contains(pattern, `\`) {
		special = `\`
	}
	return strings.ReplaceAll(j.Folder, special, special+special) + "/" + pattern
}

// throttle returns the end of an --array option.
func (j *Job) throttle() string {
	if j.MaxRunning <= 0 {
		return ""
	}
	return fmt.Sprint("%", j.MaxRunning)
}

// optionValue returns the last value of an option, by its long or short name, or nothing.
func optionValue(options []string, long, short string) (value string) {
	for i, word := range options {
		switch {
		case (word == long || word == short) && i+1 < len(options):
			value = options[i+1]
		case strings.HasPrefix(word, long+"="):
			value = strings.TrimPrefix(word, long+"=")
		case strings.HasPrefix(word, short):
			value = strings.TrimPrefix(word, short)
		}
	}
	return value
}

func (j *Job) checkOptions() error {
	for i, word := range j.Options {
		// sbatch also takes the start of a long name.
		switch name, _, _ := strings.Cut(word, "="); {
		case strings.HasPrefix(name, "-a") || slices.Contains([]string{"--ar", "--arr", "--arra", "--array"}, name):
			return fmt.Errorf("the sbatch option %s is set for you; leave it out, and limit the tasks that run at "+
				"once with --max-running", name)
		case slices.Contains([]string{"--wr", "--wra", "--wrap"}, name):
			return fmt.Errorf("the sbatch option %s is set for you; leave it out", name)
		case word == "--" || !strings.HasPrefix(word, "-") && (i == 0 || !mayTakeValue(j.Options[i-1])):
			return fmt.Errorf("%q is not an sbatch option; write one like --account=lab", word)
		}
	}
	if strings.ContainsAny(j.Folder+strings.Join(j.Options, ""), "\r\n") {
		return fmt.Errorf("sbatch cannot take a line break in an option or in the folder %q; remove it", j.Folder)
	}
	return nil
}

// mayTakeValue reports whether the next word can be this one's value. sbatch would
// take any other for the script.
func mayTakeValue(word string) bool {
	return strings.HasPrefix(word, "-") && !strings.Contains(word, "=")
}
