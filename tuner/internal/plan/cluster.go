package plan

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/lambdatune/lambdatune/instances/benchmarks"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/slurm"
)

// Cluster says how to tune on Slurm, as the flags of `lambdatune slurm` do.
type Cluster struct {
	Tune Tune
	// Folder, Flags, TimeLimit and MaxRunning are those of a [slurm.Job].
	Folder     string
	Flags      []string
	TimeLimit  time.Duration
	MaxRunning int
	// Data is the folder of the benchmark data, or empty for the default.
	Data benchmarks.Folder
	// CPUs and Memory, in bytes, are what each task asks for, if positive. Options are further ones for sbatch.
	CPUs    int
	Memory  int64
	Options []string
	// Output, unless it is empty, is the file that the merged table is exported to.
	Output string
	Format sheet.Format
}

// Job returns the job that runs the studies with this program, in the working folder.
func (p Cluster) Job(wanted []tuner.Study) (*slurm.Job, error) {
	program, programErr := os.Executable()
	workDir, workDirErr := filepath.Abs(".")
	job := &slurm.Job{
		Program: program, WorkDir: workDir, Folder: studies.RealPath(p.Folder), Merged: studies.RealPath(p.Tune.DB),
		Studies: wanted, Options: p.sbatchOptions(), TimeLimit: p.TimeLimit, MaxRunning: p.MaxRunning,
	}
	// A node may have another environment, so the data folder is spelled out.
	job.Flags = append(slices.Clip(p.Flags), "--data="+string(cmp.Or(p.Data, benchmarks.DefaultFolder())))
	if p.Output != "" {
		family := p.Tune.Cells.Family()
		job.Afterwards = append([]string{
			"export", "--db", job.Merged, "-o", p.Output, "--format", string(p.Format), "--label=" + family.Label,
		}, family.Kind().Flags()...)
	}
	return job, errors.Join(programErr, workDirErr)
}

func (p Cluster) sbatchOptions() (options []string) {
	if p.CPUs > 0 {
		options = append(options, fmt.Sprint("--cpus-per-task=", p.CPUs))
	}
	if p.Memory > 0 {
		options = append(options, fmt.Sprintf("--mem=%dM", max(p.Memory>>20, 1)))
	}
	return append(options, p.Options...)
}
