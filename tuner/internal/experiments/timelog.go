package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/lambdatune/lambdatune/tuner/internal/machine"
)

// phase is a part of the appendix that is timed by itself.
type phase string

const (
	lambdaTrials  phase = "λ* trials"
	lambdaConfirm phase = "λ* --confirm"
	pairTuning    phase = "per direction, with --confirm"
	xbaeTrials    phase = "XBAE* trials"
	xbaeConfirm   phase = "XBAE* --confirm"
	tests         phase = "tests"
	pwXDTests     phase = "tests of pwXD"
)

func (l *lab) usageLog() string { return filepath.Join(l.out, "appendix-f.times") }

// logUsage keeps what each command took, so that a resumed run adds up.
// Only a run that is killed outright goes uncounted.
func (l *lab) logUsage(p phase, u usage) error {
	log, err := os.OpenFile(l.usageLog(), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(log, "%q %d %d %d\n", p, u.wall, u.cpu, u.peak)
	return errors.Join(err, log.Close())
}

func (l *lab) loggedUsage() map[phase]usage {
	log, _ := os.ReadFile(l.usageLog())
	totals := map[phase]usage{}
	for line := range strings.Lines(string(log)) {
		var p phase
		var wall, cpu, peak int64
		if _, err := fmt.Sscanf(line, "%q %d %d %d", &p, &wall, &cpu, &peak); err == nil {
			total := totals[p]
			totals[p] = usage{total.wall + time.Duration(wall), total.cpu + time.Duration(cpu), max(total.peak, machine.Bytes(peak))}
		}
	}
	return totals
}
