// Package machine finds out how many CPUs and how much memory this process may use.
package machine

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// CPUs returns what the CPU affinity, the cgroup and Slurm allow.
func CPUs() int {
	cpus := runtime.GOMAXPROCS(0)
	if granted := number(cmp.Or(os.Getenv("SLURM_CPUS_PER_TASK"), os.Getenv("SLURM_CPUS_ON_NODE"))); granted > 0 {
		cpus = min(cpus, int(granted))
	}
	return cpus
}

// Memory returns, in bytes, most of what the machine, the cgroup, Slurm and ulimit allow.
func Memory() int64 {
	resident := allowed(physicalMemory(), os.DirFS("/"), slurmMemory(os.Getenv, ownJobRecord))
	return min(resident/10*8>>20<<20, TightestUlimit().Budget())
}

func allowed(physical int64, root fs.FS, job int64) int64 {
	limits := []int64{job}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // absent where there are no cgroups
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		mount, file := "sys/fs/cgroup", "memory.max"
		if len(fields) != 3 || fields[1] != "" && !strings.Contains(fields[1], "memory") {
			continue
		} else if fields[1] != "" {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		}
		// A limit on any ancestor holds too.
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			limit, _ := fs.ReadFile(root, path.Join(mount, group, file))
			limits = append(limits, number(string(limit)))
			if group == "/" {
				break
			}
		}
	}
	for _, limit := range limits {
		if limit > 0 {
			physical = min(physical, limit)
		}
	}
	return physical
}

// number returns 0 for "max", or anything else that is no number.
func number(text string) int64 {
	n, _ := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	return n
}

// PeakMemory returns the most resident memory that this process has held, in bytes.
func PeakMemory() int64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // cannot fail for RUSAGE_SELF
	return Resident(&usage)
}

// Resident returns the peak resident memory in usage, in bytes.
func Resident(usage *syscall.Rusage) int64 { return maxRSSUnit * usage.Maxrss }

// Bytes is an amount of memory, and a command-line flag.
type Bytes int64

func (b Bytes) String() string {
	if b >= 10<<30 {
		return fmt.Sprintf("%.1fGiB", float64(b)/(1<<30))
	}
	return fmt.Sprintf("%dMiB", b>>20)
}

// Set reads an amount such as 512MiB, 4G (binary, as in Slurm) or 1.5GB (decimal).
func (b *Bytes) Set(text string) error {
	digits := strings.TrimRight(text, "KMGTkmgtiIbB ")
	unit := strings.ToUpper(strings.TrimSpace(text[len(digits):]))
	amount, err := strconv.ParseFloat(digits, 64)
	for power, letter := range []string{"K", "M", "G", "T"} {
		base, known := map[string]float64{letter: 1024, letter + "IB": 1024, letter + "B": 1000}[unit]
		if bytes := amount * math.Pow(base, float64(power+1)); known && err == nil && bytes >= 1 && bytes < 1<<60 {
			*b = Bytes(bytes)
			return nil
		}
	}
	return fmt.Errorf("%q is not an amount of memory; write one with its unit, like 512MiB or 16GiB", text)
}

// Type names the flag's value in help texts.
func (*Bytes) Type() string { return "size" }

// Budget returns the memory that a run has if it asks for so many bytes, or for 0, the default.
func Budget(asked int64) int64 {
	if asked == 0 {
		return Memory()
	}
	return min(asked, TightestUlimit().Budget())
}
