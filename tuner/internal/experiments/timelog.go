package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

func (l *lab) tuningLog() string { return filepath.Join(l.out, "appendix-f.times") }

// logTuning keeps what each run of the tuning took, so that a resumed one adds up.
// Only a run that is killed outright goes uncounted.
func (l *lab) logTuning(u usage) error {
	earlier, _ := os.ReadFile(l.tuningLog()) // there is none at first
	return os.WriteFile(l.tuningLog(), fmt.Appendf(earlier, "%d %d %d\n", u.wall, u.cpu, u.peak), 0o666)
}

func (l *lab) tuningUsage() (total usage) {
	log, _ := os.ReadFile(l.tuningLog())
	for line := range strings.Lines(string(log)) {
		var wall, cpu, peak int64
		if _, err := fmt.Sscan(line, &wall, &cpu, &peak); err == nil {
			total = usage{total.wall + time.Duration(wall), total.cpu + time.Duration(cpu), max(total.peak, machine.Bytes(peak))}
		}
	}
	return total
}
